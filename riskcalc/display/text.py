"""A result as plain text, for a terminal."""

from collections.abc import Iterator
from dataclasses import replace
from textwrap import fill

from core.formatting import figure
from riskcalc.display.decision import (
    advice,
    spread_sentence,
    spread_table,
    verdict,
    without_shielding,
)
from riskcalc.display.frameworks import Framework
from riskcalc.display.further import Table, further_tables, second_estimate
from riskcalc.display.limits import limit_tables
from riskcalc.display.regulators import frameworks
from riskcalc.display.summary import COLUMNS, headline, table_rows
from riskcalc.display.warnings import grouped
from riskcalc.document import Document
from riskcalc.results.schema import Outcome, Result


def result_as_text(document: Document, result: Result) -> str:
    parts = [f"{result.name}\n{headline(result.total)}.\n{fill(str(verdict(result)), 88)}"]
    if result.simulated:
        parts[0] += (
            f"\nSIMULATED {' AND '.join(result.simulated_inputs).upper()}: not for a real flight."
        )
    parts += filter(None, [fill(without_shielding(result), 88)])
    if result.warnings:
        pairs = grouped((doubt.subject, doubt.message) for doubt in result.warnings)
        warnings = (_bullet(f"{subject}: {message}") for subject, message in pairs)
        parts.append("\n".join(["Warnings", *warnings]))
    if len(result.areas) > 1:
        parts += [_table(area.name, area) for area in result.areas]
    parts.append(_table("Overall", result.total))
    if changes := advice(result):
        parts.append("\n".join(["What to change", *map(_bullet, changes)]))
    if spread := spread_table(result):
        parts += [fill(spread_sentence(result), 88), _further(spread)]
    parts += [
        _further(replace(t, caption=f"Limits: {t.caption.lower()}")) for t in limit_tables(result)
    ]
    parts += filter(None, [second_estimate(result), *map(_further, further_tables(result))])
    parts += [part for each in frameworks(document, result) for part in _framework(each)]
    parts.append(f"An order-of-magnitude estimate, from model version {result.model_version}.")
    return "\n\n".join(parts)


def _framework(framework: Framework) -> Iterator[str]:
    yield fill(f"{framework.title}: {framework.finding} {framework.caveat}", 88)
    for area in framework.areas:
        yield fill(f"{area.name}: {area.finding}", 88)
        yield from map(_further, area.tables)
    if framework.checklist:
        yield _further(framework.checklist)


def _table(title: str, outcome: Outcome) -> str:
    rows = [("", *COLUMNS)]
    rows += [(r.label, r.per_flight_hour, r.expected, r.one_every) for r in table_rows(outcome)]
    lines = ("  {:<22}{:>16}{:>21}{:>18}".format(*row).rstrip() for row in rows)
    return "\n".join([f"{title}, {figure(outcome.flight_hours)} flight hours", *lines])


def _further(table: Table) -> str:
    lines = [table.caption]
    for label, *cells in table.rows:
        facts = (
            f"{name}: {cell}" for name, cell in zip(table.columns[1:], cells, strict=True) if cell
        )
        lines += [_indented(label, 2), *(_indented(fact, 4) for fact in facts)]
    return "\n".join([*lines, _indented(table.note, 2)]).rstrip()


def _indented(text: str, spaces: int) -> str:
    return fill(text, 88, initial_indent=" " * spaces, subsequent_indent=" " * spaces)


def _bullet(text: str) -> str:
    return fill(text, 88, initial_indent="  - ", subsequent_indent="    ")
