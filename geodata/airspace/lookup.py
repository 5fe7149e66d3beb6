"""Find the airspace of a place, in the data that one visitor may see."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

import shapely
from django.db.models import Q, QuerySet
from shapely.geometry.base import BaseGeometry

from core.geo.regions import Box, Region
from geodata.airspace.ground_level import suggested_ground
from geodata.airspace.limits import Span
from geodata.airspace.models import AirspaceData, AirspacePart, StoredZone
from geodata.airspace.volumes import GROUPS, Group, Volume, Zone


@dataclass(frozen=True)
class KeepOut:
    name: str  # with what it is: "P-56 (prohibited area)"
    group: Group
    shape: BaseGeometry


def parts_near(box: Box, user: Any) -> list[AirspacePart]:
    """Those whose zones or coverage may reach into the box."""
    visible = AirspacePart.objects.filter(data_set__in=AirspaceData.objects.visible_to(user))
    shape = box.shape
    return [part for part in visible.select_related("data_set") if Box(**part.bounds).shape & shape]


def stored_in(box: Box, parts: Iterable[AirspacePart]) -> QuerySet[StoredZone]:
    """The zones whose own boxes meet this one."""
    sides = (Q(west__lte=half.east, east__gte=half.west) for half in box.halves)
    return StoredZone.objects.filter(
        reduce(or_, sides), part__in=parts, south__lte=box.north, north__gte=box.south
    )


def zones_in(region: Region, user: Any) -> list[Zone]:
    """At any height, the gravest first."""
    return zones_of(stored_in(region.bounds, parts_near(region.bounds, user)), region)


def zones_of(rows: QuerySet[StoredZone], region: Region) -> list[Zone]:
    """A volume that came in pieces, or in two data sets, is one zone."""
    pieces = defaultdict(list)
    for volume, outline in rows.order_by("pk").values_list("volume", "shape"):
        if (shape := shapely.from_wkb(bytes(outline))).intersects(region.shape):
            pieces[Volume.model_validate(volume)].append(shape)
    zones = [
        Zone(volume, shapes[0] if len(shapes) == 1 else shapely.union_all(shapes))
        for volume, shapes in pieces.items()
    ]
    return sorted(zones, key=lambda zone: (GROUPS.index(zone.volume.group), zone.volume.name))


def within_reach(zone: Zone, region: Region, top_m: float) -> bool:
    """Whether a flight up to this height may reach it, over the ground that airfields suggest."""
    ground = Span(0, 0)
    if zone.volume.needs_ground_level:
        point = ((zone.shape & region.shape) or zone.shape).representative_point()
        ground = suggested_ground(point.y, point.x)
    return bool(zone.volume.may_hold(Span(0, top_m), ground))


def keep_outs(region: Region, user: Any, top_m: float) -> list[KeepOut]:
    """The prohibited and restricted zones that a route up to `top_m` above the ground may reach."""
    return [
        KeepOut(f"{volume.name} ({volume.what.lower()})", volume.group, zone.shape)
        for zone in zones_in(region, user)
        if (volume := zone.volume).group in ("prohibited", "restricted")
        if within_reach(zone, region, top_m)
    ]
