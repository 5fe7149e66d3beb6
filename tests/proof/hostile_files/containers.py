"""Against what the formats share: archives, tables, JSON, XML and TIFF."""

import gzip
import io
import json
import struct
import zipfile

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import rasterio
import xlsxwriter
from affine import Affine

from tests.support.ground import kml, kml_route

TRACK_HEADER = b"now,hex,lat,lon,alt_baro\n"


def gzip_bomb(start, filler, members=400):
    """Members of 10 MB, one after another."""
    return gzip.compress(start) + gzip.compress(filler * (10_000_000 // len(filler))) * members


def zip_bomb():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", b"<kml>" + b" " * 300_000_000)
    return file.getvalue()


def nested(content, depth=30):
    return nested(gzip.compress(content), depth - 1) if depth else content


def laughs():
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
    return f'<!DOCTYPE kml [<!ENTITY e0 "ha">{entities}]><kml>&e11;</kml>'.encode()


def outside_entity(address):
    return f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{address}">]><kml>&e;</kml>'.encode()


def many_vertices(count=900_000):
    angles = np.linspace(0, 2 * np.pi, count)
    return np.column_stack([8 + np.cos(angles) / 9, 47 + np.sin(angles) / 9]).round(5).tolist()


def far_cell(row, column):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Date")
        sheet.write(row, column, "x")
    return file.getvalue()


def parquet(rows, text):
    column = pa.DictionaryArray.from_arrays(np.zeros(rows, np.int8), [text])
    table = pa.table(dict.fromkeys(("now", "hex", "lat", "lon", "alt_baro"), column))
    pyarrow.parquet.write_table(
        table, file := io.BytesIO(), compression="zstd", store_schema=False, write_statistics=False
    )
    return file.getvalue()


def virtual_raster(source):
    return (
        '<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Float32" band="1">'
        f"<SimpleSource><SourceFilename>{source}</SourceFilename></SimpleSource>"
        "</VRTRasterBand></VRTDataset>"
    ).encode()


def empty_grid(side, **layout):
    transform = Affine(1e-5, 0, 8, 0, -1e-5, 47)
    with rasterio.MemoryFile() as file:
        file.open(
            driver="GTiff",
            width=side,
            height=side,
            count=1,
            crs="EPSG:4326",
            transform=transform,
            dtype="float32",
            sparse_ok=True,
            compress="deflate",
            **layout,
        ).close()
        return file.read()


def hostile_files(address, path):
    deep, tiles = b'{"a":' * 1_000_000, {"tiled": True, "blockxsize": 4096, "blockysize": 4096}
    ring = many_vertices()
    return {
        "zip bomb": ("shapes", zip_bomb(), "limit"),
        "gzip bomb of rows": (
            "traffic",
            gzip_bomb(TRACK_HEADER, b"1748865600,abc123,36.5,-121.5,1000\n"),
            "unpacks",
        ),
        "gzip bomb of empty lines": ("traffic", gzip_bomb(TRACK_HEADER, b"\n"), "millions"),
        "gzip bomb of short lines": (
            "traffic",
            gzip_bomb(TRACK_HEADER + b"1,a,1,1,1\n" * 99, b"x\n"),
            "millions",
        ),
        "gzip bomb of one line": (
            "encounters",
            gzip_bomb(b"Date,State,City,Summary\n", b"x"),
            "8 MB",
        ),
        "gzip bomb of JSON": ("traffic", gzip_bomb(b'{"now":1,"aircraft":[', b"{},"), "objects"),
        "gzip bomb of a grid": ("ground", gzip_bomb(b"II*\0", b"\0"), "unpacks"),
        "nested archives": ("traffic", nested(TRACK_HEADER), "nested"),
        "workbook with a far cell": ("encounters", far_cell(1_048_575, 16_383), "unpacks"),
        "workbook of 90 million cells": ("encounters", far_cell(899_999, 99), "unpacks"),
        "Parquet of many rows": ("traffic", parquet(50_000_000, "1"), "unpacks"),
        "Parquet of long texts": ("traffic", parquet(100_000, "1" * 1_000_000), "unpacks"),
        "XML entities": ("shapes", laughs(), "entities"),
        "XML that names a file": ("shapes", outside_entity(f"file://{path}"), "entities"),
        "XML that names an address": ("shapes", outside_entity(address), "entities"),
        "deep XML": ("shapes", b"<kml>" * 1_000_000, "nested"),
        "deep JSON as an area": ("shapes", deep, "nested"),
        "deep JSON as an assessment": ("assessment", deep, "nested"),
        "deep JSON as traffic": ("traffic", deep, "too deep"),
        "deep JSON to the API": ("compute", deep[:4_000_000], "nested"),
        "many vertices in GeoJSON": (
            "shapes",
            json.dumps({"type": "Polygon", "coordinates": [ring]}, separators=(",", ":")).encode(),
            "points",
        ),
        "many vertices in KML": ("shapes", kml(kml_route("A", ring)).encode(), "points"),
        "raster that names a file": ("ground", virtual_raster(path), "not a table"),
        "raster that names an address": (
            "ground",
            virtual_raster(f"/vsicurl/{address}"),
            "not a table",
        ),
        "the same behind a TIFF's mark": (
            "ground",
            struct.pack("<4sI", b"II*\0", 8) + virtual_raster(f"/vsicurl/{address}"),
            "damaged",
        ),
        "raster of vast size": ("ground", empty_grid(400_000, **tiles), "cells"),
        "raster of one vast block": (
            "ground",
            empty_grid(32_768, tiled=True, blockxsize=16_384, blockysize=16_384),
            "block",
        ),
    }
