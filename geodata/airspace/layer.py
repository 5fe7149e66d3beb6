"""The low airspace in a map's view, as GeoJSON."""

import json
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from core.geo.regions import Box, Region
from geodata.airspace.coverage import covered
from geodata.airspace.lookup import parts_near, stored_in, within_reach, zones_of
from geodata.airspace.volumes import Zone

USUAL_TOP_M = 150
MOST_FEATURES, MOST_CORNERS = 500, 60_000
# A view wider or busier than this would only be a blur.
WIDEST_DEG, MOST_READ = 12, 5000
_PIXELS = 1500
_FINEST_DEG = 1e-6


def airspace_layer(box: Box, user: Any, top_m: float = USUAL_TOP_M) -> dict[str, Any]:
    """`is_cut_short` says that there is more than is shown, so that the user should zoom in."""
    region, parts = Region(box.shape, box), parts_near(box, user)
    size_deg = max(box.width_deg, box.north - box.south)
    rows = stored_in(box, parts)
    is_too_much = rows.count() > (MOST_READ if size_deg <= WIDEST_DEG else 0)
    low = [
        zone
        for zone in ([] if is_too_much else zones_of(rows, region))
        if zone.volume.kind != "information" and within_reach(zone, region, top_m)
    ]
    # Cut outside the view, so that the cut is not drawn as an edge.
    window = box.shape.buffer(size_deg / 2, join_style="mitre")
    features, corners = [], 0
    for zone in low[:MOST_FEATURES]:
        shape = outline_within(zone.shape, window, size_deg / _PIXELS)
        if (corners := corners + int(shapely.get_num_coordinates(shape))) > MOST_CORNERS:
            break
        features.append(_feature(zone, shape))
    data_sets = {part.data_set for part in parts}
    return {
        "features": features[::-1],  # the gravest is drawn last, on top
        "credits": sorted(
            (each.credit or each.name) + (" (simulated)" if each.is_simulated else "")
            for each in data_sets
        ),
        "is_covered": bool(covered(box.lattice(3, 3), parts).all()),
        "is_cut_short": is_too_much or len(features) < len(low),
    }


def outline_within(shape: BaseGeometry, window: BaseGeometry, tolerance_deg: float) -> BaseGeometry:
    """A MultiPolygon for drawing, in coordinates of few digits."""
    parts = shapely.get_parts(shapely.get_parts((shape & window).simplify(tolerance_deg)))
    digits = 5 if tolerance_deg > 10 * _FINEST_DEG else 6
    polygons = shapely.MultiPolygon([part for part in parts if part.area])
    return shapely.transform(polygons, lambda points: points.round(digits))


def _feature(zone: Zone, shape: BaseGeometry) -> dict[str, Any]:
    volume = zone.volume
    return {
        "type": "Feature",
        "geometry": json.loads(shapely.to_geojson(shape)),
        "properties": {"name": volume.name, "label": volume.label, "group": volume.group},
    }
