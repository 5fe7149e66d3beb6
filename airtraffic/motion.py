"""Infer an aircraft's class from how fast and how high it flies, where no report names it.

The rules are this project's own. Where they cannot tell, they lean to the class that does more
harm, and nothing that could be flying is taken for a vehicle.
"""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from airtraffic.classes import AircraftClass
from airtraffic.density.airfield_operations import has_airliners
from airtraffic.density.answer import NO_TYPES
from airtraffic.records import METRES_PER_MICRODEGREE, MICRO, Records, near_in_time, places_of
from core.quantities.formatting import percent
from geodata.airports import table
from geodata.airports.columns import places_km
from geodata.airports.neighbours import Neighbours

# A rule needs this share of an aircraft's reports, so that one garbled report decides nothing.
LEAST_SHARE = 0.05
JET_KT, JET_FT = 290, 30_000
TURBOPROP_KT = 230
# A half-hour may hold only a jet's last or first minutes. Light aircraft land slower than this.
JET_LANDING_KT, RUNWAY_S = 120, 30
# The last or first five miles at an airport with airlines, where the runway may be out of range.
APPROACH_KM, APPROACH_FT = 10, 1500
FASTEST_HELICOPTER_KT = 160
# Slower than an aeroplane flies, and far enough above its lowest point not to be taxiing.
HOVER_KT, HOVER_FT = 35, 150
AEROPLANE_CLIMB_FT = 2500  # helicopters seldom go this far above their lowest point
VEHICLE_KT = 40
# A transmitter on a mast or a test bench: two hours of reports, all from one spot.
FIXED_REPORTS, FIXED_M = 720, 200


class _Tracks:
    """Figures for each aircraft, from values for each report. NaN is passed over."""

    def __init__(self, aircraft: NDArray[np.int32]) -> None:
        ids, self.index, self.sizes = np.unique(aircraft, return_inverse=True, return_counts=True)
        self._count = len(ids)

    def count(self, flags: NDArray[np.bool_]) -> NDArray[np.int64]:
        return np.bincount(self.index[flags], minlength=self._count)

    def highest(self, values: Any) -> NDArray[np.float64]:
        found = np.full(self._count, np.nan)
        np.fmax.at(found, self.index, values.astype(float))
        return found

    def lowest(self, values: Any) -> NDArray[np.float64]:
        return -self.highest(-values)

    def spread(self, values: Any) -> NDArray[np.float64]:
        return self.highest(values) - self.lowest(values)


def infer_classes(reports: Records) -> NDArray[np.uint8]:
    """A class for each report. All of each aircraft's reports must be here together."""
    tracks = _Tracks(reports["aircraft"])
    feet = reports["altitude_ft"]
    knots = np.where(np.isnan(feet), np.nan, reports["speed_kt"])
    above_lowest_ft = feet - tracks.lowest(feet)[tracks.index]
    airborne = tracks.count(~np.isnan(feet))

    def often(flags: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return tracks.count(flags) > LEAST_SHARE * airborne

    def mostly_fast(is_judged: NDArray[np.bool_]) -> NDArray[np.bool_]:
        judged_kt = np.where(is_judged, knots, np.nan)
        return tracks.count(judged_kt >= JET_LANDING_KT) > tracks.count(judged_kt < JET_LANDING_KT)

    lands_fast = mostly_fast(near_in_time(reports, np.isnan(feet), RUNWAY_S))
    rules = {  # the first that holds decides
        AircraftClass.NOT_TRAFFIC: _stays_on_the_surface(reports, tracks),
        AircraftClass.COMMERCIAL: often((knots >= JET_KT) | (feet >= JET_FT)) | lands_fast,
        AircraftClass.REGIONAL: often(knots >= TURBOPROP_KT),
        AircraftClass.HELICOPTER: often((knots < HOVER_KT) & (above_lowest_ft >= HOVER_FT))
        & ~often(knots > FASTEST_HELICOPTER_KT),
        AircraftClass.GENERAL_AVIATION: often(knots > FASTEST_HELICOPTER_KT)
        | often(above_lowest_ft >= AEROPLANE_CLIMB_FT),
        AircraftClass.LIGHT: often(knots >= 0),
    }
    classes = np.select(list(rules.values()), list(rules), AircraftClass.UNKNOWN)

    # Heard only on its final approach, a jet is no faster than a light aircraft in the cruise.
    seems_light = np.isin(classes, (AircraftClass.GENERAL_AVIATION, AircraftClass.LIGHT))
    is_doubtful = seems_light & (tracks.count(knots >= JET_LANDING_KT) > 0)
    approaches_fast = mostly_fast(_is_low_by_airport(reports, is_doubtful[tracks.index]))
    classes[approaches_fast] = AircraftClass.COMMERCIAL
    return classes.astype(np.uint8)[tracks.index]


def about_inference(inferred_share: float) -> list[str]:
    """The sentence that goes wherever a mix of classes does, if any of it was inferred."""
    if not inferred_share:
        return []
    which = "each class" if inferred_share > 0.995 else f"{percent(inferred_share)} of the classes"
    return [f"{NO_TYPES}, so {which} had to be inferred from speed and height."]


def _is_low_by_airport(reports: Records, is_asked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """False for the reports that are not asked about, since the search is slow."""
    is_low = np.zeros(len(reports), bool)
    if len(asked := reports.compress(is_asked)):
        airports, elevations_ft = _airline_airports()
        km, nearest = airports.nearest(places_of(asked))
        height_ft = asked["altitude_ft"] - elevations_ft[nearest]
        is_low[is_asked] = (km < APPROACH_KM) & (height_ft < APPROACH_FT)
    return is_low


@cache
def _airline_airports() -> tuple[Neighbours, NDArray[np.float64]]:
    chosen = has_airliners()
    return Neighbours(places_km(table().points[chosen])), table().elevation_ft[chosen]


def _stays_on_the_surface(reports: Records, tracks: _Tracks) -> NDArray[np.bool_]:
    """Most vehicles say that they are on the ground. This finds those that give an altitude."""
    feet = reports["altitude_ft"]
    is_slow = tracks.highest(reports["speed_kt"]) < VEHICLE_KT
    is_mostly_on_ground = tracks.count(np.isnan(feet)) > tracks.sizes / 2
    is_vehicle = is_slow & is_mostly_on_ground & (tracks.spread(feet) < HOVER_FT)

    narrowing = np.cos(np.radians(tracks.highest(reports["latitude"]) / MICRO))
    north, east = tracks.spread(reports["latitude"]), tracks.spread(reports["longitude"])
    is_still = np.hypot(north, east * narrowing) * METRES_PER_MICRODEGREE < FIXED_M
    return np.asarray(is_vehicle | (is_still & (tracks.sizes >= FIXED_REPORTS)))
