"""The results as CSV: a row for the whole operation, for each area, and for each type in it."""

from collections.abc import Iterator
from typing import Any

from core.files.spreadsheets import csv_bytes
from riskcalc.display.report.evidence import evidence
from riskcalc.exports.subject import Subject
from riskcalc.results.schema import SINGLE_LIMITS, Outcome, Result


def as_csv(subject: Subject) -> bytes:
    rows = list(_rows(subject))
    names = list(dict.fromkeys(name for row in rows for name in row))
    return csv_bytes([names, *([row.get(name) for name in names] for row in rows)])


def _rows(subject: Subject) -> Iterator[dict[str, Any]]:
    result = subject.result
    yield {
        **_row("total", "", "", result.total, result.simulated),
        "target_fatality_rate": result.target_fatality_rate,
        "warnings": " | ".join(f"{w.subject}: {w.message}" for w in result.warnings),
        "unshielded_fatalities_per_flight_hour": result.unshielded_fatalities,
        "model_version": result.model_version,
        "fingerprint": result.fingerprint,
        **_judgement(result),
        **{
            f"{each.standing}_inputs": each.inputs
            for each in evidence(subject.document, result, has_appendix=False)
        },
    }
    for area in result.areas:
        yield _row("area", area.name, "", area, area.simulated)
        for member in area.fleet:
            row = _row("uas", area.name, member.uas, member, area.simulated)
            if limits := member.limits:
                row |= {
                    f"limit_{n}": limits.reasons.get(n, getattr(limits, n)) for n in SINGLE_LIMITS
                }
            yield row


def _row(level: str, area: str, uas: str, outcome: Outcome, simulated: bool) -> dict[str, Any]:
    return {
        "level": level,
        "area": area,
        "uas": uas,
        "flight_hours": outcome.flight_hours,
        **{f"{name}_per_flight_hour": rate for name, rate in outcome.per_flight_hour},
        **{f"{name}_expected": count for name, count in outcome.expected},
        "meets_target": outcome.meets_target,
        "simulated": simulated,
    }


def _judgement(result: Result) -> dict[str, Any]:
    """For planned flights, in place of the one target."""
    if not (judged := result.judgement):
        return {}
    parts = judged.model_dump(include={"ground", "air", "max_failure_rate", "min_avoidance"})
    return {
        "target_fatality_rate": None,
        "verdict": result.verdict,
        **{f"{part}_{name}": value for part, row in parts.items() for name, value in row.items()},
        "assumptions": " | ".join(f"{each.path}: {each.value}" for each in result.assumptions),
    }
