"""A result as plain text, for a terminal."""

from textwrap import fill

from core.formatting import figure
from riskcalc.display.further import Table, further_tables, second_estimate
from riskcalc.display.summary import COLUMNS, headline, table_rows
from riskcalc.display.warnings import grouped
from riskcalc.results.schema import Outcome, Result


def result_as_text(result: Result) -> str:
    parts = [f"{result.name}\n{headline(result.total)}."]
    if result.simulated:
        parts[0] += (
            f"\nSIMULATED {' AND '.join(result.simulated_inputs).upper()}: not for a real flight."
        )
    if result.warnings:
        warnings = (
            fill(
                f"{subject}: {message}",
                88,
                initial_indent="  - ",
                subsequent_indent="    ",
            )
            for subject, message in grouped((w.subject, w.message) for w in result.warnings)
        )
        parts.append("\n".join(["Warnings", *warnings]))
    if len(result.areas) > 1:
        parts += [_table(area.name, area) for area in result.areas]
    parts.append(_table("Overall", result.total))
    parts += filter(None, [second_estimate(result), *map(_further, further_tables(result))])
    parts.append(f"An order-of-magnitude estimate, from model version {result.model_version}.")
    return "\n\n".join(parts)


def _table(title: str, outcome: Outcome) -> str:
    rows = [("", *COLUMNS)]
    rows += [(r.label, r.per_flight_hour, r.expected, r.one_every) for r in table_rows(outcome)]
    lines = ("  {:<22}{:>16}{:>21}{:>18}".format(*row).rstrip() for row in rows)
    return "\n".join([f"{title}, {figure(outcome.flight_hours)} flight hours", *lines])


def _further(table: Table) -> str:
    lines = [table.caption]
    for label, *cells in table.rows:
        facts = (f"{name}: {cell}" for name, cell in zip(table.columns[1:], cells, strict=True))
        lines += [f"  {label}", *(f"    {fact}" for fact in facts)]
    return "\n".join([*lines, fill(table.note, 88, initial_indent="  ", subsequent_indent="  ")])
