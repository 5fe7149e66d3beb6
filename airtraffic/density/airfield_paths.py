"""Where aircraft fly on their way to and from airfields. The model is this project's own.

n aircraft a second at a speed v stand n / v to the kilometre along their way. That is spread
sideways, about a runway's line or round the compass, and upward, about a steady climb or descent.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from airtraffic.density.point_context import Array, PointContext
from core.quantities.units import FOOT_M
from geodata.airports import table
from geodata.airports.columns import places_km
from geodata.airports.neighbours import Neighbours, Pairs


@dataclass(frozen=True)
class Way:
    speed_m_s: float
    start_m: float  # the median height over the runway or the pad
    gradient: float
    level_m: float  # at which it levels off
    reach_km: float  # by which its aircraft have faded into the background
    spread: float = 0  # sideways from a runway's line, in km for each km

    def per_km(self, km: Array, pairs: Pairs, context: PointContext) -> Array:
        """Aircraft in the band for each km of the way, at one operation a second."""
        median_m = np.minimum(self.start_m + self.gradient * km * 1000, self.level_m)
        return _in_band(median_m, pairs, context) * fade(km, self.reach_km) * 1000 / self.speed_m_s


JET_ARRIVAL = Way(72, 15, math.tan(math.radians(3)), 1200, 30, spread=0.06)
JET_DEPARTURE = Way(85, 80, 0.12, 3000, 20, spread=0.2)
JET_OFF_THE_LINE = Way(80, 60, 0.08, 1200, 12)  # visual approaches, go-arounds and early turns
LIGHT_ON_THE_LINE = Way(36, 20, 0.08, 600, 6, spread=0.25)
LIGHT_IN_TRANSIT = Way(45, 20, 0.08, 600, 20)
HELICOPTER = Way(35, 30, 0.12, 220, 15)
_OFF_THE_LINE_SHARE = 0.1
_CIRCUIT_S, _CIRCUIT_M, _CIRCUIT_KM = 40, 270, 4  # for each operation; its height; its reach
# Standard deviations across a runway: one that was surveyed, and one laid by its number.
_SURVEYED_KM, _UNSURVEYED_KM = 0.2, 0.4
_FIELD_KM = 0.3  # how far from a field's listed position its aircraft start
_UNPAVED_USE = 0.2


def densities_per_km2(context: PointContext, fields: Pairs, per_s: Array) -> Array:
    """A row for each point, from the fields near it. `per_s` has each field's rate by class."""
    helicopters, light, *jets = per_s.T
    has_runways = np.diff(table().first_runway) > 0
    fields = fields.only(fields.km < JET_ARRIVAL.reach_km)
    runways = _runways().near.within(context.points, JET_ARRIVAL.reach_km + _runways().most_half_km)
    runway_rows = table().runway_rows

    def total(pairs: Pairs, values: Array) -> Array:
        return np.bincount(pairs.point, values, len(context.points)).astype(float)

    def round_fields(way: Way, rates: Array, among: Pairs = fields) -> Array:
        near = among.only((among.km < way.reach_km) & (rates[among.row] > 0))
        return total(near, rates[near.row] * _round_the_compass(way, near, context))

    def on_lines(way: Way, rates: Array) -> Array:
        """A field with no known runway sends them every way."""
        reach_km = way.reach_km + _runways().most_half_km
        near = runways.only((runways.km < reach_km) & (rates[runway_rows[runways.row]] > 0))
        along = total(near, rates[runway_rows[near.row]] * _along_runways(way, near, context))
        return along + round_fields(way, rates, fields.only(~has_runways[fields.row]))

    near = fields.only((fields.km < LIGHT_IN_TRANSIT.reach_km) & (light[fields.row] > 0))
    has_turned_off = 1 - fade(near.km, LIGHT_ON_THE_LINE.reach_km)
    in_transit = has_turned_off * _round_the_compass(LIGHT_IN_TRANSIT, near, context)
    circuits = _CIRCUIT_S * disc(near.km, _CIRCUIT_KM) * _in_band(_CIRCUIT_M, near, context)
    on_line_share = (1 - _OFF_THE_LINE_SHARE) / 2
    return np.column_stack(
        [
            round_fields(HELICOPTER, helicopters),
            on_lines(LIGHT_ON_THE_LINE, light)
            + total(near, light[near.row] * (in_transit + circuits)),
            *(
                on_line_share * (on_lines(JET_ARRIVAL, rates) + on_lines(JET_DEPARTURE, rates))
                + _OFF_THE_LINE_SHARE * round_fields(JET_OFF_THE_LINE, rates)
                for rates in jets
            ),
        ]
    )


def fade(km: Array, reach_km: float) -> Array:
    """From 1 down to 0 at the reach, smoothly."""
    return np.asarray(np.maximum(1 - (km / reach_km) ** 2, 0) ** 2)


def disc(km: Array, reach_km: float) -> Array:
    """`fade` per km², so that it adds up to 1 over the plane."""
    return fade(km, reach_km) * 3 / (math.pi * reach_km**2)


def _in_band(median_m: Array | float, pairs: Pairs, context: PointContext) -> Array:
    """Heights are log-logistic: eight in ten lie within a factor of 1.7 of the median."""

    def below(height_ft: Array) -> Array:
        odds = np.square(np.square(height_ft[pairs.point] * FOOT_M / median_m))
        return np.asarray(odds / (1 + odds))

    return below(context.top_ft) - below(context.bottom_ft)


def _round_the_compass(way: Way, fields: Pairs, context: PointContext) -> Array:
    circle_km = 2 * math.pi * np.hypot(fields.km, _FIELD_KM)
    return np.asarray(way.per_km(fields.km, fields, context) / circle_km)


def _along_runways(way: Way, pairs: Pairs, context: PointContext) -> Array:
    """Half of a runway's operations use each end, as the wind is not known."""
    runways, rows = _runways(), pairs.row
    offsets_km = places_km(context.points)[pairs.point] - runways.middles_km[rows]
    along_km = np.abs(np.einsum("ij,ij->i", offsets_km, runways.axes[rows]))
    beyond_km = np.maximum(along_km - runways.half_km[rows], 0)
    sigma_km = runways.sigma_km[rows] + way.spread * beyond_km
    across = np.exp((along_km**2 - pairs.km**2) / (2 * sigma_km**2))
    across /= sigma_km * math.sqrt(2 * math.pi)
    return np.asarray(runways.shares[rows] / 2 * way.per_km(beyond_km, pairs, context) * across)


class _Runways:
    def __init__(self) -> None:
        listed = table()
        one, other = (places_km(listed.runway_ends[:, end]) for end in (0, 1))
        self.middles_km, self.half_km = (one + other) / 2, listed.runway_lengths_km / 2
        self.axes = (other - one) / listed.runway_lengths_km[:, None]
        self.most_half_km = float(self.half_km.max())
        self.sigma_km = np.where(listed.runway_is_surveyed, _SURVEYED_KM, _UNSURVEYED_KM)
        use = self.half_km**2 * np.where(listed.runway_is_paved, 1, _UNPAVED_USE)
        self.shares = use / np.bincount(listed.runway_rows, use)[listed.runway_rows]
        self.near = Neighbours(self.middles_km)


_runways = cache(_Runways)
