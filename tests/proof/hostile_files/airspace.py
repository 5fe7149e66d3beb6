"""Against the readers of airspace."""

from tests.proof.hostile_files.containers import gzip_bomb
from tests.proof.hostile_files.figures import crossed_combs, scribble, speck
from tests.proof.hostile_files.shapes import compact
from tests.support import airspace

START = "AC D\nAN A\nAL GND\nAH FL65\nV X=47:00:00 N 008:00:00 E\n"


def openair_points(command, points):
    return "".join(f"{command} {y:.6f}N {x:.6f}E\n" for x, y in points)


def hostile_files(address, path):
    def polygon(*rings):
        return {"type": "Polygon", "coordinates": rings}

    linked = {"crs": {"type": "name", "properties": {"name": address}}}
    nested = '{"type":"GeometryCollection","layer":{},"geometries":[' * 9000 + "]}" * 9000
    circle = airspace.ed269_zone("A", {"type": "Circle", "center": [8, 47], "radius": 1e300})
    files = {
        "gzip bomb of OpenAir": (gzip_bomb(START.encode(), b"DC 1\n"), "MB"),
        "OpenAir of empty lines": (gzip_bomb(f"{START}DC 1".encode(), b"\n", 9), "lines"),
        "OpenAir of many arcs": (START + "DA 5,0,359\n" * 100_000, "corners"),
        "OpenAir that is scribbled": (START + openair_points("DP", scribble(5000)), "cross"),
        "OpenAir with a scribbled airway": (
            f"{START}V W=0.01\n{openair_points('DY', scribble(2000))}",
            "cross",
        ),
        "openAIP whose outlines cross everywhere": (
            compact([airspace.openaip_record("A", polygon(*crossed_combs(2000)))]),
            "cross",
        ),
        "FAA airspace that is scribbled": (
            compact(airspace.collection(airspace.faa_feature("A", polygon(scribble(5000))))),
            "cross",
        ),
        "FAA airspace that names an address": (
            compact(airspace.collection(airspace.faa_feature("A", polygon(speck(0)))) | linked),
            "WGS 84",
        ),
        "deep ED-318": (f'{{"type":"Feature","geometry":{nested}}}', "nested"),
        "ED-318 of empty entries": ("[" + "{}," * 1_900_000 + "{}]", "entries"),
        "ED-318 of bare numbers": (gzip_bomb(b"[", b"0,", 9), "numbers"),
        "ED-269 circle of vast size": (compact([circle]), "radius"),
    }
    return {name: ("airspace", *rest) for name, rest in files.items()}
