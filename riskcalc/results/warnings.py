"""Find the inputs that are possible but doubtful. The warnings are stored with the result."""

import math
from collections.abc import Iterator, Sequence

from core.quantities.formatting import figure
from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.area import Area
from riskcalc.document.presets import GENERIC_US_CAVEAT, GENERIC_US_DENSITY_PER_KM2
from riskcalc.document.problems import dotted
from riskcalc.document.schema import Document
from riskcalc.document.specs import Measure, Path, Section, leaves_of
from riskcalc.engine import logbook
from riskcalc.results.findings import Finding
from riskcalc.results.flight.warnings import about_conditions, about_planned_type
from riskcalc.results.ground_warnings import URBAN_PEOPLE_PER_M2, about_place
from riskcalc.results.methods import METHODS
from riskcalc.results.schema import AreaOutcome, InputWarning
from riskcalc.results.traffic_warnings import about_origin, about_record

ADVISED_BAND_M = 500.0
# The thesis puts a tenth of people outdoors, and its examples have up to 2.5 to a home.
URBAN_PEDESTRIANS_PER_M2 = URBAN_PEOPLE_PER_M2 / 10
URBAN_BUILDINGS_PER_M2 = URBAN_PEOPLE_PER_M2 / 2.5
# The limits below are this project's own judgement.
LOWEST_CREDIBLE_FAILURE_RATE = 1e-6
HIGHEST_CREDIBLE_AVOIDANCE = 0.999
LOWEST_CREDIBLE_TRAFFIC_PER_M2 = 1e-15  # one aircraft over twice the surface of the Earth
LOWEST_CREDIBLE_LIABILITY = 100_000
SLIMMEST_FRONTAL_AREA_PER_SPAN2 = 0.003  # a sailplane has about 0.01
STEEPEST_WING_GLIDE_DEG, SHALLOWEST_ROTOR_GLIDE_DEG = 20.0, 15.0
# Small drones keep below 120 m, with a margin. The thesis's own low bands reach 1,000 m.
LOW_FLIGHT_M, SMALL_DRONE_SPANS_M = 120.0, (0.1, 2.5)
DEEPEST_BAND_OF_SMALL_DRONES_M, DEEPEST_LOW_BAND_M = 160, 1000


def find_warnings(document: Document, outcomes: Sequence[AreaOutcome]) -> list[InputWarning]:
    """Every warning, those that may hide a hazard first."""
    warnings = list(_located((), "Liability", _about_liability(document)))
    flown = {entry.uas for area in document.areas for entry in area.fleet}
    for index, uas in enumerate(document.uas):
        warnings += _located(("uas", index), uas.name, _about_uas(uas, uas.name in flown))
    if conditions := document.conditions:
        warnings += _located((), "Conditions", about_conditions(document))
        for uas in dict.fromkeys(document.flown_in(a) for a in document.areas if a.flight):
            path = "uas", document.uas.index(uas)
            warnings += _located(path, uas.name, about_planned_type(uas, conditions))
    for index, area in enumerate(document.areas):
        warnings += _located(
            ("areas", index), area.name, _about_area(area, document, outcomes[index])
        )
    for index, model in enumerate(document.transient_aircraft):
        warnings += _located(("transient_aircraft", index), model.name, _about_model(model))
    return sorted(warnings, key=lambda warning: not warning.understates)


def _located(path: Path, subject: str, findings: Iterator[Finding]) -> Iterator[InputWarning]:
    for code, field, message, understates in findings:
        yield InputWarning(
            code=code,
            path=dotted((*path, field)),
            subject=subject,
            message=message,
            understates=understates,
        )


def _about_liability(document: Document) -> Iterator[Finding]:
    if document.liability_per_fatality < LOWEST_CREDIBLE_LIABILITY:
        message = "So small a sum makes the cost look low. It is in dollars, not in millions."
        yield Finding("low_liability", "liability_per_fatality", message, understates=True)


