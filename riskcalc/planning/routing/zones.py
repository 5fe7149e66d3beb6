"""The zones that a route keeps out of: the operator's own, and the site's airspace."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import FieldError, InputError
from core.geo.geodesy import LocalPlane, with_margin
from core.geo.regions import MALFORMED, Points, Region
from core.geo.routes import NARROWEST_M
from core.geo.shapes.geojson import read_geojson
from core.geo.shapes.shape import Shape, ShapeFile
from geodata.shape_files import checked_shapes
from riskcalc.document.flight.routing import AvoidedZone, Routing
from riskcalc.document.ground_records import Outline
from riskcalc.document.sora.crew import Position


@dataclass(frozen=True)
class Zone:
    name: str  # as it stands in a sentence
    shape: BaseGeometry
    room_m: float = 0  # to leave beside it, beyond the corridor


def zones_of(shapes: Sequence[Shape]) -> list[Zone]:
    """In degrees. A line is a wall that may not be crossed."""
    return [Zone(f"“{each.name}”", each.region(NARROWEST_M).shape) for each in shapes]


def as_saved(shapes: Sequence[Shape], via: Sequence[tuple[float, float]]) -> Routing:
    """`via` are longitudes and latitudes."""
    return Routing(
        avoid=tuple(
            AvoidedZone(name=each.name, polygons=Outline.of(each.region(NARROWEST_M)).polygons)
            for each in shapes
        ),
        via=tuple(Position(latitude=latitude, longitude=longitude) for longitude, latitude in via),
    )


def zones_in_geojson(avoid: list[Any] | dict[str, Any] | None) -> list[Zone]:
    """From any GeoJSON, or a list of its geometries. Nothing in it is passed over in silence."""
    if not avoid:
        return []
    found = ShapeFile()
    try:
        for node in avoid if isinstance(avoid, list) else [avoid]:
            read_geojson(node, found)
        if found.left_out:
            raise InputError(f"{found.all_notes[-1]} Give each zone as a polygon or a circle.")
        return zones_of(checked_shapes(found, "Keep-out zone", "boundary").shapes)
    except InputError as error:
        raise FieldError("avoid", str(error)) from None
    except MALFORMED:
        raise FieldError("avoid", "This is not valid GeoJSON.") from None


def flattened(zones: Sequence[Zone], plane: LocalPlane, within: Region) -> list[Zone]:
    """In metres. What lies far away is cut off first, as the plane does not hold there."""
    near = ((zone, zone.shape & within.shape) for zone in zones)
    return [
        replace(zone, shape=shapely.make_valid(plane.flatten(shapely.segmentize(shape, 0.02))))
        for zone, shape in near
        if shape.area
    ]


def kept_out_of(zones: Sequence[Zone], half_corridor_m: float, fixed_m: Points) -> BaseGeometry:
    by_room: dict[float, list[BaseGeometry]] = {}
    for zone in zones:
        by_room.setdefault(zone.room_m, []).append(zone.shape)
    return shapely.union_all(
        [
            _widened(shapely.union_all(shapes), half_corridor_m + room_m, fixed_m)
            for room_m, shapes in by_room.items()
        ]
    )


def _widened(whole: BaseGeometry, margin_m: float, fixed_m: Points) -> BaseGeometry:
    """The margin narrows round a fixed point that lies within it."""
    wide = with_margin(whole, margin_m)
    close = shapely.MultiPoint([each for each in fixed_m if wide.dwithin(shapely.Point(each), 1)])
    if close.is_empty:
        return wide
    narrow = whole.buffer(whole.distance(close) / 2)
    return (wide - close.buffer(2 * margin_m)) | narrow
