"""How high each piece of a flight is above the sea and the ground, as far as that is known."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.data_sets import named
from core.geo.geodesy import LocalPlane
from core.geo.regions import within_180
from geodata.airspace.ground_level import suggested_ground
from geodata.airspace.limits import Span
from geodata.airspace.volumes import Volume
from geodata.models import GroundData
from geodata.terrain import elevations_m
from riskcalc.document.area import Area
from riskcalc.planning.zones.pieces import Pieces

_MODEL_ERROR_M = 15  # this project's own allowance
_HIGHEST_HILL_M = 2000  # above the highest ground that airfields suggest
_MOST_SUGGESTIONS = 16


@dataclass(frozen=True, eq=False)
class Heights:
    band: Span
    ground: Span
    source: str  # of the ground's level, as a sentence
    # A mission's heights may be above its launch, which lies this much above the ground here.
    launch_m: Any
    is_suggested: bool

    def may_be_in(self, volume: Volume) -> Any:
        return np.logical_or(*(volume.may_hold(band, self.ground) for band in self._bands))

    def is_in(self, volume: Volume) -> Any:
        return np.logical_and(*(volume.surely_holds(band, self.ground) for band in self._bands))

    def hill_to_reach_m(self, volume: Volume) -> float | None:
        """The level of ground that would lift the flight into it, if no data rules that out."""
        if not (self.is_suggested and volume.floor.needs_ground_level):
            return None
        level_m = float(volume.floor.above_ground(Span(0, 0)).low - np.max(self.band.high))
        return level_m if 0 < level_m < np.max(self.ground.high) + _HIGHEST_HILL_M else None

    @property
    def _bands(self) -> tuple[Span, Span]:
        return self.band, Span(*(np.maximum(end + self.launch_m, 0) for end in self.band))


def heights_of(
    area: Area, pieces: Pieces, plane: LocalPlane, terrain: GroundData | None
) -> Heights:
    assert area.flight
    assert area.outline
    points = plane.to_degrees(pieces.samples.reshape(-1, 2))
    points[:, 0] = within_180(points[:, 0])
    levels_m = elevations_m(terrain, points) if terrain else np.full(len(points), np.nan)
    levels_m = levels_m.reshape(len(pieces.shapes), -1)
    low, high = levels_m.min(axis=1) - _MODEL_ERROR_M, levels_m.max(axis=1) + _MODEL_ERROR_M
    middles_m, is_missing = (low + high) / 2, np.isnan(low)
    is_mission = area.outline.leg and area.outline.leg.waypoints
    launch_m = np.nan_to_num(middles_m[0] - middles_m) if is_mission else 0
    sources = [] if is_missing.all() else [f"from {named(terrain)}"]
    if is_missing.any():
        if given := area.flight.ground_elevation:
            otherwise = Span(given.si, given.si)
            sources.append(f"as given, {given}")
        else:
            otherwise = _suggested(points[:: levels_m.shape[1]])
            sources.append("only suggested by airfields, so limits above sea level are widened")
        low = np.where(is_missing, otherwise.low, low)
        high = np.where(is_missing, otherwise.high, high)
    source = f"The ground level is {', and elsewhere '.join(sources)}."
    is_suggested = bool(is_missing.any()) and not area.flight.ground_elevation
    return Heights(pieces.band, Span(low, high), source, launch_m, is_suggested)


def _suggested(points: np.ndarray) -> Span:
    """Neighbouring pieces share one, as each takes a search of all airfields."""
    runs = np.array_split(points, min(len(points), _MOST_SUGGESTIONS))
    spans = [suggested_ground(*run[len(run) // 2][::-1]) for run in runs]
    return Span(*np.repeat(spans, [len(run) for run in runs], axis=0).T)
