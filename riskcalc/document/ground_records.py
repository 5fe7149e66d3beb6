"""Where an area lies, and where its population came from. Both are copied into the document."""

from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator

from core.geo.regions import Region, parse_region
from core.geo.routes import WIDEST_M, Route, parse_route
from core.geo.shapes.waypoints import FASTEST_M_S, HIGHEST_M
from core.quantities.formatting import distance, figure, in_full, percent
from geodata.population.answer import Population
from riskcalc.document.provenance import MadeFor, Provenance, Signed, is_stored
from riskcalc.engine.mission import Mission
from riskcalc.signing import digest_of

Line = tuple[tuple[float, float], ...]  # longitude, then latitude
Words = Annotated[str, Field(max_length=1000)]
MOST_WAYPOINTS = 5000
# Metres along the route, metres above the ground, and m/s. None is unknown.
StoredWaypoint = tuple[
    Annotated[float, Field(ge=0)],
    Annotated[float, Field(ge=0, le=HIGHEST_M)] | None,
    Annotated[float, Field(gt=0, le=FASTEST_M_S)] | None,
]


class Leg(BaseModel):
    """The stretch of a route that an area stands for."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    route: Words
    start_km: float = Field(ge=0)
    end_km: float = Field(gt=0, lt=1e5)
    width_m: float = Field(gt=0, le=WIDEST_M)
    line: Line
    waypoints: tuple[StoredWaypoint, ...] = Field(
        (), max_length=MOST_WAYPOINTS, exclude_if=lambda waypoints: not waypoints
    )

    @property
    def length_m(self) -> float:
        return (self.end_km - self.start_km) * 1000

    @property
    def highest_m(self) -> float:
        """The highest of the known heights, or 0."""
        return max((height_m or 0 for _, height_m, _ in self.waypoints), default=0)

    def mission(self, usual_speed_m_s: float) -> Mission:
        """Before the first waypoint and after the last, it is flown as at that one."""
        given = self.waypoints
        along_m, heights_m, speeds_m_s = np.array([given[0], *given, given[-1]], dtype=float).T
        along_m[[0, -1]] = 0, self.length_m
        return Mission(
            np.maximum.accumulate(np.minimum(along_m, self.length_m)),
            heights_m,
            np.nan_to_num(speeds_m_s, nan=usual_speed_m_s),
        )

    def duration_s(self, usual_speed_m_s: float) -> float:
        if not self.waypoints:
            return self.length_m / usual_speed_m_s
        return float(self.mission(usual_speed_m_s).times_s[-1])

    @cached_property
    def track(self) -> Route:
        return parse_route(self.line)

    @model_validator(mode="after")
    def _runs_forward(self, info: ValidationInfo) -> Self:
        if not is_stored(info) and (self.end_km <= self.start_km or not self.track):
            raise ValueError("A leg must end after it starts.")
        return self


class Outline(Provenance):
    polygons: tuple[tuple[Line, ...], ...]  # as in a GeoJSON MultiPolygon
    file: Words = ""  # blank if it was drawn
    leg: Leg | None = None
    cautions: tuple[Words, ...] = ()
    # What was assumed or left out when the file was read.
    notes: tuple[Words, ...] = Field((), exclude_if=lambda notes: not notes)

    @classmethod
    def of(cls, region: Region, **more: Any) -> Self:
        parts = [part for part in shapely.get_parts(region.shape) if part.area]
        return cls(polygons=shapely.MultiPolygon(parts).__geo_interface__["coordinates"], **more)

    @cached_property
    def place(self) -> Region:
        return parse_region({"type": "MultiPolygon", "coordinates": self.polygons})

    @property
    def length_m(self) -> float:
        """The length of its route, or 0 for an area."""
        return self.leg.length_m if self.leg else 0

    @property
    def identity(self) -> MadeFor:
        """What a measurement is bound to: the shape, without its names."""
        path = [self.leg.line, self.leg.waypoints] if self.leg else []
        return {"outline": digest_of([self.polygons, *path]), "length_m": self.length_m}

    @model_validator(mode="after")
    def _is_a_region(self, info: ValidationInfo) -> Self:
        if not is_stored(info):
            self.place  # noqa: B018
        return self

    def describe(self) -> str:
        origin = f"From “{self.file}”" if self.file else "Drawn on the map"
        latitude, longitude = self.place.centre
        where = f"{figure(self.place.area_m2 / 1e6)} km² around {latitude:.4f}°, {longitude:.4f}°"
        if leg := self.leg:
            where = (
                f"km {figure(leg.start_km)} to {figure(leg.end_km)} of the route “{leg.route}”, "
                f"in a corridor {distance(leg.width_m)} wide; {where}"
            )
        return " ".join([f"{origin}: {where}.", *self.notes])


class PopulationRecord(Signed):
    about = "people"
    verb = "Counted"

    measured: Population
    density_per_km2: float = Field(ge=0)  # of residents, as applied
    basis: Words
    share_outdoors: float = Field(ge=0, le=1)
    household_size: float = Field(gt=1e-6)
    share_killed: float = Field(ge=0, le=1)  # of the people in a building that is struck

    @property
    def pedestrians_per_km2(self) -> float:
        return self.density_per_km2 * self.share_outdoors

    @property
    def homes_per_km2(self) -> float:
        return self.density_per_km2 / self.household_size

    @property
    def deaths_per_building_strike(self) -> float:
        return self.household_size * (1 - self.share_outdoors) * self.share_killed

    def describe(self) -> str:
        measured = self.measured
        counted = "no data"
        if measured.people is not None:
            counted = (
                f"{figure(measured.people)} people, or {figure(measured.density_per_km2 or 0)} per "
                f"km² on average and {figure(measured.peak_density_per_km2 or 0)} at the peak"
            )
        return (
            f"{'Simulated population from' if measured.simulated else 'From'} "
            f"{measured.citation}, in {figure(measured.area_km2)} km²: {counted}. "
            f"Applied: {figure(self.density_per_km2)} per km², {self.basis}, with "
            f"{percent(self.share_outdoors)} outdoors and {figure(self.household_size)} to a home. "
            f"A strike kills {in_full(self.share_killed)} of those inside."
        )


class FootprintRecord(Signed):
    """The people of a SORA footprint and its adjacent area, and how far out they were counted."""

    about = "people in SORA’s footprint"
    verb = "Counted"

    footprint: Population
    adjacent: Population | None  # None where the buffer takes in all of it
    peak_per_km2: float = Field(ge=0)
    is_smoothed: bool
    cell_m: float = Field(gt=0)
    geography_km2: float = Field(gt=0)
    reach_m: float = Field(gt=0)  # of the footprint, beyond the flight geography
    adjacent_reach_m: float = Field(gt=0)

    def describe(self) -> str:
        how = (
            f"over squares of {distance(self.cell_m)}"
            if self.is_smoothed
            else "in the data's own cells or units"
        )
        around = self.adjacent and self.adjacent.planning_density_per_km2
        return (
            f"{'Simulated population from' if self.footprint.simulated else 'From'} "
            f"{self.footprint.citation}, to {distance(self.reach_m)} beyond the area: at most "
            f"{figure(self.peak_per_km2)} per km², {how}."
        ) + (
            f" From there to {distance(self.adjacent_reach_m)}: {figure(around)} per km² on "
            "average."
            if around
            else ""
        )
