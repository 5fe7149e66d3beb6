"""Answer a density query."""

import math
from dataclasses import replace

from accounts.models import User
from airtraffic.classes import AircraftClass
from airtraffic.density import measurement_warnings, regional
from airtraffic.density.answer import SIMULATED, Density
from airtraffic.density.clock import chosen_steps, daily_hours
from airtraffic.density.counting import (
    Counts,
    count_passes,
    count_positions,
    highest_heard_ft,
    lowest_heard_ft,
)
from airtraffic.density.coverage import Coverage, coverage_of
from airtraffic.density.field import estimate_traffic
from airtraffic.density.interval import Passes, total_interval, unseen_pass_s
from airtraffic.density.lookup import current, ground_of
from airtraffic.density.query import TrafficQuery
from airtraffic.density.reading import consistent_reads
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.snapshots import spans
from core.data_sets import provenance_of
from geodata.terrain import GroundLevels

# With no ids, an aircraft is taken to stay in view this long, and its positions to be one pass.
UNNAMED_PASS_S = 600
_OF_THE_COVERED_PART = "the density of the part that the data covers"


def measure(data_set: DataSet, query: TrafficQuery, user: User | None = None) -> Density:
    """Measure the density. `user` is needed if the query uses their own elevation model."""
    ground = ground_of(query, user)
    with consistent_reads():
        data_set = current(data_set)
        coverage = coverage_of(data_set, query.place)
        steps = chosen_steps(coverage.observed, data_set.step_s, query)
        answer = Density(
            **provenance_of(data_set),
            area_km2=query.place.area_m2 / 1e6,
            covered_share=coverage.covered_share,
            observed_hours=spans.length(steps) * data_set.step_s / 3600
            if coverage.covered_share
            else 0,
            terrain=ground.description if ground else "",
            warnings=[SIMULATED] if data_set.is_simulated else [],
        )
        if not answer.observed_hours:
            reason = (
                measurement_warnings.NEVER_OBSERVED
                if coverage.covered_share
                else measurement_warnings.WHOLLY_OUTSIDE
            )
            return answer.model_copy(update={"warnings": [*answer.warnings, reason]})

        volume = volume_of(data_set, query, steps if query.has_time_filter else None, ground)
        volume = replace(volume, hours=daily_hours(coverage.observed, data_set.step_s, query))
        counts = count_positions(volume)
        passes = _with_unnamed_grouped(count_passes(volume, counts, data_set.step_s), data_set)
        usual = regional.usual_traffic(query)
        answer = _with_count(answer, data_set, query, usual, counts, passes)

        # Reception over a narrow region is better judged from its surroundings, as the field does.
        is_wide = query.place.breadth_m >= regional.WIDE_M
        blind_spot = None
        if is_wide:
            blind_spot = measurement_warnings.blind_spot(query, _lowest_ft(volume, counts, query))
        if not blind_spot and not counts.total:
            blind_spot = measurement_warnings.cut_off(query, highest_heard_ft(data_set), ground)
        if is_wide and passes.count >= measurement_warnings.FEWEST_PASSES and not blind_spot:
            count = _count_of(answer, query, counts, passes)
            estimate = regional.counted_estimate(data_set, volume, usual, count)
            planning = (answer.density_per_km2 or 0) * _coverage_factor(answer)
            reason = (
                "the measured density" if _coverage_factor(answer) == 1 else _OF_THE_COVERED_PART
            )
        else:
            estimate = estimate_traffic(data_set, query, [regional.points_over(query.place)], user)
            planning = estimate.density_per_km2 / query.broadcast_share
            reason = "the estimate from the region and its surroundings"
    figures = {"planning_density_per_km2": planning, "planning_reason": reason}
    answer = answer.model_copy(update={**figures, "estimate": estimate})
    return _with_warnings(answer, data_set, query, coverage, blind_spot)


