"""The traffic at each of some points. What one point gets never depends on the others.

The method and its factors are this project's own.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from airtraffic.classes import KEYS, KNOWN, AircraftClass
from airtraffic.density import borrowing, reception, rough
from airtraffic.density.counting import highest_heard_ft
from airtraffic.density.discs import Discs, integrals, samples_round
from airtraffic.density.exposure import Exposure
from airtraffic.density.point_context import Array, Flags, PointContext
from airtraffic.density.query import TrafficQuery
from airtraffic.density.speeds import ground_speeds_m_s, speeds_by_class
from airtraffic.density.surroundings import Ground, Surroundings, read_surroundings
from airtraffic.density.usual import usual_speeds_m_s
from airtraffic.models import DataSet
from airtraffic.snapshots import spans

# How far an altitude may be out, as a pressure altitude and once corrected.
UNCORRECTED_FT, CORRECTED_FT = 300, 100
# Factors each way for days unlike those recorded, and more where hills are left out as well.
OTHER_DAYS_FACTOR, WITH_HILLS_FACTOR = 1.75, 2
BESIDE_AIRFIELD_KM = 4
_UNSAMPLED_RELIEF_FT = 1500


@dataclass(frozen=True)
class Field:
    """Each array has a row for each point, and some have a column for each class."""

    density_per_km2: Array
    low_factor: Array
    high_factor: Array
    mix: Array
    speeds_m_s: Array
    usual_speed_share: Array
    observed_s: Array  # 0 where the estimate is rough
    lowest_heard_ft: Array  # above the ground; NaN unless that is too high to show reception

    def overlaid(self, is_chosen: Flags, other: "Field") -> "Field":
        """A copy with the chosen points' rows replaced by those of `other`."""
        arrays = {name: values.copy() for name, values in vars(self).items()}
        for name, values in arrays.items():
            values[is_chosen] = getattr(other, name)
        return Field(**arrays)

    def only(self, is_chosen: Flags) -> "Field":
        return Field(*(values[is_chosen] for values in vars(self).values()))


def rough_field(context: PointContext, query: TrafficQuery) -> Field:
    count, by_class = len(context.points), rough.rough_densities_per_km2(context, query)
    density = by_class.sum(axis=1)
    return Field(
        density_per_km2=density,
        low_factor=np.full(count, 1 / rough.RANGE_FACTOR),
        high_factor=np.full(count, float(rough.RANGE_FACTOR)),
        mix=by_class / density[:, None],
        speeds_m_s=usual_speeds_m_s(context),
        usual_speed_share=np.ones((count, len(KEYS))),
        observed_s=np.zeros(count),
        lowest_heard_ft=np.full(count, np.nan),
    )


def altitude_error_ft(data_set: DataSet) -> float:
    corrected_share = min(data_set.corrected_count / max(data_set.position_count, 1), 1)
    return UNCORRECTED_FT + corrected_share * (CORRECTED_FT - UNCORRECTED_FT)


def recorded_field(
    data_set: DataSet, query: TrafficQuery, ground: Ground, context: PointContext
) -> Field:
    """The field from recorded traffic, with the rough estimate at points never observed."""
    field, exposure = rough_field(context, query), Exposure(data_set, query)
    observed_s = exposure.seconds_at(context.points)
    if not (is_observed := observed_s > 0).any():
        return field
    survey = _Survey(data_set, query, ground, exposure, context.only(is_observed))
    prior = field.only(is_observed)
    return field.overlaid(is_observed, survey.field(prior, observed_s[is_observed]))


class _Sightings:
    """Positions round some points, counted in crossings of each disc."""

    def __init__(self, around: Surroundings, discs: Discs, steps: spans.Spans, step_s: int) -> None:
        self.around, self.discs = around, discs
        self._is_in_time = spans.contains(steps, around.positions["step"])
        self._step_s, self._crossing_s = step_s, borrowing.crossing_s(step_s)

    def crossings(self, weights: Array | Flags) -> Array:
        in_time = np.where(self._is_in_time, weights, 0)
        return self.discs.sum(in_time) * self._step_s / self._crossing_s

    def density(self, prior: Array, holds: Flags, observed_km2_s: Array) -> tuple[Array, Array]:
        """The density and its upper bound. Sampling 1 aircraft in n counts as 1/n of the time."""
        seen = self.crossings(holds), observed_km2_s / self.around.sample / self._crossing_s
        return borrowing.borrowed_density(prior, *seen), borrowing.borrowed_top(prior, *seen)


