"""A result as plain text, for a terminal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import fill

from core.quantities.formatting import figure
from riskcalc.display import which_rules
from riskcalc.display.charts.route import route_charts
from riskcalc.display.decision import (
    advice,
    answer,
    uncertainty_sentence,
    uncertainty_table,
    verdict,
    without_shielding,
)
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.display.flight.judgement import requirement_tables, scales, totals_table
from riskcalc.display.flight.summary import assumption_table, flight_summaries
from riskcalc.display.impact import second_estimate
from riskcalc.display.limits import limit_tables
from riskcalc.display.methods import method_tables, rule_sets
from riskcalc.display.report.evidence import evidence
from riskcalc.display.rule_sets import RuleSet
from riskcalc.display.summary import COLUMNS, table_rows
from riskcalc.display.tables import Table
from riskcalc.display.warnings import grouped
from riskcalc.document import Document
from riskcalc.results.schema import Outcome, Result

MOST_ASSUMPTIONS = 5  # that are given with their sources


def result_as_text(document: Document, result: Result) -> str:
    parts = [f"{result.name}\n{answer(result)}."]
    if not result.judgement:
        parts[0] += f"\n{fill(str(verdict(result)), 88)}"
    if result.simulated:
        parts[0] += (
            f"\nSIMULATED {' AND '.join(result.simulated_inputs).upper()}: not for a real flight."
        )
    parts += filter(None, [fill(without_shielding(result), 88)])
    airspace = airspace_view(document, result)
    if airspace:
        parts.append(fill(f"Airspace: {airspace.headline}", 88))
    if result.warnings:
        pairs = grouped((warning.subject, warning.message) for warning in result.warnings)
        warnings = (_bullet(f"{subject}: {message}") for subject, message in pairs)
        parts.append("\n".join(["Warnings", *warnings]))
    parts += _of_flights(document, result) if result.judgement else _of_areas(result)
    if airspace and airspace.table:
        parts.append(_as_list(airspace.table))
    elif airspace:
        parts += _listed("Airspace", airspace.notes)
    parts += filter(None, [second_estimate(result), *map(_as_list, method_tables(result))])
    parts += [part for each in rule_sets(document, result) for part in _rule_set(each)]
    standings = evidence(document, result, has_appendix=False)
    parts += _listed("Inputs", [f"{each.title}: {each.inputs}" for each in standings])
    parts.append(f"An order-of-magnitude estimate, from model version {result.model_version}.")
    return "\n\n".join(parts)


def _of_areas(result: Result) -> Iterator[str]:
    if len(result.areas) > 1:
        yield from (_table(area.name, area) for area in result.areas)
    yield _table("Overall", result.total)
    yield from _listed("What to change", advice(result))
    if uncertainty := uncertainty_table(result):
        yield from (fill(uncertainty_sentence(result), 88), _as_list(uncertainty))
    for table in limit_tables(result):
        yield _as_list(replace(table, caption=f"Limits: {table.caption.lower()}"))


def _of_flights(document: Document, result: Result) -> Iterator[str]:
    assert result.judgement
    for scale in scales(result.judgement):
        title = f"{scale.title}: {scale.verdict_label.lower()}"
        yield f"{title}\n  {scale.figure} {scale.unit}\n  {scale.detail}"
    yield from _listed("What to do next", result.judgement.next_steps)
    yield from map(_columns, (requirement_tables(result)[0], totals_table(result)))
    for flight in flight_summaries(document, result):
        yield from _listed(flight.name, (flight.finding, *flight.sources, *flight.notes))
    yield from _listed(
        "Along the route", [f"{c.title}. {c.finding}" for c in route_charts(document, result)]
    )
    if assumed := assumption_table(result):
        lines = ["{}: {}. {}".format(*row) for row in assumed.rows[:MOST_ASSUMPTIONS]]
        if rest := assumed.rows[MOST_ASSUMPTIONS:]:
            lines.append("; ".join(f"{label}: {value}" for label, value, _ in rest) + ".")
        yield from _listed("Assumed, with what matters most first", lines)


def _listed(title: str, items: Sequence[str]) -> Iterator[str]:
    if items:
        yield "\n".join([title, *map(_bullet, items)])


def _columns(table: Table) -> str:
    rows = [table.columns, *table.rows]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = (
        "   ".join([label.ljust(first), *map(str.rjust, cells, widths)]) for label, *cells in rows
    )
    return "\n".join(
        [table.caption, *(f"  {line}".rstrip() for line in lines), _indented(table.note, 2)]
    )


def _rule_set(rule_set: RuleSet) -> Iterator[str]:
    yield fill(f"{rule_set.title}: {rule_set.finding} {rule_set.caveat}", 88)
    written = _as_bullets if rule_set.key == which_rules.KEY else _as_list
    for area in rule_set.areas:
        yield fill(f"{area.name}: {area.finding}", 88)
        yield from map(written, area.tables)
    if rule_set.checklist:
        yield _as_list(rule_set.checklist)


def _table(title: str, outcome: Outcome) -> str:
    rows = [("", *COLUMNS)]
    rows += [(r.label, r.per_flight_hour, r.expected, r.one_every) for r in table_rows(outcome)]
    lines = ("  {:<22}{:>16}{:>21}{:>18}".format(*row).rstrip() for row in rows)
    return "\n".join([f"{title}, {figure(outcome.flight_hours)} flight hours", *lines])


def _as_list(table: Table) -> str:
    lines = [table.caption]
    for label, *cells in table.rows:
        facts = (
            f"{name}: {cell}" for name, cell in zip(table.columns[1:], cells, strict=True) if cell
        )
        lines += [_indented(label, 2), *(_indented(fact, 4) for fact in facts)]
    return "\n".join([*lines, _indented(table.note, 2)]).rstrip()


def _as_bullets(table: Table) -> str:
    """For rows of a subject, a finding and a reason."""
    rows = (_bullet(f"{finding}: {subject}. {why}") for subject, finding, why in table.rows)
    return "\n".join([table.caption, *rows, _indented(table.note, 2)]).rstrip()


def _indented(text: str, spaces: int) -> str:
    return fill(text, 88, initial_indent=" " * spaces, subsequent_indent=" " * spaces)


def _bullet(text: str) -> str:
    return fill(text, 88, initial_indent="  - ", subsequent_indent="    ")