def _about_uas(uas: UasType, is_flown: bool) -> Iterator[Finding]:
    if not is_flown:
        message = "No area flies this type, so its risk is not counted."
        yield Finding("unused_uas", "name", message, understates=True)
    if uas.failure_rate < LOWEST_CREDIBLE_FAILURE_RATE:
        message = (
            "A failure rate under one in a million hours all but leaves crashes out. "
            "It needs strong evidence: having had no crash yet does not show it."
        )
        yield Finding("low_failure_rate", "failure_rate", message, understates=True)
    if uas.frontal_area.si < SLIMMEST_FRONTAL_AREA_PER_SPAN2 * uas.wingspan.si**2:
        message = "The frontal area is very small for this wingspan. Check both units."
        yield Finding("small_frontal_area", "frontal_area", message, understates=True)
    yield from _about_logbook(uas)
    yield from _about_glide(uas)
    if uas.max_speed and uas.max_speed.si < uas.mean_speed.si * 0.999:
        message = "The top speed is below the mean speed. Check both units."
        yield Finding("low_top_speed", "max_speed", message, understates=True)
    yield from _perfect_avoidance("avoidance", uas.avoidance, "with crewed aircraft")
    yield from _perfect_avoidance("fleet_avoidance", uas.fleet_avoidance, "within the fleet")
    yield from _unusual_measures(uas)


def _about_logbook(uas: UasType) -> Iterator[Finding]:
    if uas.logbook_hours is None or uas.logbook_crashes is None:
        return
    record = int(uas.logbook_crashes), uas.logbook_hours
    if uas.failure_rate < (bound := logbook.upper_bound(*record)) * 0.999:
        message = (
            f"The logbook does not show this failure rate yet: it could be as high as "
            f"{figure(bound)} an hour."
        )
        is_low = uas.failure_rate < logbook.estimate(*record) * 0.999
        yield Finding("unproven_failure_rate", "failure_rate", message, understates=is_low)


def _about_model(model: TransientModel) -> Iterator[Finding]:
    if model.density.si < LOWEST_CREDIBLE_TRAFFIC_PER_M2:
        message = "With a density at or near zero, this traffic is left out."
        yield Finding("zero_traffic", "density", message, understates=True)
    if model.occupants < 1:
        message = "A crewed aircraft has at least one person on board."
        yield Finding("no_occupants", "occupants", message, understates=True)
    yield from _perfect_avoidance("avoidance", model.avoidance, "with this traffic")
    yield from _unusual_measures(model)
    yield from about_origin(model)


def _about_area(area: Area, document: Document, outcome: AreaOutcome) -> Iterator[Finding]:
    if not area.flight:
        models = document.traffic_in(area)
        yield from about_record(area, models)
        yield from _about_typed_density(document, area, models)
        yield from _about_airspace(area, sum(model.density.si for model in models))
        yield from _about_ground(area)
        yield from about_place(area, document)
    for method in METHODS:
        yield from method.warnings(document, area, outcome)
    if not area.flight:
        yield from _unusual_measures(area)


def _about_airspace(area: Area, traffic_per_m2: float) -> Iterator[Finding]:
    if traffic_per_m2 < LOWEST_CREDIBLE_TRAFFIC_PER_M2:
        message = (
            "This area has no air traffic, so collisions with crewed aircraft are left out. "
            "Unless the airspace is closed, give it a transient model with a cautious density."
        )
        yield Finding("no_traffic", "name", message, understates=True)
    elif math.isclose(traffic_per_m2 * 1e6, GENERIC_US_DENSITY_PER_KM2, rel_tol=1e-3):
        message = f"Its traffic is the generic US figure. {GENERIC_US_CAVEAT}"
        yield Finding("generic_airspace", "name", message)
    if round(area.band_m, 6) < ADVISED_BAND_M:
        message = (
            f"The altitude band is {figure(area.band_m)} m deep. Traffic counted in a band under "
            f"{ADVISED_BAND_M:g} m can be far too high or too low. Do not deepen it without "
            "counting the traffic again: that would only thin the same aircraft out."
        )
        yield Finding("thin_band", "max_altitude", message)


