"""Estimate the traffic where a drone flies, as the mean of a smooth field, with a range."""

from collections.abc import Sequence

import numpy as np

from accounts.models import User
from airtraffic.classes import KEYS
from airtraffic.density import estimate_warnings, rough
from airtraffic.density.coverage import coverage_of
from airtraffic.density.lookup import current, elevation_model, ground_of
from airtraffic.density.point_context import Array, PointContext, context_of
from airtraffic.density.pointwise import Field, recorded_field, rough_field
from airtraffic.density.query import TrafficQuery
from airtraffic.density.reading import consistent_reads
from airtraffic.density.smoothed import MOST_HIGH_FACTOR, ClassKey, TrafficEstimate
from airtraffic.density.surroundings import Ground
from airtraffic.models import DataSet
from core.geo.regions import Points


def estimate_traffic(
    data_set: DataSet | None, query: TrafficQuery, parts: Sequence[Points], user: User | None = None
) -> TrafficEstimate:
    """The drone spends equal time at each point. Where no data says anything, the answer is rough.

    The range is the mean of each point's own, so cutting the flight up differently leaves it alone.
    """
    if not parts or not all(map(len, parts)):
        raise ValueError("Each part needs at least one point.")
    context = context_of(np.concatenate(parts), query)
    data_set, field, warnings = _field(data_set, query, context, user)
    return _summary(
        field,
        [len(part) for part in parts],
        forecast="" if field.observed_s.all() else str(rough.forecast_for(context) or ""),
        notes=list(estimate_warnings.notes(data_set, query, field)),
        warnings=[*estimate_warnings.about_place(query, context, field), *warnings],
    )


def field_at(
    data_set: DataSet | None, query: TrafficQuery, points: Points, user: User | None = None
) -> Field:
    """The traffic at each point, which need not lie in the query's region."""
    return _field(data_set, query, context_of(points, query), user)[1]


def _field(
    data_set: DataSet | None, query: TrafficQuery, context: PointContext, user: User | None
) -> tuple[DataSet | None, Field, list[str]]:
    """The data set as it was read, the field, and the warnings about the data."""
    if data_set is None:
        return None, rough_field(context, query), []
    with consistent_reads():
        data_set = current(data_set)
        coverage = coverage_of(data_set, query.place)
        if coverage.covered_share:
            ground_of(query, user)  # refuses a model that lacks the ground under the flight
        ground = Ground(elevation_model(query, user), query.elevation_ft)
        field = recorded_field(data_set, query, ground, context)
    if not field.observed_s.any():
        return data_set, field, []
    return data_set, field, list(estimate_warnings.about_data(data_set, query, coverage))


def _summary(
    field: Field, sizes: list[int], forecast: str, notes: list[str], warnings: list[str]
) -> TrafficEstimate:
    by_class = field.density_per_km2[:, None] * field.mix
    present = {key: column for column, key in enumerate(KEYS) if by_class[:, column].any()}

    def mean_for_classes(values: Array) -> dict[ClassKey, float]:
        return {
            key: float(np.average(values[:, column], weights=by_class[:, column]))
            for key, column in present.items()
        }

    low, high = (
        float(np.average(factors, weights=field.density_per_km2))
        for factors in (field.low_factor, field.high_factor)
    )
    usual_shares = mean_for_classes(field.usual_speed_share)
    is_rough = field.observed_s == 0
    return TrafficEstimate(
        parts=tuple(
            {key: mean for key, mean in zip(KEYS, rows.mean(axis=0).tolist(), strict=True) if mean}
            for rows in np.split(by_class, np.cumsum(sizes)[:-1])
        ),
        low_factor=low,
        high_factor=min(high, MOST_HIGH_FACTOR),
        speeds_m_s=mean_for_classes(field.speeds_m_s),
        measured_speeds=tuple(key for key, share in usual_shares.items() if share < 0.5),
        observed_hours=0 if is_rough.all() else float(field.observed_s[~is_rough].mean() / 3600),
        rough_share=float(is_rough.mean()),
        rough_share_of_traffic=float(np.average(is_rough, weights=field.density_per_km2)),
        forecast=forecast,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )
