"""Shielding factors from recorded tracks, which A45 begins on in section 4.3.2.4.4.

The report stops at distances, so the rest is this project's. A share of the flying is no factor
by itself: a thin strip holds little of it even if nobody avoids the strip. So the factor is the
share that was found, over the share that the strip would hold if pilots ignored the obstacle.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from accounts.models import User
from airtraffic.density.coverage import coverage_of
from airtraffic.density.lookup import current
from airtraffic.density.reading import consistent_reads
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from core.data_sets import Measurement, provenance_of
from core.errors import FieldError, InputError
from core.geo.regions import Region
from core.quantities.formatting import distance, percent
from core.quantities.units import FOOT_M, LENGTH
from geodata.models import GroundData
from geodata.terrain import ground_levels, model_covering
from riskcalc.document.faa.factor_record import FactorRecord
from riskcalc.document.ground_records import Outline
from riskcalc.engine.faa.answers import BAND_ENDS_FT
from riskcalc.engine.faa.shares import effective_count, share_interval
from riskcalc.planning.shielding import factors
from riskcalc.planning.shielding.low_flying import Pieces, pieces_in
from riskcalc.planning.shielding.obstacles import Obstacles
from riskcalc.results.frozen import Frozen

LOW_FT = 500  # above the ground, as in the report
# These are this project's own judgement.
REACH_FT = 1000  # the flying within this is what the shares are of
FEWEST_PASSES = 20
LEAST_COVERED = 0.95  # beyond the data nothing flies, which would pass for shielding
TURN_M_S2 = 3.0  # a bank of 17°
POSITION_ERROR_M = 10.0
FASTEST_M_S, STEEPEST_FT = 100, 1000  # how far outside the zone a track may be a step earlier
_FURTHEST_M = 2000  # from the obstacles, of the positions that are read


class Within(Frozen):
    """The flying that is this near beside the obstacle, and no further than this above its top."""

    distance_ft: int
    passes: int  # that were low enough, anywhere within reach
    share: float | None  # of the time of those passes at that height
    interval: tuple[float, float]  # at 95%
    even_share: float  # if it were spread evenly
    share_of_low_flying: float | None  # of all the time below 500 ft
    is_too_coarse: bool


class TrackStudy(Frozen):
    data: Measurement
    obstacles: str
    ground: str
    height_ft: float
    passes: int
    low_hours: float
    position_error_ft: float
    distances: tuple[Within, ...]
    factors: tuple[FactorRecord, ...]  # one for each shielding level
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Heights:
    obstacle_ft: float  # above the ground
    elevation_ft: float | None  # with an elevation model, for its gaps
    terrain: GroundData | None = None


def parse_heights(height: str | None, elevation: str | None) -> Heights:
    """From text with units."""
    if (obstacle_ft := _feet("height", height, 0, 1000)) is None:
        raise FieldError("height", "Give the obstacles’ height. If they differ, give the lowest.")
    return Heights(obstacle_ft, _feet("ground_elevation", elevation, -500, 9000))


def with_terrain(heights: Heights, obstacles: Obstacles, user: User | None) -> Heights:
    """Where no ground is given, the finest real elevation model that covers the obstacles."""
    if heights.terrain or heights.elevation_ft is not None:
        return heights
    return replace(heights, terrain=model_covering(obstacles.surroundings(_FURTHEST_M), user))


def study_tracks(data_set: DataSet, obstacles: Obstacles, heights: Heights) -> TrackStudy:
    zone, near = obstacles.within(REACH_FT * FOOT_M), obstacles.surroundings(REACH_FT * FOOT_M)
    with consistent_reads():
        data_set = current(data_set)
        if not (covered := coverage_of(data_set, near).covered_share):
            raise FieldError("dataset", f"“{data_set}” recorded nothing near these obstacles.")
        around = obstacles.surroundings(
            min(REACH_FT * FOOT_M + FASTEST_M_S * data_set.step_s, _FURTHEST_M)
        )
        volume, zero_ft, ground = _volume(data_set, around, heights)
        pieces = pieces_in(volume, obstacles.plane, zone, data_set.step_s)
    pieces = pieces._replace(altitudes_ft=pieces.altitudes_ft - zero_ft)
    low = pieces.where(pieces.altitudes_ft < LOW_FT)
    error_ft = position_error_m(data_set.step_s) / FOOT_M
    distances = tuple(
        _within(low, obstacles, zone.area, feet, heights.obstacle_ft, error_ft)
        for feet in BAND_ENDS_FT
    )
    data = Measurement(**provenance_of(data_set), area_km2=zone.area / 1e6, covered_share=covered)
    warnings = tuple(_warnings(data_set, data, distances, error_ft))
    source = (
        f"the tracks of {data.citation}, near the operator’s “{obstacles.name}” "
        f"({obstacles.summary}, {heights.obstacle_ft:,.0f} ft high), over ground at {ground}"
    )
    is_simulated = data.simulated or bool(heights.terrain and heights.terrain.is_simulated)
    return TrackStudy(
        data=data,
        obstacles=obstacles.summary,
        ground=ground,
        height_ft=heights.obstacle_ft,
        passes=len(np.unique(low.passes)),
        low_hours=low.steps.sum() * data_set.step_s / 3600,
        position_error_ft=error_ft,
        distances=distances,
        factors=tuple(
            _record(distances, level, covered, source[:2000], is_simulated, warnings)
            .model_copy(update={"data": data, "near": Outline.of(near)})
            .signed()
            for level in factors.LEVELS_FT
        ),
        warnings=warnings,
        notes=obstacles.notes,
    )


def position_error_m(step_s: float) -> float:
    """How far a turning aircraft strays from the straight line between two positions."""
    return max(TURN_M_S2 * step_s**2 / 8, POSITION_ERROR_M)


def _feet(field: str, text: str | None, low_m: float, high_m: float) -> float | None:
    if not (text and text.strip()):
        return None
    try:
        metres = LENGTH.parse(text).si
    except InputError as error:
        raise FieldError(field, str(error)) from None
    if not low_m <= metres <= high_m:
        raise FieldError(field, f"Enter a value from {low_m:g} m to {high_m:,g} m.")
    return metres / FOOT_M


def _volume(data_set: DataSet, around: Region, heights: Heights) -> tuple[Volume, float, str]:
    """The volume, the ground's altitude on its scale, and the ground in words."""
    top_ft = LOW_FT + STEEPEST_FT
    if heights.terrain:
        levels = ground_levels(heights.terrain, around, heights.elevation_ft)
        volume = Volume(data_set.pk, around, ceiling_ft=top_ft, ground=levels)
        return volume, 0, f"the level of {levels.description}"
    if (level_ft := heights.elevation_ft) is None:
        raise FieldError("ground_elevation", "Give the ground’s elevation: no model covers it.")
    return (
        Volume(data_set.pk, around, ceiling_ft=level_ft + top_ft),
        level_ft,
        f"{level_ft:,.0f} ft",
    )


