"""Sort an assessment's main inputs into measured here, declared by the operator, and assumed."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from airtraffic.classes import USUAL_AIRCRAFT
from core.data_sets import Measurement
from core.quantities.formatting import figure, percent, short_figure
from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.area import Area
from riskcalc.document.ground_records import PopulationRecord
from riskcalc.document.provenance import Signed
from riskcalc.document.schema import USUAL_TARGET, Document
from riskcalc.document.sora.data import SoraData
from riskcalc.document.specs import Path, Section
from riskcalc.results.flight.misstated import misstated
from riskcalc.results.flight.schema import FlightOutcome
from riskcalc.results.flight.warnings import NOTABLE_SHARE
from riskcalc.results.records import Placed, checks_of, records_in
from riskcalc.results.schema import Result
from riskcalc.results.standing import InputStanding, RecordStatus, Standing
from riskcalc.results.traffic_warnings import comes_from

Statuses: TypeAlias = dict[str, RecordStatus]  # of one area's records, by their fields
# Where a value came from.
Origin: TypeAlias = Literal["data", "operator", "simulated", "rough", "default"]
PEOPLE, TRAFFIC = "people", "air traffic"
_WHY_DECLARED: dict[RecordStatus, str] = {
    "operator": "",
    "changed": "changed since it was measured",
    "unverified": "record not verified",
}
# These have gaps or edits of their own to tell. Any other record stands for one input.
_TOLD_APART = ("flight.ground", "flight.air", "traffic_record", "population_record")
_CONDITIONS = {
    "hours": "hours",
    "wind": "wind",
    "ground_target": "ground target",
    "air_target": "air target",
}
# These are named only where the operator has put a figure in place of the usual one.
_LESSER_CONDITIONS = {
    "wind_from": "wind direction",
    "broadcast_share": "share of traffic that broadcasts",
    "share_outdoors": "share of people outdoors",
    "people_per_resident": "people per resident",
    "visitors": "visitors",
    "sheltering": "sheltering",
}
_OF_CREWED_AIRCRAFT = {
    "frontal_area": "size of crewed aircraft",
    "occupants": "people on board crewed aircraft",
    "fatal_share": "share killed in a collision",
}
_LESSER_OF_AIRCRAFT = {"fly_away_share": "share of fly-aways", "glide_share": "share of glides"}


class Input(NamedTuple):
    name: str
    origin: Origin
    detail: str = ""


def standing_of(origin: Origin) -> Standing:
    """The one place that decides. A rough estimate or a simulation is never a measurement."""
    if origin == "data":
        return "measured"
    return "declared" if origin == "operator" else "assumed"


def inputs_of(document: Document, result: Result) -> tuple[InputStanding, ...]:
    """As the result has them. One of release 0.1.0 has none, so they are sorted now."""
    return result.inputs or tuple(
        InputStanding(name=name, standing=standing_of(origin), detail=detail)
        for name, origin, detail in dict.fromkeys(_main_inputs(document, result))
    )


def _main_inputs(document: Document, result: Result) -> Iterator[Input]:
    assumed = document.assumptions().keys() - misstated(document).keys()
    records = list(records_in(document))
    statuses: list[Statuses] = [{} for _ in document.areas]
    for each, check in zip(records, checks_of(document, result), strict=True):
        statuses[each.number][each.field] = check.status
    for area, outcome, own in zip(document.areas, result.areas, statuses, strict=True):
        yield from _people_and_traffic(document, area, outcome.flight, own)
    for each in records:
        if each.field not in _TOLD_APART:
            yield from _of_record(each, statuses[each.number][each.field])
    for index, uas in enumerate(document.uas):
        yield from _of_aircraft(uas, ("uas", index), assumed)
    for index, area in enumerate(document.areas):
        yield from _of_place(area, ("areas", index), assumed)
        yield from _ground_level(area, statuses[index])
    yield from _of_conditions(document, assumed)


def _people_and_traffic(
    document: Document, area: Area, outcome: FlightOutcome | None, statuses: Statuses
) -> Iterator[Input]:
    if outcome:
        yield from _of_flight(document, area, outcome, statuses)
    else:
        yield from _people_of_area(area, statuses)
        if not document.traffic_in(area):
            yield Input(TRAFFIC, "default", "none")
    # Models that were typed in all stand alike, so the first speaks for them.
    models = document.typed_traffic_in(area)
    typed_in = next((model for model in models if not model.origin), None)
    yield from (_of_model(m, area, statuses) for m in models if m.origin or m is typed_in)
    if area.traffic_record and area.traffic_record.is_own_mix:
        yield Input("mix of traffic", "operator")


def _of_conditions(document: Document, assumed: set[Path]) -> Iterator[Input]:
    if not document.conditions:
        yield Input("deaths per strike", "operator")
        if document.target_fatality_rate != USUAL_TARGET:
            yield Input("target", "operator")
        return
    for field, name in _CONDITIONS.items():
        yield Input(name, _origin(("conditions", field), assumed))
    yield from _if_given(document.conditions, _LESSER_CONDITIONS, ("conditions",), assumed)
    for key in USUAL_AIRCRAFT:
        crewed = getattr(document.conditions, key)
        yield from _if_given(crewed, _OF_CREWED_AIRCRAFT, ("conditions", key), assumed)


def _if_given(
    section: Section, names: dict[str, str], path: Path, assumed: set[Path]
) -> Iterator[Input]:
    for field, name in names.items():
        if getattr(section, field) is not None and (*path, field) not in assumed:
            yield Input(name, "operator")


def _origin(path: Path, assumed: set[Path]) -> Origin:
    return "default" if path in assumed else "operator"


def _of_aircraft(uas: UasType, path: Path, assumed: set[Path]) -> Iterator[Input]:
    yield Input("aircraft", "operator")
    origin = _origin((*path, "failure_rate"), assumed)
    rate = f"{short_figure(uas.failure_rate)} an hour"
    if uas.logbook_hours is not None and uas.logbook_crashes is not None:
        origin, rate = "operator", f"{rate}, with a logbook"
    yield Input("failure rate", origin, rate)
    avoided = percent(uas.avoidance) if uas.avoidance else "none"
    yield Input("avoidance", _origin((*path, "avoidance"), assumed), avoided)
    if uas.parachute:
        yield Input("parachute", "operator")
    yield from _if_given(uas, _LESSER_OF_AIRCRAFT, path, assumed)


def _of_flight(
    document: Document, area: Area, outcome: FlightOutcome, statuses: Statuses
) -> Iterator[Input]:
    assert area.flight
    ground, air = area.flight.measured
    gap: tuple[Origin, str] = ("rough", "rough estimate")
    if given := document.planned.unknown_density:
        gap = "operator", f"{figure(given.si * 1e6, 2)} per km²"
    yield from _from_data(ground, statuses["flight.ground"], outcome.unknown_share, *gap)
    rough_share = air.estimate.rough_share
    yield from _from_data(air, statuses["flight.air"], rough_share, "rough", "rough estimate")


def _of_place(area: Area, path: Path, assumed: set[Path]) -> Iterator[Input]:
    yield Input("route" if area.outline and area.outline.leg else "area", "operator")
    yield Input("height", _origin((*path, "max_altitude"), assumed))
    if area.shielding:
        yield Input("shielding", "operator")
    if area.sora:
        yield Input("answers for SORA", "operator")


def _ground_level(area: Area, statuses: Statuses) -> Iterator[Input]:
    if not (flight := area.flight):
        return
    air = flight.measured[1]
    if air.assumed_ground_ft is not None:
        yield Input("ground level", "default")
    elif flight.sources and flight.sources.terrain:
        is_sites = statuses["flight.air"] not in _WHY_DECLARED and not air.is_terrain_upload
        yield Input("ground level", "data" if is_sites else "operator")
    elif flight.ground_elevation:
        yield Input("ground level", "operator")


def _from_data(
    record: Signed, status: RecordStatus, gap_share: float, gap_origin: Origin, gap: str
) -> Iterator[Input]:
    """The data, and what stands in where it has gaps."""
    name, data = record.about, record.drawn_from
    if status in _WHY_DECLARED:
        yield Input(name, "operator", _WHY_DECLARED[status])
    elif not data or gap_share > 1 - 1e-3:
        yield Input(name, gap_origin, gap)
    elif gap_share > NOTABLE_SHARE:
        found = _measured_in(name, data[0], status)
        yield found._replace(detail=f"{found.detail}, for {percent(1 - gap_share)}")
        yield Input(name, gap_origin, f"{gap}, for {percent(gap_share)}")
    else:
        yield _measured_in(name, data[0], status)


def _of_record(placed: Placed, status: RecordStatus) -> Iterator[Input]:
    if status in _WHY_DECLARED:
        yield Input(placed.about, "operator", _WHY_DECLARED[status])
    elif isinstance(placed.record, PopulationRecord) and placed.record.measured.people is None:
        yield Input(placed.about, "operator")
    elif isinstance(placed.record, SoraData):
        if people := placed.record.people:
            yield _measured_in("people for SORA", people.footprint, status)
        for data in placed.record.airspace.data:
            yield _measured_in("airspace for SORA", data, status)
    else:
        yield from (_measured_in(placed.about, data, status) for data in placed.record.drawn_from)


def _measured_in(name: str, data: Measurement, status: RecordStatus) -> Input:
    if status in _WHY_DECLARED:
        return Input(name, "operator", _WHY_DECLARED[status])
    if data.simulated:
        return Input(name, "simulated", "simulated")
    if data.is_upload:
        return Input(name, "operator", f"their upload “{data.dataset}”")
    shipped = ", for the example" if status == "example" else ""
    return Input(name, "data", f"“{data.dataset}”{shipped}")


def _people_of_area(area: Area, statuses: Statuses) -> Iterator[Input]:
    record = area.population_record
    if not record or record.measured.people is None:
        yield Input(PEOPLE, "operator")
    else:
        yield _measured_in(PEOPLE, record.measured, statuses["population_record"])
        yield Input(_LESSER_CONDITIONS["share_outdoors"], "operator")


def _of_model(model: TransientModel, area: Area, statuses: Statuses) -> Input:
    record = area.traffic_record
    if not (origin := model.origin):
        return Input(TRAFFIC, "operator")
    if origin.kind == "simulated":
        return Input(TRAFFIC, "simulated", "simulated")
    if record and statuses["traffic_record"] == "unverified":
        return Input(TRAFFIC, "operator", _WHY_DECLARED["unverified"])
    if not (record and comes_from(record, model)):
        return Input(TRAFFIC, "operator", "edited")
    if not record.measured:
        return Input(TRAFFIC, "operator", "estimated from airport movements")
    return _measured_in(TRAFFIC, record.measured, statuses["traffic_record"])
