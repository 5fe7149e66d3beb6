"""A named area or route, and the collection of them that a reader fills."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import shapely

from core.errors import InputError, quoted
from core.geo.crossings import Crossings
from core.geo.geodesy import circle_around, fit_to_keep
from core.geo.regions import (
    MALFORMED,
    SMALLEST_AREA_M2,
    Region,
    joined_polygons,
    wrapped,
)
from core.geo.routes import Route, parse_route, route_through
from core.geo.shapes.waypoints import (
    Position,
    Waypoint,
    highest_known_m,
    highest_m,
    is_below_launch,
    waypoints_at,
)
from core.quantities.formatting import distance, figure
from core.wording import tidy_text

MAX_SHAPES = 200
MAX_POINTS = 500_000
MAX_LAYERS = 50
MAX_OUTLINES = 2000
MAX_PIECES = 20_000
MAX_MISSION_ITEMS = 65_535  # as many as MAVLink and DJI can number
MAX_NAME_LENGTH = 60  # leaves room in an area's name for the number of a leg
_NAME_HEADINGS = ("name", "title", "label", "nom", "naam", "nombre", "nome")


class TooManyPointsError(InputError):
    def __init__(self) -> None:
        super().__init__(f"The file has more than {MAX_POINTS:,} points. Simplify it.")


class TooManyOutlinesError(InputError):
    def __init__(self) -> None:
        super().__init__(f"The file has more than {MAX_OUTLINES:,} outlines and holes. Split it.")


@dataclass
class Shape:
    name: str
    figure: Region | Route
    is_flown: bool = True  # False for a geofence or survey outline that comes with a mission
    height_m: float | None = None  # the highest, above the launch or the ground, if all are known
    cautions: list[str] = field(default_factory=list)
    waypoints: tuple[Waypoint, ...] = ()  # of a route, in their order
    may_be_boundary: bool = False  # a line that may be meant as the edge of an area
    inside_of: str = ""  # the name of such a line, if this is that area
    notes: list[str] = field(default_factory=list)  # what was assumed or left out of its file

    @property
    def highest_known_m(self) -> float | None:
        """The highest height that is known, even if others are not."""
        return self.height_m or highest_known_m(self.waypoints)

    @property
    def summary(self) -> str:
        if isinstance(self.figure, Route):
            return f"Route of {distance(self.figure.length_m)}{self.height_in_words}"
        return f"Area of {figure(self.figure.area_m2 / 1e6)} km²{self.height_in_words}"

    @property
    def height_in_words(self) -> str:
        """To end a phrase with; blank if nothing is known."""
        if not self.highest_known_m:
            return ""
        return f", {'up to' if self.height_m else 'at least'} {distance(self.highest_known_m)} high"

    @property
    def route(self) -> Route | None:
        return self.figure if isinstance(self.figure, Route) else None

    @property
    def middle(self) -> tuple[float, float]:
        """Latitude and longitude."""
        if isinstance(self.figure, Region):
            return self.figure.centre
        longitude, latitude = self.figure.points[len(self.figure.points) // 2].tolist()
        return latitude, wrapped(longitude)

    def region(self, corridor_width_m: float) -> Region:
        if isinstance(self.figure, Route):
            return self.figure.corridor(corridor_width_m)
        return self.figure


@dataclass
class ShapeFile:
    shapes: list[Shape] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was assumed
    left_out: Counter[str] = field(default_factory=Counter)  # by what it was, in the plural
    markers: list[Callable[[], Any]] = field(default_factory=list)  # each gives its points
    crossings: Crossings = field(default_factory=Crossings)
    _points: int = 0
    _outlines: int = 0
    _pieces: int = 0
    _layers: int = 0

    @property
    def all_notes(self) -> list[str]:
        left_out = (f"{what} were left out ({count:,})." for what, count in self.left_out.items())
        return [*dict.fromkeys(self.notes), *left_out]

    @property
    def warnings(self) -> list[str]:
        of_shapes = (f"{s.name}: {warning}" for s in self.shapes for warning in s.cautions)
        return [*of_shapes, *self.all_notes]

    def add_polygons(self, name: Any, polygons: Sequence[Any], is_flown: bool = True) -> None:
        """Each polygon is its outline, and then its holes."""
        with self.reading(name):
            self.count_points(sum(len(ring) for rings in polygons for ring in rings))
            self.count_outlines(sum(map(len, polygons)))
            self.add_region(name, joined_polygons(polygons, self.crossings), is_flown)

    def add_circle(self, name: Any, centre: Any, radius_m: Any) -> None:
        with self.reading(name):
            self.count_outlines(1)
            self.add_region(name, circle_around(centre, radius_m))

    def add_region(self, name: Any, region: Region, is_flown: bool = True) -> None:
        if region.area_m2 < SMALLEST_AREA_M2:
            self.left_out[f"Areas under {SMALLEST_AREA_M2:g} m²"] += 1
            return
        kept = fit_to_keep(region)
        if shapely.get_num_coordinates(kept.shape) < shapely.get_num_coordinates(region.shape) / 2:
            self.notes.append("An outline with very many corners was smoothed.")
        self._add(Shape(_tidy(name), kept, is_flown))

    def add_route(self, name: Any, points: Sequence[Any]) -> None:
        with self.reading(name):
            self.count_points(len(points))
            self._add(Shape(_tidy(name), parse_route(points)))

    def add_flight(self, name: Any, positions: Sequence[Position], why_unknown: str = "") -> None:
        """A route with heights. `why_unknown` is a sentence on any that could not be read."""
        with self.reading(name):
            self.count_points(len(positions))
            route, along_m = route_through(positions)
            shape = Shape(_tidy(name), route, waypoints=waypoints_at(along_m, positions))
            self._add(shape)
        shape.height_m = highest_m(shape.waypoints)
        if shape.height_m is None:
            if not why_unknown and any(is_below_launch(each.height_m) for each in positions):
                why_unknown = "It flies below its launch, over ground of unknown level."
            shape.cautions.append(_unknown_heights(shape.highest_known_m, why_unknown))

    @contextmanager
    def reading(self, name: Any) -> Iterator[None]:
        """Say which shape a fault is in."""
        which = quoted(name) if _tidy(name) else f"Shape {len(self.shapes) + 1}"
        try:
            yield
        except InputError as error:
            raise InputError(f"{which}: {error}") from None
        except MALFORMED:
            raise InputError(f"{which}: Its coordinates are missing or cannot be read.") from None

    def count_points(self, points: int) -> None:
        self._points += points
        if self._points > MAX_POINTS:
            raise TooManyPointsError

    def count_outlines(self, rings: int) -> None:
        """Each takes time, even one that is too small to keep."""
        self._outlines += rings
        if self._outlines > MAX_OUTLINES:
            raise TooManyOutlinesError

    def count_piece(self) -> None:
        """A line or an arc that has to be projected on its own."""
        self._pieces += 1
        if self._pieces > MAX_PIECES:
            raise InputError(f"The file has more than {MAX_PIECES:,} lines and arcs. Simplify it.")

    def count_layer(self) -> None:
        """Each costs a search for its projection, even if it is empty."""
        self._layers += 1
        if self._layers > MAX_LAYERS:
            raise InputError(f"The file has more than {MAX_LAYERS} layers. Save those you need.")

    def _add(self, shape: Shape) -> None:
        if len(self.shapes) == MAX_SHAPES:
            raise InputError(f"The file has more than {MAX_SHAPES} areas and routes. Split it.")
        self.shapes.append(shape)


def check_mission_size(items: int) -> None:
    if items > MAX_MISSION_ITEMS:
        raise InputError(f"The mission has more than {MAX_MISSION_ITEMS:,} items. Split it.")


def degrees(text: str) -> float:
    """A coordinate that stands alone, so that a comma in it can only be a decimal mark."""
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise InputError(f"{quoted(text)} is not a number of degrees.") from None


def name_column(columns: Sequence[str]) -> str | None:
    """The attribute of a GIS layer that names its features."""
    by_heading = {column.lower(): column for column in columns}
    named = (column for heading, column in by_heading.items() if "name" in heading)
    exact = (by_heading[heading] for heading in _NAME_HEADINGS if heading in by_heading)
    return next(exact, next(named, None))


def _unknown_heights(at_least_m: float | None, why: str) -> str:
    what = "Its heights above the ground cannot be known."
    if at_least_m:
        what = f"Some of its heights cannot be known: it climbs to at least {distance(at_least_m)}."
    return " ".join(filter(None, [what, why, "Give the highest height yourself."]))


def _tidy(name: Any) -> str:
    return tidy_text(name[:1000])[:MAX_NAME_LENGTH].strip() if isinstance(name, str) else ""
