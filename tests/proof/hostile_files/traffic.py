"""Against the readers of flight logs and heatmaps."""

import gzip
import struct

from tests.proof.hostile_files.containers import gzip_bomb, outside_entity
from tests.support.heatmaps import heatmap
from tests.support.sky import NOON

IGC = b"AXXX001\nHFDTE020625\n"
FIX = b"B1200003630000N12130000WA0030000300\n"


def hostile_files(address, path):
    link = f"<kml><NetworkLink><Link><href>{address}</href></Link></NetworkLink></kml>"
    empty = heatmap(NOON, [], interval_s=60)
    files = {
        "gzip bomb of IGC fixes": (gzip_bomb(IGC, FIX), "fixes"),
        "gzip bomb of IGC flights": (gzip_bomb(IGC, FIX + IGC), "flights"),
        "gzip bomb of empty lines in IGC": (gzip_bomb(IGC + FIX, b"\n"), "lines"),
        "gzip bomb of broken IGC fixes": (gzip_bomb(IGC + FIX, b"B\n"), "lines"),
        "gzip bomb of a KML track": (gzip_bomb(b"<kml><Placemark><Track>", b"<when/>"), "MB"),
        "KML track of empty tags": (gzip.compress(b"<kml>" + b"<a/>" * 1_900_000), "tags"),
        "deep KML track": (b"<kml>" + b"<Folder>" * 500_000, "nested"),
        "KML track that names a file": (outside_entity(f"file://{path}"), "entities"),
        "KML track that links to an address": (link, "not followed"),
        "gzip bomb of a heatmap": (gzip_bomb(empty, b"\1"), "unpacks"),
        "heatmap with a false index": (
            empty[:16] + struct.pack("<I", 2**32 - 1) + empty[20:],
            "damaged",
        ),
    }
    return {name: ("traffic", *rest) for name, rest in files.items()}
