"""What the PDF says, from the same words and charts as the pages."""

from typing import Any

from core.quantities.formatting import figure, unbroken
from riskcalc.display import about as method
from riskcalc.display import (
    decision,
    impact,
    limits,
    methods,
    summary,
    working,
)
from riskcalc.display.application.form import application_form
from riskcalc.display.charts import drivers, tornado
from riskcalc.display.charts.area_map import area_map
from riskcalc.display.charts.route import MOST_PROFILES, route_charts
from riskcalc.display.flight import judgement
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.display.inputs import about_inputs, inputs_by_heading
from riskcalc.display.report.claims import claims
from riskcalc.display.report.evidence import evidence
from riskcalc.display.report.facts import facts
from riskcalc.display.report.flights import planned_flights
from riskcalc.display.report.targets import targets
from riskcalc.display.steps import Line, Part, Step
from riskcalc.display.warnings import grouped, may_understate
from riskcalc.engine import MODEL_VERSION
from riskcalc.exports.subject import Subject

# About 100 pages of working. The site shows the rest, an area at a time.
MOST_WORKING_LINES = 4000


def content_of(subject: Subject) -> dict[str, Any]:
    document, result = subject.document, subject.result
    airspace = airspace_view(document, result)
    judged, routes = result.judgement, route_charts(document, result)
    return {
        "name": document.name,
        "description": document.description,
        "stamp": subject.stamp,
        "facts": facts(document, result, subject.author),
        "evidence": evidence(document, result),
        "fingerprint": result.fingerprint,
        "check_at": subject.check_at,
        "simulated": " and ".join(result.simulated_inputs),
        "headline": decision.answer(result),
        "verdict": decision.verdict(result),
        "scales": judgement.scales(judged) if judged else [],
        "claims": unbroken(claims(document, result)),
        "next_steps": list(map(unbroken, judged.next_steps)) if judged else [],
        "targets": unbroken(targets(document)),
        "airspace": airspace,
        "is_airspace_notable": bool(airspace and airspace.is_notable),
        "about_inputs": about_inputs(document),
        "understates": may_understate(result),
        "warnings": grouped((warning.subject, warning.message) for warning in result.warnings),
        "by_cause": drivers.bars_by_cause(result),
        "by_area": drivers.bars_by_area(result) if len(result.areas) > 1 else [],
        "columns": summary.COLUMNS,
        "total": summary.table_rows(result.total),
        "hours": figure(result.total.flight_hours),
        "uncertainty": unbroken(decision.uncertainty_sentence(result)),
        "second_estimate": unbroken(impact.second_estimate(result)),
        "advice": decision.advice(result),
        "map": area_map(document, result),
        "unshielded": decision.without_shielding(result),
        "rule_sets": methods.rule_sets(document, result, with_maps=True),
        "application": application_form(document, result),
        "routes": routes[:MOST_PROFILES],
        "more_routes": routes[MOST_PROFILES:],
        "tornado": {
            "bars": tornado.tornado(result),
            "about": tornado.ABOUT,
            "legend": tornado.LEGEND,
        },
        "uncertainty_table": decision.uncertainty_table(result),
        "limits": limits.limit_tables(result),
        "areas": [
            {
                "name": area.name,
                "hours": figure(area.flight_hours),
                "rows": summary.table_rows(area),
            }
            for area in result.areas
        ],
        "method_tables": methods.method_tables(result),
        "inputs": list(inputs_by_heading(document, result).items()),
        "planned": planned_flights(document, result),
        **_working(subject),
        "method": method.paragraphs(document, result),
    }


def _working(subject: Subject) -> dict[str, Any]:
    document, result = subject.document, subject.result
    sections, lines, notes = [], 0, [method.ABOUT_WORKING]
    for number, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True)):
        parts = working.area_working(document, area, outcome)
        lines += sum(len(step.lines) for part in parts for step in part.steps)
        if lines > MOST_WORKING_LINES:
            notes.append(
                f"The working of the last {len(document.areas) - number} areas is too long to "
                "print. The site shows it, and the workbook has it as formulas."
            )
            break
        sections.append((area.name, list(map(_kept_whole, parts))))
    if len(result.areas) > 1:
        together = Part("", working.combining_steps(result.areas, result.total))
        sections.append(("All areas together", [_kept_whole(together)]))
    if result.model_version != MODEL_VERSION:
        notes.append(
            "It comes from a later model version than the results, and may differ from them."
        )
    return {"working": sections, "about_working": " ".join(notes)}


def _kept_whole(part: Part) -> Part:
    steps = [
        Step(
            step.title,
            step.equation,
            [
                Line(line.label, unbroken(line.numbers), unbroken(line.result))
                for line in step.lines
            ],
            step.reference,
        )
        for step in part.steps
    ]
    return Part(part.heading, steps)
