"""The limits are lowered here. tests/proof sends the same kinds of file at their full size."""

import struct

import pytest
import shapely

from core.errors import InputError
from core.geo.regions import parse_region
from core.geo.routes import parse_route
from tests.proof.hostile_files.figures import crossed_combs, scribble, speck, star, widening_zigzag
from tests.proof.hostile_files.shapes import drawing, structure_scan
from tests.support import airspace, shapes
from tests.support.ground import kml

COMBS = crossed_combs(20)  # 40 edges cross 40
FENCE = {"polygons": [{"polygon": [point[::-1] for point in each]} for each in COMBS]}
ZONE = airspace.ed269_zone("A", {"type": "Polygon", "coordinates": COMBS[:1]})
ZONE["geometry"] += airspace.ed269_zone("A", {"type": "Polygon", "coordinates": COMBS[1:]})[
    "geometry"
]
WAYPOINTS = [shapes.item(16, *point) for point in shapes.LINE]
LEG = struct.pack("<BII4d", 1, 2, 2, 5e5, 5.0e6, 5e5, 5.4e6)
CASES = {
    "combs": (
        "crossings.MOST_CROSSINGS",
        1500,
        drawing("MultiPolygon", [[c] for c in COMBS]),
        "cross",
    ),
    "fences": ("crossings.MOST_CROSSINGS", 1500, shapes.plan(geoFence=FENCE), "cross"),
    "volumes": ("crossings.MOST_CROSSINGS", 1500, [ZONE], "cross"),
    "closed line": ("crossings.MOST_CROSSINGS", 50, drawing("LineString", scribble(50)), "cross"),
    "spikes": ("crossings._MOST_NEAR_PAIRS", 1000, drawing("Polygon", [star(200)]), "crowd"),
    "specks": (
        "shapes.shape.MAX_OUTLINES",
        2,
        drawing("Polygon", [shapes.FIELD], [speck(0)], [speck(1)]),
        "2 outlines",
    ),
    "KML rings": (
        "shapes.kml.MAX_OUTLINES",
        1,
        kml(f"<Placemark>{shapes.polygon(shapes.FIELD, shapes.POND)}</Placemark>"),
        "outlines",
    ),
    "plan": ("shapes.shape.MAX_MISSION_ITEMS", 2, shapes.plan(*WAYPOINTS), "2 items"),
    "waypoints": (
        "shapes.shape.MAX_MISSION_ITEMS",
        2,
        shapes.waypoints([(16, 0, *point) for point in shapes.LINE]),
        "2 items",
    ),
    "DJI": (
        "shapes.shape.MAX_MISSION_ITEMS",
        2,
        shapes.wpml(shapes.dji_points(shapes.LINE, executeHeight=[50] * 3)),
        "2 items",
    ),
    "arcs": (
        "shapes.shape.MAX_PIECES",
        1,
        shapes.plan(*(shapes.item(36, *point, first=(9, 0, 0, 0)) for point in shapes.LINE[1:])),
        "lines and arcs",
    ),
    "structures": (
        "shapes.qgroundcontrol._MOST_STRUCTURE_CORNERS",
        9,
        shapes.plan(*[structure_scan(shapes.FIELD)] * 2),
        "9 corners",
    ),
    "projected legs": (
        "shapes.shape.MAX_POINTS",
        300,
        shapes.geopackage({"A": LEG}, 32632),
        "points",
    ),
    "WKB rings": (
        "shapes.wkb._MOST_PARTS",
        2,
        shapes.geopackage({"A": shapely.Polygon(shapes.FIELD, [shapes.POND])}),
        "2 parts",
    ),
    "files": (
        "shapes.formats.MAX_FILES",
        2,
        shapes.zipped({"a": drawing("LineString", shapes.LINE), "b": "", "c": ""}),
        "2 files",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_file_is_read_within_a_limit_and_refused_beyond_it(read, refusal, monkeypatch, case):
    limit, lowered, content, cause = CASES[case]
    assert read(content).shapes
    monkeypatch.setattr(f"core.geo.{limit}", lowered)
    assert cause in refusal(content)


def test_a_region_whose_outlines_cross_everywhere_is_refused():
    with pytest.raises(InputError, match="cross"):
        parse_region({"type": "MultiPolygon", "coordinates": [[c] for c in crossed_combs(200)]})


def test_a_scribbled_route_has_no_narrow_corridor():
    with pytest.raises(InputError, match="cross"):
        parse_route(scribble(1000)).corridor(10)


def test_a_line_that_cannot_be_thinned_is_refused():
    with pytest.raises(InputError, match="doubles back"):
        parse_route(widening_zigzag(10_000))
