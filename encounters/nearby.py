"""The reports that lie near a region."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from core.geo.geodesy import WGS84, widened
from core.geo.regions import Region
from core.quantities.units import NAUTICAL_MILE_M
from encounters.analysis import Analysed

NEAR_M = 10_000


def position(report: Analysed) -> tuple[float, float] | None:
    """Longitude and latitude: by its bearing and distance if it has both, or else its airport's."""
    if not (airport := report.airport):
        return None
    bearing, miles = (report.case.facts.get(name) for name in ("bearing_deg", "airport_miles"))
    if bearing is None or miles is None:
        return airport.longitude, airport.latitude
    longitude, latitude, _ = WGS84.fwd(
        airport.longitude, airport.latitude, bearing, miles * NAUTICAL_MILE_M
    )
    return longitude, latitude


def near(reports: Sequence[Analysed], region: Region) -> list[tuple[Analysed, tuple[float, float]]]:
    places = [position(each) or (math.nan, math.nan) for each in reports]
    inside = shapely.contains_xy(widened(region, NEAR_M).shape, np.reshape(places, (-1, 2)))
    return [(reports[index], places[index]) for index in np.flatnonzero(inside).tolist()]
