"""A rough density of the traffic that broadcasts, from the airfields around and their size.

The background is that of two days near Monterey Bay, scaled by how much flying there is around.
So it gives no more than the order of magnitude.
"""

from functools import lru_cache

import numpy as np

from airtraffic.density import airfield_paths
from airtraffic.density.airfield_operations import operations_a_year
from airtraffic.density.point_context import Array, PointContext
from airtraffic.density.query import TrafficQuery
from airtraffic.density.usual import LIGHT, usual_mix
from geodata.airports.neighbours import every_airfield
from geodata.forecast.models import Forecast
from geodata.forecast.stored import site_forecast

RANGE_FACTOR = 20  # each way
AROUND_KM = 100
_YEAR_S = 365 * 86_400
_POINTS_AT_ONCE = 1000
_BROADCAST_SHARES = np.array([0.5, 0.5, 1, 1])  # for each class
# Aircraft per km² below a height above the ground, over all hours, away from Monterey's airfields.
_LOW_FT, _LOW_PER_KM2 = (0, 400, 1100), (0, 1e-5, 2e-5)
_MONTEREY_OPERATIONS_PER_KM2 = 10  # of light aircraft in a year, within AROUND_KM
# What is added above that, anywhere: Monterey's mean to 14,000 ft, and as much again above it.
_HIGH_FT, _HIGH_PER_KM2 = (1100, 14_000, 45_000, 130_000), (0, 3e-4, 6e-4, 6.1e-4)
_DAYTIME = range(7, 19)
# Against the mean of all hours. Monterey's nights were quieter still, but it has few night flights.
_BY_DAY = np.array([1.8, 1.8, 1.4, 1.4])
_BY_NIGHT = 2 - _BY_DAY
_LEAST_SHARE = 1e-3  # of jets, below which they are only the tail of a curve


def rough_densities_per_km2(context: PointContext, query: TrafficQuery) -> Array:
    """A row for each point, and a column for each of `classes.KEYS`."""
    rates = _rates(forecast_for(context))
    batches = np.arange(len(context.points)) // _POINTS_AT_ONCE
    densities = np.concatenate(
        [_over_all_hours(context.only(batches == each), *rates) for each in range(batches[-1] + 1)]
    )
    return densities * _in_hours(query)


def countryside_per_km2(context: PointContext, query: TrafficQuery) -> Array:
    """The background of a region as busy as Monterey's."""
    return np.asarray(_background(context, np.ones(len(context.points))) @ _in_hours(query))


def forecast_for(context: PointContext) -> Forecast | None:
    """The site's forecast, if any point has an airport of it around."""
    return site_forecast() if (context.us_airport_km < AROUND_KM).any() else None


@lru_cache(maxsize=2)
def _rates(forecast: Forecast | None) -> tuple[Array, Array]:
    """Each airfield's operations: a second by class, that broadcast; and light ones a year."""
    per_s = operations_a_year(forecast) * _BROADCAST_SHARES / _YEAR_S
    return per_s, (per_s / _BROADCAST_SHARES)[:, LIGHT].sum(axis=1) * _YEAR_S


def _over_all_hours(context: PointContext, per_s: Array, light_a_year: Array) -> Array:
    fields = every_airfield().within(context.points, AROUND_KM)
    weights = light_a_year[fields.row] * airfield_paths.disc(fields.km, AROUND_KM)
    per_km2 = np.bincount(fields.point, weights, len(context.points))
    # The root, as the lists miss most where they hold least. With no airfield at all, the top of
    # the range is still Monterey's countryside.
    scale = np.sqrt(per_km2 / _MONTEREY_OPERATIONS_PER_KM2 + 1 / RANGE_FACTOR**2)
    at_fields = airfield_paths.densities_per_km2(context, fields, per_s)
    densities = _background(context, scale) + at_fields
    is_tail = densities < _LEAST_SHARE * densities.sum(axis=1, keepdims=True)
    is_tail[:, LIGHT] = False
    return np.where(is_tail, 0, densities)


def _background(context: PointContext, scale: Array) -> Array:
    def below(height_ft: Array) -> Array:
        low = np.interp(height_ft, _LOW_FT, _LOW_PER_KM2)
        return np.asarray(scale * low + np.interp(height_ft, _HIGH_FT, _HIGH_PER_KM2))

    return np.asarray(
        (below(context.top_ft) - below(context.bottom_ft))[:, None] * usual_mix(context)
    )


def _in_hours(query: TrafficQuery) -> Array:
    hours = [hour for hour in range(24) if query.takes_hour(hour)]
    return np.asarray(np.mean([_BY_DAY if h in _DAYTIME else _BY_NIGHT for h in hours], axis=0))
