"""Shapefiles and GeoPackages, written from degrees into each projection."""

import re
import struct

import pytest
import shapely
from pyproj import CRS

from tests.support.shapes import (
    FIELD,
    LINE,
    MEADOW,
    POND,
    geopackage,
    km2,
    metres,
    shapefile_parts,
    zipped,
)

FARM_KM2 = km2(FIELD) - km2(POND) + km2(MEADOW)
RINGS = {"Höfe": [FIELD[::-1], MEADOW[::-1], POND]}  # outlines clockwise, and the hole last
FARM = {"Höfe": shapely.MultiPolygon([(FIELD, [POND]), (MEADOW, [])])}
PARTS = shapefile_parts(RINGS, 32632)
SITES = """'my "sites"'"""


def assert_is_the_farm(found):
    [farm] = found.shapes
    assert (farm.name, farm.figure.area_m2 / 1e6) == ("Höfe", pytest.approx(FARM_KM2, rel=1e-3))
    assert farm.figure.shape.bounds == pytest.approx((8.5, 47.3, 8.8, 47.4), abs=2e-4)


# Degrees; UTM; a datum 200 m off; northing first; Web Mercator.
@pytest.mark.parametrize("code", [4326, 32632, 2056, 31467, 3857])
def test_a_layer_is_read_in_the_projection_that_it_states(read, code):
    assert_is_the_farm(read(zipped(shapefile_parts(RINGS, code))))
    assert_is_the_farm(read(geopackage(FARM, code)))


def test_a_projection_may_be_in_feet(read):
    line = [(-121.9, 37.3), (-121.89, 37.31)]
    [route] = read(zipped(shapefile_parts({"A": [line]}, 2227, "line"))).shapes
    assert route.route.length_m == pytest.approx(metres(line), rel=1e-4)


@pytest.mark.parametrize(
    "files",
    [
        {f"Layers/{name.upper()}": content for name, content in reversed(PARTS.items())},
        PARTS | {"site.shp.xml": "<metadata/>", "site.qix": b"SQT\0", "__MACOSX/._site.shp": "x"},
        {name: content for name, content in PARTS.items() if name != "site.shx"},
        shapefile_parts(RINGS, encoding="cp1252"),
        shapefile_parts(RINGS, encoding="cp850") | {"site.cpg": "850"},
        shapefile_parts(RINGS, 3857) | {"site.prj": CRS(3857).to_wkt("WKT1_GDAL")},
    ],
    ids=range(6),
)
def test_a_shapefile_is_read_however_it_was_packed(read, files):
    assert_is_the_farm(read(zipped(files)))


@pytest.mark.parametrize(
    ("name", "encoding", "read_as"),
    [
        ("Höfe", "utf-8", []),
        ("Höfe", "cp1252", ["Windows-1252"]),
        ("東京都の飛行禁止区域です", "cp932", ["Shift-JIS"]),
    ],
)
def test_a_guess_at_the_encoding_of_names_is_noted(read, name, encoding, read_as):
    found = read(zipped(shapefile_parts({name: [FIELD[::-1]]}, encoding=encoding)))
    assert found.shapes[0].name == name
    assert re.findall(r"read as (\S+)\.", " ".join(found.warnings)) == read_as


def test_a_shapefile_with_no_projection_is_taken_only_in_degrees(read, refusal):
    found = read(shapefile_parts(RINGS)["site.shp"], "Höfe.shp")
    assert_is_the_farm(found)
    assert "WGS 84 was assumed" in found.warnings[0]
    assert "needs its .prj" in refusal(PARTS["site.shp"])
    assert "in one zip" in refusal(PARTS["site.dbf"], "site.dbf")


def test_a_deleted_record_is_left_out(read):
    parts = shapefile_parts({"Old": [FIELD[::-1]], "New": [MEADOW[::-1]]})
    [start] = struct.unpack_from("<H", table := parts["site.dbf"], 8)
    parts["site.dbf"] = table[:start] + b"*" + table[start + 1 :]
    assert [shape.name for shape in read(zipped(parts)).shapes] == ["New"]


@pytest.mark.parametrize("wkb", [{"byte_order": 0}, {"output_dimension": 3}])
def test_a_geopackage_may_have_heights_or_another_byte_order(read, wkb):
    assert_is_the_farm(read(geopackage(FARM, **wkb)))


def test_a_geopackage_keeps_its_lines_and_counts_its_points(read):
    data = geopackage({"Mast": shapely.Point(8, 47), "Cable": shapely.MultiLineString([LINE])})
    found = read(data[:18] + b"\2\2" + data[20:])  # as QGIS leaves it, with a write-ahead log
    assert found.shapes[0].route.length_m == pytest.approx(metres(LINE))
    assert found.warnings == ["Points were left out (1)."]


ENDLESS = "WITH RECURSIVE n(geom) AS (SELECT NULL UNION ALL SELECT NULL FROM n) SELECT * FROM n"
OTHER_FILE = CRS(4326).to_wkt("WKT1_ESRI")[:-1] + ',EXTENSION["PROJ4_GRIDS","other.gsb"]]'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped(PARTS | {"site.shp": PARTS["site.shp"][:-20]}), "damaged or cut short"),
        (zipped(PARTS | {"site.dbf": PARTS["site.dbf"][:40]}), "damaged or cut short"),
        (zipped(PARTS | {"site.prj": "UTM 32"}), "cannot be understood"),
        (zipped(PARTS | {"site.prj": "+init=other:1"}), "refers to another file"),
        (zipped(PARTS | {"site.prj": OTHER_FILE}), "refers to another file"),
        (zipped(PARTS | {"site.prj": 'LOCAL_CS["Site",UNIT["m",1]]'}), "not tied to the Earth"),
        (zipped(PARTS | {"site.prj": CRS(4326).to_wkt()}), "not in degrees"),
        (geopackage(FARM)[:1500], "damaged or cut short"),
        (geopackage(FARM, then="DROP TABLE gpkg_geometry_columns"), "not a GeoPackage"),
        (geopackage({}, then=f"DROP TABLE {SITES}; CREATE VIEW {SITES} AS {ENDLESS}"), "no plain"),
        (
            geopackage({}, then=f"DROP TABLE {SITES}; CREATE TABLE {SITES} (a, geom AS (hex(a)))"),
            "damaged",
        ),
        (geopackage({"A": struct.pack("<BII", 1, 7, 1) * 50_000}), "nested more than"),
        (geopackage({"A": struct.pack("<BII", 1, 2, 2**31)}), "damaged"),
        (geopackage({"A": struct.pack("<BII", 1, 10, 0)}), "It has curves"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_layer_is_refused_with_its_cause(refusal, content, cause):
    assert cause in refusal(content)