def _about_typed_density(
    document: Document, area: Area, models: list[TransientModel]
) -> Iterator[Finding]:
    """The model spreads it through the band, so a band deeper than the flight lowers the risk."""
    if all(model.origin for model in models) or area.min_altitude.si >= LOW_FLIGHT_M:
        return
    types = [document.uas_named(entry.uas) for entry in area.fleet]
    narrowest, widest = SMALL_DRONE_SPANS_M
    is_small = any(u.kind == "rotary" or narrowest <= u.wingspan.si <= widest for u in types)
    if round(area.band_m) > (DEEPEST_BAND_OF_SMALL_DRONES_M if is_small else DEEPEST_LOW_BAND_M):
        message = (
            f"A typed traffic density is spread through all {figure(area.band_m)} m of the band. "
            f"If you fly below {LOW_FLIGHT_M:g} m and it was counted there, collisions come out "
            f"{figure(area.band_m / LOW_FLIGHT_M, 2)} times too low. Make the band no deeper than "
            "the flight, or measure the traffic on the map."
        )
        yield Finding("deep_band", "max_altitude", message, understates=is_small)


def _about_glide(uas: UasType) -> Iterator[Finding]:
    degrees = math.degrees(uas.glide_angle.si)
    if uas.kind in ("fixed_wing", "vtol") and degrees > STEEPEST_WING_GLIDE_DEG:
        message = (
            f"A wing glides at 2° to 10°. At {figure(degrees)}° it sweeps far less ground, which "
            "holds only if every failure ends in a dive."
        )
        yield Finding("unsuitable_glide", "glide_angle", message, understates=True)
    elif uas.kind == "rotary" and degrees < SHALLOWEST_ROTOR_GLIDE_DEG:
        message = (
            f"A rotorcraft does not glide at {figure(degrees)}°: it falls at 45° or more. Check "
            "the kind and the angle."
        )
        yield Finding("unsuitable_glide", "glide_angle", message)


def _about_ground(area: Area) -> Iterator[Finding]:
    people, buildings = area.ground
    for field, targets, noun in (
        ("pedestrians", people, "pedestrians"),
        ("structures", buildings, "buildings"),
    ):
        if targets.density.si == 0:
            message = f"With no {noun} at all, strikes on them are left out."
            yield Finding(f"no_{field}", f"{field}.density", message, understates=True)
        elif targets.fatality_rate == 0:
            message = f"Strikes on {noun} are taken never to kill anyone."
            yield Finding("harmless_strikes", f"{field}.fatality_rate", message, understates=True)

    many_people = people.density.si >= URBAN_PEDESTRIANS_PER_M2
    if many_people or buildings.density.si >= URBAN_BUILDINGS_PER_M2:
        message = (
            "These are urban densities. The model is meant for sparse areas, and gives only a "
            "rough guide here."
        )
        yield Finding(
            "urban", "pedestrians.density" if many_people else "structures.density", message
        )
    if buildings.density.si * buildings.size.si > 1:
        message = "The buildings would cover more than all of the ground. Check both units."
        yield Finding("overbuilt", "structures.size", message)


def _perfect_avoidance(field: str, avoidance: float, collisions: str) -> Iterator[Finding]:
    if avoidance > HIGHEST_CREDIBLE_AVOIDANCE:
        message = (
            f"Perfect or near-perfect avoidance leaves out collisions {collisions}. "
            "No real system avoids them all."
        )
        yield Finding("perfect_avoidance", field, message, understates=True)


def _unusual_measures(section: Section) -> Iterator[Finding]:
    for path, spec, value in leaves_of(section, kind=Measure):
        if isinstance(spec, Measure) and spec.usual and not spec.is_within(spec.usual, value):
            message = (
                f"{spec.label} of {spec.show(value)} is outside the usual range of "
                f"{spec.show_range(spec.usual)}. Check the number and the unit."
            )
            yield Finding("unusual_value", dotted(path), message, understates=True)
