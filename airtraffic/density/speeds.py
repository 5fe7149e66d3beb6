"""Ground speeds, from the distance between an aircraft's consecutive positions."""

import numpy as np

from airtraffic.density.discs import km_per_degree_east
from airtraffic.density.point_context import KM_PER_DEGREE, Array
from airtraffic.records import MICRO, Records, identities
from core.geo.regions import within_180

LONGEST_STEP_S = 60  # over a longer one, turns would hide much of the distance
FASTEST_M_S = 400


def ground_speeds_m_s(positions: Records, step_s: int) -> Array:
    """For each position, or NaN if its aircraft has none at the next step."""
    speeds = np.full(len(positions), np.nan)
    if step_s > LONGEST_STEP_S:
        return speeds
    keys = identities(positions)
    order = np.argsort(keys)
    latitude, longitude = (positions[name][order] / MICRO for name in ("latitude", "longitude"))
    east_km = within_180(np.diff(longitude)) * km_per_degree_east(latitude[1:])
    found = np.hypot(east_km, np.diff(latitude) * KM_PER_DEGREE) * 1000 / step_s
    # An unnamed aircraft is known only by its place, so it would seem to stand still.
    is_link = (np.diff(keys[order]) == 1) & (found <= FASTEST_M_S) & (keys[order][1:] > 0)
    speeds[order[:-1][is_link]] = found[is_link]
    return speeds


def speeds_by_class(usual_m_s: Array, mix: Array, mean_m_s: Array) -> Array:
    """The usual speeds, scaled so that aircraft of unknown class in this mix have their mean."""
    scale = mean_m_s / (usual_m_s * mix).sum(axis=-1)
    return np.asarray(np.minimum(usual_m_s * scale[..., None], FASTEST_M_S))
