"""Measure the traffic over one area of a plan."""

from dataclasses import dataclass
from uuid import UUID

from accounts.models import User
from airtraffic.density.answer import Density
from airtraffic.density.cautions import FEWEST_PASSES
from airtraffic.density.measure import measure
from airtraffic.density.query import TrafficQuery, parse_query
from airtraffic.models import DataSet
from core.airports import suggest_ground
from core.errors import FieldError
from core.formatting import distance
from core.geodesy import widened
from core.regions import Region
from riskcalc.document.provenance import TrafficRecord
from riskcalc.planning.inputs import PlanInputs
from riskcalc.traffic import measured_record, with_quietest

SURROUNDINGS_M = 5000


@dataclass(frozen=True)
class Airspace:
    data_set: DataSet
    terrain: UUID | None
    user: User | None
    finds_quietest: bool = False  # a preview does without


@dataclass(frozen=True)
class Traffic:
    record: TrafficRecord | None  # None where the data says nothing
    warnings: list[str]
    suggested_ground_ft: int | None  # if it was used, and so has to be confirmed


def traffic_over(region: Region, airspace: Airspace, inputs: PlanInputs) -> Traffic:
    """A small area sees so few passes that its upper bound says little.

    Its surroundings then stand in for it, unless it was seen to be busier than they are.
    """
    suggested_ft = None if airspace.terrain or inputs.ground_elevation else _suggested_ft(region)
    elevation = inputs.ground_elevation or (suggested_ft is not None and f"{suggested_ft} ft")

    def measured_in(place: Region) -> tuple[Density, TrafficQuery]:
        query = parse_query(
            {
                "region": place.as_json(),
                "min_altitude": str(inputs.min_altitude),
                "max_altitude": str(inputs.max_altitude),
                "ground_elevation": str(elevation) if elevation else None,
                "terrain": airspace.terrain,
                "broadcast_share": inputs.broadcast_share,
            }
        )
        return measure(airspace.data_set, query, airspace.user), query

    own, query = measured_in(region)
    if own.density_per_km2 is None:
        return Traffic(None, own.warnings, suggested_ft)
    record = measured_record(own, query, None, False)
    if own.passes < FEWEST_PASSES:
        around, query = measured_in(widened(region, SURROUNDINGS_M))
        if own.density_per_km2 <= (around.planning_density_per_km2 or -1):
            record = measured_record(around, query, None, False)
            basis = f"{record.basis}, within {distance(SURROUNDINGS_M)} of the area"
            record = record.model_copy(update={"basis": basis})
    if airspace.finds_quietest:
        record = with_quietest(record, airspace.data_set, airspace.user)
    assert record.measured
    return Traffic(record, record.measured.warnings, suggested_ft)


def _suggested_ft(region: Region) -> int:
    if suggestion := suggest_ground(*region.centre):
        return suggestion.elevation_ft
    raise FieldError("ground_elevation", "No airport is near enough to suggest one. Type it in.")
