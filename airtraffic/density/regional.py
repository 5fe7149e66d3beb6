"""The estimate for a drone that may be anywhere in a region.

It is the mean of the smooth field. A wide region with many passes has nothing to borrow, and holds
more detail than a few hundred points would find, so there the count itself is the estimate.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from airtraffic.classes import KEYS, KNOWN, AircraftClass
from airtraffic.density import estimate_warnings
from airtraffic.density.counting import Counts
from airtraffic.density.interval import Z_975, Passes
from airtraffic.density.point_context import Array, context_of
from airtraffic.density.pointwise import altitude_error_ft, rough_field
from airtraffic.density.query import TrafficQuery
from airtraffic.density.smoothed import ClassKey, TrafficEstimate
from airtraffic.density.speeds import ground_speeds_m_s, speeds_by_class
from airtraffic.density.surroundings import read_sample
from airtraffic.density.usual import LIGHT
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.motion import about_inference
from airtraffic.records import ALTITUDE_UNIT_FT, Records, places_of
from airtraffic.snapshots import spans
from core.geo.regions import Points, Region, within_180

WIDE_M = 10_000
_FEWEST_POINTS, _MOST_POINTS, _M2_PER_POINT = 25, 800, 10_000
_POINTS_FOR_USUAL = 200
_MOST_TRIED_POINTS = 1_000_000
_PLASTIC_NUMBER = 1.324717957244746
_MOST_SAMPLED_POSITIONS = 60_000
_Z_95 = 1.645
# The weights of the usual mix and speeds as priors, in passes and in seconds of observation.
_USUAL_MIX_PASSES, _USUAL_SPEED_S = 2, 120


class Usual(NamedTuple):
    """The usual mix and speeds, with a value for each of `classes.KEYS`."""

    mix: Array
    speeds_m_s: Array


def points_over(region: Region) -> Points:
    """Evenly spread points. They are quasi-random, as a grid could miss a narrow corridor."""
    box = region.bounds
    wanted = np.clip(region.area_m2 / _M2_PER_POINT, _FEWEST_POINTS, _MOST_POINTS)
    tried = min(math.ceil(wanted * box.shape.area / region.shape.area), _MOST_TRIED_POINTS)
    shares = (0.5 + np.arange(tried)[:, None] / _PLASTIC_NUMBER ** np.array([1, 2])) % 1
    points = shares * (box.width_deg, box.north - box.south) + (box.west, box.south)
    points[:, 0] = within_180(points[:, 0])
    inside: Points = points[shapely.intersects_xy(region.shape, *points.T)]
    return inside if len(inside) else shapely.get_coordinates(region.shape.point_on_surface())


def usual_traffic(query: TrafficQuery) -> Usual:
    field = rough_field(context_of(points_over(query.place)[:_POINTS_FOR_USUAL], query), query)
    mix, speeds_m_s = (
        np.average(values, axis=0, weights=field.density_per_km2)
        for values in (field.mix, field.speeds_m_s)
    )
    return Usual(mix, speeds_m_s)


def by_key(values: Array) -> dict[ClassKey, float]:
    return dict(zip(KEYS, values.tolist(), strict=True))


def known_classes(counts: Counter[AircraftClass], usual: Usual) -> Array:
    """Light aircraft that were stored as one class are split by the usual mix."""
    known = np.array([counts[kind] for kind in KNOWN], float)
    known[LIGHT] += counts[AircraftClass.LIGHT] * usual.mix[LIGHT] / usual.mix[LIGHT].sum()
    return known


class Count(NamedTuple):
    """What was seen in a region."""

    positions: Counts
    passes: Passes
    density_per_km2: float  # of the part that the data covers, and of aircraft that broadcast
    interval_factors: tuple[float, float]  # 95%
    observed_hours: float


def counted_estimate(
    data_set: DataSet, volume: Volume, usual: Usual, count: Count
) -> TrafficEstimate:
    """The estimate from a count alone.

    Its range adds the errors of sampling and of altitude in quadrature, on a scale of logarithms.
    The method is this project's own.
    """
    known = known_classes(count.positions.by_class, usual)
    mix = _USUAL_MIX_PASSES * usual.mix + known * count.passes.count / count.positions.total
    mix /= mix.sum()

    error_ft = altitude_error_ft(data_set)
    positions, heights_ft = _sample_of(volume, error_ft)
    in_band, *shifted_bands = (
        (heights_ft >= volume.floor_ft + shift_ft) & (heights_ft < volume.ceiling_ft + shift_ft)
        for shift_ft in (0, -error_ft, error_ft)
    )
    speeds_m_s, is_measured = _speeds(positions.compress(in_band), data_set.step_s, usual, mix)
    shifted = [1, *((band.sum() + 1) / (in_band.sum() + 1) for band in shifted_bands)]
    below, above = (
        math.hypot(math.log(by_chance) * _Z_95 / Z_975, math.log(by_altitude))
        for by_chance, by_altitude in zip(
            np.maximum(count.interval_factors, 1e-3), (min(shifted), max(shifted)), strict=True
        )
    )
    part = {key: share * count.density_per_km2 for key, share in by_key(mix).items() if share}
    return TrafficEstimate(
        parts=(part,),
        low_factor=math.exp(-below),
        high_factor=math.exp(above),
        speeds_m_s={key: by_key(speeds_m_s)[key] for key in part},
        measured_speeds=tuple(key for key in part if is_measured[KEYS.index(key)]),
        observed_hours=count.observed_hours,
        notes=(
            estimate_warnings.about_altitudes(data_set),
            *about_inference(data_set.inferred_share),
        ),
    )


def _sample_of(volume: Volume, margin_ft: float) -> tuple[Records, Array]:
    """Positions in the volume or just above or below it, with their heights."""
    floor_ft, ceiling_ft = volume.floor_ft - margin_ft, volume.ceiling_ft + margin_ft
    deeper = replace(volume, floor_ft=floor_ft, ceiling_ft=ceiling_ft)
    positions, _ = read_sample(deeper, _MOST_SAMPLED_POSITIONS)
    is_kept = np.asarray(shapely.intersects_xy(volume.region.shape, *places_of(positions).T))
    if volume.steps is not None:
        is_kept &= spans.contains(volume.steps, positions["step"])
    positions = positions.compress(is_kept)
    ground_ft = volume.ground.feet_at(places_of(positions)) if volume.ground else 0.0
    return positions, positions["altitude"] * float(ALTITUDE_UNIT_FT) - ground_ft


def _speeds(positions: Records, step_s: int, usual: Usual, mix: Array) -> tuple[Array, list[bool]]:
    """Each class's mean, and whether it rests mostly on what was seen."""
    speeds_m_s, weight = ground_speeds_m_s(positions, step_s), _USUAL_SPEED_S / step_s

    def mean_of(kind: AircraftClass, prior_m_s: float) -> tuple[float, bool]:
        seen = speeds_m_s[np.isfinite(speeds_m_s) & (positions["aircraft_class"] == kind)]
        total_m_s = np.sort(seen).sum()  # so that the order of the blocks cannot move a last digit
        return (weight * prior_m_s + total_m_s) / (weight + len(seen)), len(seen) > weight

    unknown_m_s, has_unknown = mean_of(AircraftClass.UNKNOWN, float(usual.speeds_m_s @ mix))
    priors = speeds_by_class(usual.speeds_m_s, mix, np.array(unknown_m_s))
    means, has_own = zip(*map(mean_of, KNOWN, priors), strict=True)
    return np.array(means), [has_unknown or each for each in has_own]
