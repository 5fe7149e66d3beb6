"""Measure the traffic over one area of the ground map."""

from dataclasses import dataclass
from uuid import UUID

from accounts.models import User
from airtraffic.density.measure import measure
from airtraffic.density.query import parse_query
from airtraffic.models import DataSet
from core.errors import FieldError
from core.geo.regions import Region
from geodata.airports import suggest_ground
from riskcalc.document.provenance import TrafficRecord
from riskcalc.planning.inputs import PlanInputs
from riskcalc.traffic import measured_record, with_quietest


@dataclass(frozen=True)
class TrafficSource:
    data_set: DataSet
    terrain: UUID | None
    user: User | None
    finds_quietest: bool = False  # a preview does without


@dataclass(frozen=True)
class Traffic:
    record: TrafficRecord | None  # None where the data says nothing
    warnings: list[str]
    suggested_ground_ft: int | None  # if it was used, and so has to be confirmed


def traffic_over(region: Region, source: TrafficSource, inputs: PlanInputs) -> Traffic:
    suggested_ft = None if source.terrain or inputs.ground_elevation else _suggested_ft(region)
    elevation = inputs.ground_elevation or (suggested_ft is not None and f"{suggested_ft} ft")
    query = parse_query(
        {
            "region": region.as_json(),
            "min_altitude": str(inputs.min_altitude),
            "max_altitude": str(inputs.max_altitude),
            "ground_elevation": str(elevation) if elevation else None,
            "terrain": source.terrain,
            "broadcast_share": inputs.broadcast_share,
        }
    )
    measured = measure(source.data_set, query, source.user)
    if measured.estimate is None:
        return Traffic(None, measured.warnings, suggested_ft)
    record = measured_record(measured, query, None, False)
    if source.finds_quietest:
        record = with_quietest(record, source.data_set, source.user)
    return Traffic(record, measured.warnings, suggested_ft)


def _suggested_ft(region: Region) -> int:
    if suggestion := suggest_ground(*region.centre):
        return suggestion.elevation_ft
    raise FieldError("ground_elevation", "No airport is near enough to suggest one. Type it in.")
