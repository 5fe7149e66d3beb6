"""How each planned flight comes down, and what its figures rest on."""

from dataclasses import dataclass

from core.quantities.formatting import distance, figure, percent, rounded
from riskcalc.display.records import described_records
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.engine.impact import BETA_J
from riskcalc.results.flight.schema import FlightOutcome, ModeOutcome
from riskcalc.results.schema import Result

NOTABLE_SWING = 1.15
MODE_LABELS = {
    "ballistic": "Fall",
    "glide": "Glide",
    "parachute": "Parachute",
    "fly_away": "Fly-away",
}


@dataclass(frozen=True)
class FlightSummary:
    name: str
    finding: str
    modes: Table
    sources: list[str]
    notes: list[str]


def flight_summaries(document: Document, result: Result) -> list[FlightSummary]:
    records = described_records(document, result)
    return [
        FlightSummary(
            area.name,
            _finding(document, area, outcome.flight),
            _modes(outcome.flight),
            [records[f"areas.{index}.flight.{name}"] for name in ("ground", "air")],
            list(outcome.flight.notes),
        )
        for index, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True))
        if area.flight and outcome.flight
    ]


def assumption_table(result: Result) -> Table | None:
    if not result.assumptions:
        return None
    rows = [
        (
            f"{each.subject}: {each.label.lower()}" if each.subject else each.label,
            f"{each.value} ({each.range})" if each.range else each.value,
            f"{each.source}.{_swing(each.swing)}",
        )
        for each in result.assumptions
    ]
    note = "Nobody gave these, and no data measured them. A range is in brackets."
    return Table("Assumptions", ("Input", "Assumed", "Why"), list(rows), note, is_prose=True)


def _swing(factor: float) -> str:
    return f" Its range moves the risk {figure(factor, 2)}-fold." if factor >= NOTABLE_SWING else ""


def _finding(document: Document, area: Area, flight: FlightOutcome) -> str:
    assert area.outline
    length_m = area.outline.length_m
    where = (
        f"along {distance(length_m)}"
        if length_m
        else f"over {figure(area.outline.place.area_m2 / 1e6)} km²"
    )
    sentences = [
        f"{document.flown_in(area).name} flies {where}, at up to {distance(area.max_altitude.si)}.",
        f"It comes down among {figure(flight.people_per_km2, 2)} people per km² on average.",
        _cover(document, flight),
    ]
    if flight.fatalities_per_flight:
        sentences.append(
            f"Expected deaths in one flight, on the ground and in the air: "
            f"{figure(flight.fatalities_per_flight, 2)}."
        )
    return " ".join(sentences)


def _cover(document: Document, flight: FlightOutcome) -> str:
    if not flight.unknown_share:
        return "The data covers all of that ground."
    basis = "the operator's own figure" if document.planned.unknown_density else "a rough estimate"
    if flight.unknown_share > 0.995:
        return f"That is {basis}, as no data covers the ground."
    return f"In {percent(flight.unknown_share)} of crashes it leaves the data, and {basis} is used."


def _modes(flight: FlightOutcome) -> Table:
    columns = (
        "",
        "Share of crashes",
        "Energy, J",
        "Area struck, m²",
        "Reach",
        "Strikes outdoors",
        "Deaths",
    )
    rows = [
        (
            MODE_LABELS[mode.mode],
            percent(mode.share),
            figure(mode.energy_j, 2),
            figure(mode.critical_area_m2, 2),
            distance(rounded(mode.reach_m, 2)),
            figure(mode.strikes, 2),
            figure(mode.fatalities, 2),
        )
        for mode in flight.modes
    ]
    main = max(flight.modes, key=lambda mode: mode.fatalities)
    note = (
        "Strikes and deaths are per flight hour, and include the falls after collisions. Unless "
        f"a parachute was tested, a strike of over {BETA_J:g} J outdoors is taken to kill. "
        f"{_setting(main)}"
    )
    return Table("How it comes down", columns, list(rows), note)


def _setting(mode: ModeOutcome) -> str:
    heading = "keeps the flight's heading" if mode.holds_heading else "may take any heading"
    name = MODE_LABELS[mode.mode].lower()
    return f"A {name} {heading}, with the wind from {mode.wind_from_deg:g}°."
