"""Against the readers of the forecast, of shielding studies, of aircraft and of reviews."""

import json

from tests.proof.hostile_files.containers import far_cell, gzip_bomb, outside_entity
from tests.proof.hostile_files.figures import scribble
from tests.proof.hostile_files.shapes import drawing
from tests.support.encounters import FORECAST_HEADER
from tests.support.shielding import BANDS


def hostile_files(address, path):
    deep, bands = b'{"a":' * 1_000_000, f"{','.join(BANDS)}\n".encode()
    forecast = f"{','.join(FORECAST_HEADER)}\n".encode()
    record = b'{"format": "uasrisk-review-record-1", "key": "", "signature": "",\n'
    return {
        "gzip bomb of forecasts": (
            "airports",
            gzip_bomb(forecast, b"OPF,1,2030,9,9,9,9,9,9,9\n"),
            "rows",
        ),
        "gzip bomb of one airport's counts": (
            "airports",
            gzip_bomb(forecast, b"OPF,0,2024,9,9,9,9,9,9,9\n"),
            "rows",
        ),
        "forecast with a far cell": ("airports", far_cell(1_048_575, 16_383), "unpacks"),
        "gzip bomb of a survey": (
            "survey",
            gzip_bomb(bands, b"never," * 4 + b"never\n", 40),
            "rows",
        ),
        "survey with a far cell": ("survey", far_cell(1_048_575, 16_383), "unpacks"),
        "obstacles that name an address": ("obstacles", outside_entity(address), "entities"),
        "many obstacles": ("obstacles", drawing("MultiPoint", [[8, 47]] * 900_000), "points"),
        "scribbled obstacles": ("obstacles", drawing("LineString", scribble(2400)), "cross"),
        "deep aircraft": ("aircraft", deep, "nested"),
        "aircraft of many keys": (
            "aircraft",
            json.dumps(dict.fromkeys(range(500_000), 0)),
            "keys",
        ),
        "deep record of a review": ("record", record + deep, "did not sign"),
        "record of empty lines": ("record", record + b"\r" * 19_000_000, "did not sign"),
    }