def volume_of(
    data_set: DataSet, query: TrafficQuery, steps: spans.Spans | None, ground: GroundLevels | None
) -> Volume:
    floor_ft, ceiling_ft = query.band_ft
    # Pressure altitude can read below the surface, and such an aircraft is flying all the same.
    floor_ft = -math.inf if query.starts_at_surface else floor_ft
    return Volume(data_set.pk, query.place, floor_ft, ceiling_ft, steps, ground=ground)


def _lowest_ft(volume: Volume, counts: Counts, query: TrafficQuery) -> float:
    """An altitude heard that proves coverage of the band, or else the lowest ever heard here."""
    if measurement_warnings.shows_coverage(query, counts.low_ft):
        return counts.low_ft
    return lowest_heard_ft(volume, counts.low_ft)


def _with_unnamed_grouped(passes: Passes, data_set: DataSet) -> Passes:
    """Merge the passes of positions with no aircraft id, each of which was counted as one."""
    unnamed_share = data_set.unnamed_count / max(data_set.position_count, 1)
    steps_each = 1 + unnamed_share * max(UNNAMED_PASS_S / data_set.step_s - 1, 0)
    if steps_each == 1 or not passes.count:
        return passes
    squares = min(passes.sum_of_squares * steps_each, passes.total**2)
    count = math.ceil(passes.count / steps_each)
    return replace(passes, count=count, sum_of_squares=squares, is_estimated=True)


def _coverage_factor(answer: Density) -> float:
    """The part outside the data is taken to be as busy as the part inside."""
    return (
        1 / answer.covered_share if answer.covered_share < measurement_warnings.FULLY_COVERED else 1
    )


def _with_count(
    answer: Density,
    data_set: DataSet,
    query: TrafficQuery,
    usual: regional.Usual,
    counts: Counts,
    passes: Passes,
) -> Density:
    """Density = positions ÷ (observed steps × area × broadcast share). This project's own."""
    steps = answer.observed_hours * 3600 / data_set.step_s
    per_position = 1 / (steps * answer.area_km2 * query.broadcast_share)
    density = counts.total * per_position
    low, high = total_interval(passes, unseen_pass_s(query.place.diagonal_m) / data_set.step_s)
    known = regional.by_key(regional.known_classes(counts.by_class, usual))
    by_class = [*known.items(), ("unknown", counts.by_class[AircraftClass.UNKNOWN])]
    figures = {
        "positions": counts.total,
        "passes": passes.count,
        "passes_estimated": passes.is_estimated,
        "mean_aircraft": density * answer.area_km2,
        "density_per_km2": density,
        "density_interval": (low * per_position, high * per_position * _coverage_factor(answer)),
        "by_class": {key: positions * per_position for key, positions in by_class},
    }
    return answer.model_copy(update=figures)


def _count_of(
    answer: Density, query: TrafficQuery, counts: Counts, passes: Passes
) -> regional.Count:
    low, high = answer.density_interval
    assert answer.density_per_km2
    assert high
    covered = answer.density_per_km2 * _coverage_factor(answer)
    factors = low / covered, high / covered
    return regional.Count(
        counts, passes, covered * query.broadcast_share, factors, answer.observed_hours
    )


def _with_warnings(
    answer: Density,
    data_set: DataSet,
    query: TrafficQuery,
    coverage: Coverage,
    blind_spot: str | None,
) -> Density:
    assert answer.estimate
    busier = measurement_warnings.busier_than_estimated(
        answer.density_interval[0], answer.planning_density_per_km2 or 0
    )
    understating = [
        *measurement_warnings.about_coverage(coverage),
        *measurement_warnings.about_time(coverage.observed, data_set.step_s, query),
        *filter(None, [blind_spot, measurement_warnings.uneven_ground(query), busier]),
    ]
    if not blind_spot:
        # The estimate repeats some of these with a remedy added, and those are left out.
        understating += [
            each for each in answer.estimate.warnings if not each.startswith(tuple(understating))
        ]
    warnings = [*answer.warnings, *understating, *measurement_warnings.about_passes(answer.passes)]
    return answer.model_copy(update={"may_understate": bool(understating), "warnings": warnings})
