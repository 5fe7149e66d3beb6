"""Against the readers of missions, drawings and GIS layers."""

import io
import json
import struct
import zipfile

from tests.proof.hostile_files.containers import laughs, outside_entity
from tests.proof.hostile_files.figures import crossed_combs, scribble, speck, star, widening_zigzag
from tests.support import airspace, shapes

LITCHI = "latitude,longitude,altitude(m),curvesize(m)\n"
AIRDATA = "latitude,longitude,height_above_takeoff(feet),speed(mph)\n"


def packed(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zip_:
        for name, content in files.items():
            zip_.writestr(name, content)
    return file.getvalue()


def compact(data):
    return json.dumps(data, separators=(",", ":"))


def drawing(kind, *figures):
    return compact(airspace.collection(*(shapes.feature(kind, each) for each in figures)))


def structure_scan(outline, layers=1, stand_off_m=10):
    return {
        "type": "ComplexItem",
        "complexItemType": "StructureScan",
        "polygon": [point[::-1] for point in outline],
        "Layers": layers,
        "CameraCalc": {"DistanceToSurface": stand_off_m},
    }


def projection_with_grid(source):
    return (
        'GEOGCS["A",DATUM["B",SPHEROID["C",6378137,298.257],'
        f'EXTENSION["PROJ4_GRIDS","{source}"]],PRIMEM["Greenwich",0],UNIT["degree",0.0174533]]'
    )


def drawings(address):
    link = f"<kml><NetworkLink><Link><href>{address}</href></Link></NetworkLink></kml>"
    circle = airspace.ed269_zone("A", {"type": "Circle", "center": [8, 47], "radius": 900})
    return {
        "scribbled closed lines": (
            drawing("LineString", *(scribble(99, n) for n in range(190))),
            "cross",
        ),
        "long scribbled closed lines": (
            drawing("LineString", *(scribble(2400, n) for n in range(190))),
            "cross",
        ),
        "outlines that cross everywhere": (
            drawing("MultiPolygon", [[each] for each in crossed_combs(2000)]),
            "cross",
        ),
        "outline of many spikes": (drawing("Polygon", [star(100_000)]), "cross"),
        "line that defeats simplifying": (
            drawing("LineString", widening_zigzag(200_000)),
            "doubles",
        ),
        "many specks": (drawing("Polygon", *([speck(n)] for n in range(100_000))), "outlines"),
        "many specks in one area": (
            drawing("MultiPolygon", [[speck(n, 5e-4)] for n in range(100_000)]),
            "outlines",
        ),
        "ED-269 zone of many circles": (
            compact([circle | {"geometry": circle["geometry"] * 3800}]),
            "outlines",
        ),
        "XML of empty tags": (packed({"doc.kml": f"<kml>{'<a/>' * 4_900_000}</kml>"}), "tags"),
        "KML that links to an address": (link, "no area or route"),
        "zip of many files": (packed({f"{n}": "" for n in range(150_000)}), "files"),
    }


def missions(address, path):
    there, back = (shapes.item(16, *point) for point in shapes.LINE[:2])
    jump = shapes.item(177, first=(1, 9, 0, 0))
    fence = {"polygons": [{"polygon": [p[::-1] for p in each]} for each in crossed_combs(2000)]}
    waypoint = "<Placemark><Point><coordinates>8,47</coordinates></Point></Placemark>"
    return {
        "DJI mission with entities": (packed({"wpmz/waylines.wpml": laughs()}), "entities"),
        "DJI mission that names a file": (
            packed({"wpmz/template.kml": outside_entity(f"file://{path}")}),
            "entities",
        ),
        "DJI mission of many waylines": (
            packed({"wpmz/waylines.wpml": shapes.wpml(*[waypoint] * 100_000)}),
            "items",
        ),
        "Litchi mission of many rows": (LITCHI + "47,8,9,0\n47,9,9,0\n" * 1_000_000, "points"),
        "Airdata log in minutes and seconds": (
            AIRDATA + ("47 1 2N,8 1 2E,9,1\n" + "47,8,9,1\n" * 39) * 13_000,
            "points",
        ),
        "plan whose jumps double it": (
            compact(shapes.plan(there | {"doJumpId": 1}, back, *[jump] * 99)),
            "points",
        ),
        "plan of many orbits": (
            compact(shapes.plan(*[shapes.item(18, 8, 47, first=(1e9, 0, 500, 0))] * 9000)),
            "points",
        ),
        "plan of many arcs": (
            compact(
                shapes.plan(
                    *[shapes.item(36, x, 47, first=(2, 0, 0, 0)) for x in (8, 8.001)] * 100_000
                )
            ),
            "items",
        ),
        "plan of many structure scans": (
            compact(shapes.plan(*[structure_scan(speck(0))] * 90_000)),
            "items",
        ),
        "plan with a spiky structure": (
            compact(shapes.plan(structure_scan(star(2400), 1000, 10_000))),
            "corners",
        ),
        "plan whose fences cross everywhere": (compact(shapes.plan(geoFence=fence)), "cross"),
        "waypoints of many rows": (
            "QGC WPL 110\n" + "1 0 3 16 0 0 0 0 47 8 9 1\n" * 750_000,
            "items",
        ),
        "fence of a false size": (shapes.waypoints([(5001, 999_999, 8, 47)] * 3), "corners"),
    }


def layers(address, path):
    parts = shapes.shapefile_parts({"Field": [shapes.FIELD]})
    shp, dbf, vast = parts["site.shp"], parts["site.dbf"], struct.pack("<i", 2**31 - 1)
    ends = [500_000, 5_000_000], [500_000, 5_400_000]
    there_and_back = b"".join(
        struct.pack("<BII4d", 1, 2, 2, *start, *end) for start, end in (ends, ends[::-1])
    )
    long_legs = struct.pack("<BII", 1, 5, 18_000) + there_and_back * 9000
    rings = struct.pack("<BII", 1, 3, 900_000) + struct.pack("<I2d", 1, 8, 47) * 900_000
    endless = """
        DROP TABLE gpkg_geometry_columns;
        CREATE VIEW gpkg_geometry_columns AS
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n)
            SELECT i AS table_name, i AS column_name, i AS srs_id FROM n
    """
    with_grid = (
        "UPDATE gpkg_spatial_ref_sys "
        f"SET organization = 'own', definition = '{projection_with_grid(path)}'"
    )
    return {
        "shapefile of a false length": (
            packed(parts | {"site.shp": shp[:24] + vast[::-1] + shp[28:]}),
            "damaged",
        ),
        "shapefile with a false count of points": (
            packed(parts | {"site.shp": shp[:148] + vast + shp[152:]}),
            "damaged",
        ),
        "shapefile with a false count of names": (
            packed(parts | {"site.dbf": dbf[:4] + vast + dbf[8:40]}),
            "damaged",
        ),
        "shapefile that names an address": (
            packed(parts | {"site.prj": projection_with_grid(address)}),
            "another file",
        ),
        "GeoPackage with an endless view": (shapes.geopackage({}, then=endless), "no plain table"),
        "GeoPackage that names a file": (shapes.geopackage({}, then=with_grid), "another file"),
        "deep WKB": (shapes.geopackage({"A": struct.pack("<BII", 1, 7, 1) * 1_000_000}), "nested"),
        "WKB with a false count": (
            shapes.geopackage({"A": struct.pack("<BII", 1, 2, 2**32 - 1)}),
            "damaged",
        ),
        "WKB of many rings": (shapes.geopackage({"A": rings}), "parts"),
        "WKB of long projected legs": (
            shapes.geopackage(dict.fromkeys("ABCDEFGHIJKL", long_legs), 32632),
            "points",
        ),
    }


def hostile_files(address, path):
    files = drawings(address) | missions(address, path) | layers(address, path)
    return {name: ("shapes", *rest) for name, rest in files.items()}