class _Survey:
    """What a data set holds round the points that it covers."""

    def __init__(
        self,
        data_set: DataSet,
        query: TrafficQuery,
        ground: Ground,
        exposure: Exposure,
        context: PointContext,
    ) -> None:
        self._data_set, self._query, self._ground = data_set, query, ground
        self._context, self._steps = context, exposure.steps
        samples = samples_round(context.points)
        ground_ft = ground.feet_at(samples)
        # Heights over unknown ground are unknown, so neither its traffic nor its area counts.
        is_known = np.isfinite(ground_ft)
        self._observed_km2_s = integrals(np.where(is_known, exposure.seconds_at(samples), 0))
        self._relief_ft = (0.0, 0.0)
        if ground.model and is_known.any():
            self._relief_ft = (
                np.nanmin(ground_ft) - _UNSAMPLED_RELIEF_FT,
                np.nanmax(ground_ft) + _UNSAMPLED_RELIEF_FT,
            )
        floor_ft, self._ceiling_ft = query.band_ft
        # Pressure altitude can read below the surface, and such an aircraft is flying all the same.
        self._floor_ft = -math.inf if query.starts_at_surface else floor_ft

    def field(self, prior: Field, observed_s: Array) -> Field:
        error_ft = altitude_error_ft(self._data_set)
        seen = self._read(self._context, self._floor_ft - error_ft, self._ceiling_ft + error_ft)
        heights_ft = seen.around.heights_ft
        if not (heights_ft >= self._floor_ft).any() and self._is_above_the_data():
            return prior
        bands = [
            (heights_ft >= self._floor_ft + shift) & (heights_ft < self._ceiling_ft + shift)
            for shift in (0, -error_ft, error_ft)
        ]
        start = self._start(prior, self._context)
        found = [seen.density(start, band, self._observed_km2_s) for band in bands]
        densities, tops = np.array(found).swapaxes(0, 1)
        in_band, density = bands[0], densities[0]
        unrecorded = OTHER_DAYS_FACTOR if self._ground.model else WITH_HILLS_FACTOR
        # If the band is underground, it was probably meant to be above the ground.
        at_least = np.where(self._context.ground_ft >= self._ceiling_ft, prior.density_per_km2, 0)
        mix = self._mix(seen, in_band, prior)
        speeds_m_s, usual_speed_share = self._speeds(seen, in_band, prior.speeds_m_s, mix)
        field = replace(
            prior,
            density_per_km2=np.maximum(density, at_least),
            # On a scale of logarithms, the bottom lies as far below as the top lies above.
            low_factor=(densities**2 / tops).min(axis=0) / density / unrecorded,
            high_factor=tops.max(axis=0) / density * unrecorded,
            mix=mix,
            speeds_m_s=speeds_m_s,
            usual_speed_share=usual_speed_share,
            observed_s=observed_s,
        )
        low_level_ft = reception.low_level_ft(self._context)
        lacks_reception = ~reception.is_heard_nearby(seen.discs, seen.around, low_level_ft)
        if not lacks_reception.any():
            return field
        return field.overlaid(
            lacks_reception, self._allowing_for_reception(field, prior, lacks_reception)
        )

    def _start(self, prior: Field, context: PointContext) -> Array:
        """A prior near zero would outweigh what was seen, so a remote place starts no lower."""
        return np.maximum(prior.density_per_km2, rough.countryside_per_km2(context, self._query))

    def _read(self, context: PointContext, floor_ft: float, ceiling_ft: float) -> _Sightings:
        altitudes_ft = floor_ft + self._relief_ft[0], ceiling_ft + self._relief_ft[1]
        around = read_surroundings(self._data_set, context.points, self._ground, altitudes_ft)
        if self._ground.model:  # most of what the hills' margin brought in is far above the band
            around = around.below(max(ceiling_ft, reception.low_level_ft(context).max()))
        discs = Discs(context.points, around.positions)
        return _Sightings(around, discs, self._steps, self._data_set.step_s)

    def _is_above_the_data(self) -> bool:
        """Some recordings are cut off at an altitude."""
        return highest_heard_ft(self._data_set) < self._floor_ft + self._relief_ft[0]

    def _mix(self, seen: _Sightings, in_band: Flags, prior: Field) -> Array:
        """Aircraft of unknown class are left out, which shares them out by the mix of the rest."""
        classes = seen.around.positions["aircraft_class"]
        known = np.stack([seen.crossings(in_band & (classes == kind)) for kind in KNOWN], axis=-1)
        unsplit = seen.crossings(in_band & (classes == AircraftClass.LIGHT))
        return borrowing.borrowed_mix(prior.mix, known, unsplit, self._context.jet_reach_km)

    def _speeds(
        self, seen: _Sightings, in_band: Flags, usual_m_s: Array, mix: Array
    ) -> tuple[Array, Array]:
        positions = seen.around.positions
        speeds_m_s = ground_speeds_m_s(positions, self._data_set.step_s)

        def mean_of(kind: AircraftClass, prior: Array) -> tuple[Array, Array]:
            counts = in_band & (positions["aircraft_class"] == kind) & np.isfinite(speeds_m_s)
            totals = seen.crossings(np.where(counts, speeds_m_s, 0))
            return borrowing.borrowed_mean(prior, seen.crossings(counts), totals)

        unknown_m_s, usual_share = mean_of(AircraftClass.UNKNOWN, (usual_m_s * mix).sum(axis=1))
        priors = speeds_by_class(usual_m_s, mix, unknown_m_s)
        means, prior_shares = zip(*map(mean_of, KNOWN, priors.T), strict=True)
        return np.column_stack(means), np.column_stack(prior_shares) * usual_share[:, None]

    def _allowing_for_reception(self, field: Field, prior: Field, is_chosen: Flags) -> Field:
        """For the chosen points, fill the unheard part of the band from the lowest layer heard."""
        context = self._context.only(is_chosen)
        field, prior = field.only(is_chosen), prior.only(is_chosen)
        seen = self._read(context, -math.inf, math.inf)
        depth_ft = context.top_ft - context.bottom_ft
        lowest_ft, per_ft = np.full(len(depth_ft), np.nan), np.zeros(len(depth_ft))
        layer_prior = self._start(prior, context) * reception.LAYER_DEPTH_FT / depth_ft
        for layer in reception.lowest_layers(seen.discs, seen.around):
            density, _ = seen.density(layer_prior, layer.holds, self._observed_km2_s[:, is_chosen])
            lowest_ft[layer.is_lowest] = layer.floor_ft
            per_ft[layer.is_lowest] = density[layer.is_lowest] / reception.LAYER_DEPTH_FT

        is_unheard = lowest_ft >= reception.low_level_ft(context)
        above_ground_ft = np.where(is_unheard, lowest_ft - context.ground_ft, np.nan)
        unheard_ft = np.minimum(above_ground_ft, context.top_ft) - context.bottom_ft
        density = field.density_per_km2 + np.where(is_unheard, per_ft * unheard_ft, 0)
        # Traffic at an airfield lies below the layer that is heard.
        is_at_field = is_unheard & (context.airfield_km < BESIDE_AIRFIELD_KM)
        density = np.where(is_at_field, np.maximum(density, prior.density_per_km2), density)
        # Another layer is no better a guide than the rough estimate, and has a range as wide.
        unheard_factor = np.maximum(
            prior.high_factor, field.high_factor * field.density_per_km2 / density
        )
        filled = replace(
            field,
            density_per_km2=density,
            low_factor=np.where(is_unheard, prior.low_factor, field.low_factor),
            high_factor=np.where(is_unheard, unheard_factor, field.high_factor),
            lowest_heard_ft=above_ground_ft,
        )
        is_silent = np.isnan(lowest_ft)
        return filled.overlaid(is_silent, prior.only(is_silent))