def _within(
    low: Pieces, obstacles: Obstacles, zone_m2: float, feet: int, top_ft: float, error_ft: float
) -> Within:
    """Like heights are compared with like: a receiver that misses low flying misses it in both."""
    strip = obstacles.within(feet * FOOT_M)
    shapely.prepare(strip)
    is_as_low = low.altitudes_ft <= top_ft + feet
    by_pass = np.bincount(low.passes[is_as_low], low.steps[is_as_low]).astype(float)
    inside = float(low.steps[is_as_low & shapely.contains_xy(strip, *low.places_m.T)].sum())
    share = min(inside / by_pass.sum(), 1) if by_pass.any() else None
    return Within(
        distance_ft=feet,
        passes=int(np.count_nonzero(by_pass)),
        share=share,
        interval=share_interval(share or 0, effective_count(by_pass)),
        even_share=strip.area / zone_m2,
        share_of_low_flying=inside / low.steps.sum() if len(low.steps) else None,
        is_too_coarse=feet < error_ft,
    )


def _record(
    distances: tuple[Within, ...],
    level: factors.Level,
    covered_share: float,
    source: str,
    is_simulated: bool,
    warnings: tuple[str, ...],
) -> FactorRecord:
    def is_enough(each: Within) -> bool:
        return each.passes >= FEWEST_PASSES and covered_share >= LEAST_COVERED

    def factor_of(each: Within) -> float:
        return factors.factor_to_apply(each.interval[1] / each.even_share) if is_enough(each) else 1

    own = distances[BAND_ENDS_FT.index(level)]
    # It gets no more credit than the nearest distance that the positions are fine enough for.
    fine = next((d for d in distances if d.distance_ft >= level and not d.is_too_coarse), None)
    factor, basis = factor_of(own), factors.UPPER_END
    if fine and factor_of(fine) > factor:
        factor = factor_of(fine)
        basis = f"the same as for {fine.distance_ft} ft, as the positions are coarse"
    if not fine or factor == 1:
        factor, basis = 1, factors.NO_CREDIT
    return FactorRecord(
        method="tracks",
        source=source,
        simulated=is_simulated,
        within_ft=level,
        count=own.passes,
        estimate=(own.share or 0) / own.even_share if fine and is_enough(own) else None,
        factor=factor,
        basis=basis,
        cautions=warnings,
    )


def _warnings(
    data_set: DataSet, data: Measurement, distances: tuple[Within, ...], error_ft: float
) -> Iterator[str]:
    levels = [each for each in distances if each.distance_ft in factors.LEVELS_FT]
    if coarse := [each.distance_ft for each in levels if each.is_too_coarse]:
        yield (
            f"The positions are {data_set.step_s:,} s apart, so a track between them may be off by "
            f"{error_ft:,.0f} ft ({distance(error_ft * FOOT_M)}). That is too coarse for "
            f"{coarse[-1]} ft or less, so those get no more credit than a wider distance."
        )
    if thin := [each.distance_ft for each in levels if each.passes < FEWEST_PASSES]:
        yield (
            f"Fewer than {FEWEST_PASSES} passes were low enough, so the factor within "
            f"{thin[-1]} ft is 1. Record for longer, with a receiver that hears down to the ground."
        )
    if any(each.passes >= FEWEST_PASSES and each.interval[0] > each.even_share for each in levels):
        yield (
            "Low flying is denser at these obstacles than around them, so a traffic density for "
            "the wider area may be too low here."
        )
    if data.covered_share < LEAST_COVERED:
        yield (
            f"The data covers only {percent(data.covered_share)} of the obstacles’ surroundings, "
            "so the factor is 1. Keep to the obstacles that lie well inside it."
        )
