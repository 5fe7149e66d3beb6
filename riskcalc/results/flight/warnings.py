"""Warnings about a planned flight. Each could change the verdict, and names its remedy."""

from collections.abc import Iterator

from core.quantities.formatting import distance, figure, percent
from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.flight.assumptions import CONDITIONS
from riskcalc.document.flight.basis import DEPENDS_ON
from riskcalc.document.flight.conditions import Conditions
from riskcalc.document.ranges import in_si, range_of
from riskcalc.document.schema import USUAL_TARGET, Document
from riskcalc.document.specs import specs_of
from riskcalc.engine.impact import BETA_J
from riskcalc.results.findings import Finding
from riskcalc.results.flight.rough_ground import rough_ground
from riskcalc.results.flight.schema import FlightOutcome
from riskcalc.results.schema import AreaOutcome

# These bear on one of the two targets. Any other warning bears on both.
OF_THE_AIR = {
    "mission_above_band",
    "rough_traffic",
    "simulated_traffic",
    "traffic_data",
    "perfect_avoidance",
}
OF_THE_GROUND = {
    "unknown_ground",
    "simulated_population",
    "population_data",
    "harmless_impact",
    "few_people",
    "low_failure_rate",
    "unproven_failure_rate",
}
FOR_WANT_OF_DATA = {"rough_traffic", "unknown_ground"}
# These limits are this project's own judgement.
NOTABLE_SHARE, NOTABLE_SHARE_OF_RISK = 0.05, 1 / 3
LIGHTEST_KG_PER_SPAN_M2 = 0.15  # a solar glider has about 0.2


def about_flight(document: Document, area: Area, outcome: AreaOutcome) -> Iterator[Finding]:
    if not (area.flight and area.outline and outcome.flight):
        return
    for caution in area.outline.cautions:
        yield Finding("doubtful_outline", "outline", caution, understates=True)
    if (route := area.outline.leg) and route.highest_m > area.max_altitude.si + 1:
        message = (
            f"The mission climbs to {distance(route.highest_m)}, so the traffic above the highest "
            "altitude is left out. Raise the highest altitude."
        )
        yield Finding("mission_above_band", "max_altitude", message, understates=True)
    yield from _about_ground(document, area, outcome.flight)
    _, air = area.flight.measured
    if air.data and air.data.simulated:
        message = "Its air traffic is simulated, so the result says nothing of the real risk."
        yield Finding("simulated_traffic", "flight.air", message, understates=True)
    if (
        air.estimate.rough_share > NOTABLE_SHARE
        or air.estimate.rough_share_of_traffic > NOTABLE_SHARE_OF_RISK
    ):
        message = (
            f"No recorded traffic covers {_part(air.estimate.rough_share, 'this flight')}, so it "
            "has a rough estimate from the airfields around. Get the data for this flight."
        )
        yield Finding("rough_traffic", "flight.air", message, understates=True)
    for warning in air.estimate.warnings:
        yield Finding("traffic_data", "flight.air", warning, understates=True)


def about_planned_type(uas: UasType, conditions: Conditions) -> Iterator[Finding]:
    if uas.mass and uas.mass.si < LIGHTEST_KG_PER_SPAN_M2 * uas.wingspan.si**2:
        message = "The mass is very low for this wingspan. Check both units."
        yield Finding("unusual_value", "mass", message, understates=True)
    if uas.wind_limit and conditions.wind.si > uas.wind_limit.si * 1.01:
        message = "The wind is above this limit, so its failure rate may not hold. Fly in less."
        yield Finding("strong_wind", "wind_limit", message, understates=True)
    if uas.parachute and uas.glide_share is not None:
        message = "This is not used: with a parachute, the crashes in which it fails are falls."
        yield Finding("unused_input", "glide_share", message)
    for name in DEPENDS_ON["ground"]:
        whose, _, field = name.partition(".")
        if whose == "uas" and range_of(getattr(uas, field, None)):
            message = "The descents take this input's value alone. Try the ends of its range too."
            yield Finding("unused_range", field, message)


def about_conditions(document: Document) -> Iterator[Finding]:
    for field in ("share_outdoors", "people_per_resident"):
        ends = CONDITIONS[field].ends
        if ends and in_si(getattr(document.planned, field)) < ends[0] / 2:
            label = specs_of(Conditions)[field].label
            message = f"“{label}” is far below the usual {CONDITIONS[field].value}. Check it."
            yield Finding("few_people", f"conditions.{field}", message, understates=True)
    if document.target_fatality_rate != USUAL_TARGET:
        message = (
            "This is not used: planned flights have a target on the ground and one in the air."
        )
        yield Finding("unused_input", "target_fatality_rate", message)


def _about_ground(document: Document, area: Area, outcome: FlightOutcome) -> Iterator[Finding]:
    assert area.flight
    ground, _ = area.flight.measured
    if ground.data and ground.data.simulated:
        message = "Its population is simulated. It says nothing of who is really there."
        yield Finding("simulated_population", "flight.ground", message, understates=True)
    rough = rough_ground(document, area)
    # A few fly-aways into a town with no data can outweigh all the rest.
    if rough and (outcome.unknown_share > NOTABLE_SHARE or rough.share > NOTABLE_SHARE_OF_RISK):
        message = (
            f"No population data covers {_part(outcome.unknown_share, 'the ground in reach')}, so "
            f"it has a rough estimate from the towns around: {figure(rough.per_km2, 2)} people per "
            "km². Get the data for this flight, or give the density."
        )
        yield Finding("unknown_ground", "flight.ground", message, understates=True)
    for caution in ground.cautions:
        yield Finding("population_data", "flight.ground", caution, understates=True)
    if not any(mode.fatalities for mode in outcome.modes):
        message = (
            f"It lands with under {BETA_J:g} J, which the model takes never to kill. Check its "
            "mass. Blades and small, hard parts can still do harm."
        )
        yield Finding("harmless_impact", "flight.ground", message, understates=True)
    if (chute := ground.modes.get("parachute")) and chute.slowed_share < 1 - NOTABLE_SHARE:
        message = (
            f"In {percent(1 - chute.slowed_share)} of its descents, the ground comes before the "
            "parachute has slowed the aircraft. Those count as falls. Fly higher."
        )
        yield Finding("late_parachute", "max_altitude", message)


def _part(share: float, whole: str) -> str:
    return whole if share > 0.995 else f"{percent(share)} of {whole}"
