"""Against the readers of grids and of tables of people."""

from tests.proof.hostile_files.containers import gzip_bomb
from tests.proof.hostile_files.shapes import packed, projection_with_grid
from tests.support.ground import ascii_grid


def header(rows, columns):
    return f"ncols {columns}\nnrows {rows}\nxllcorner 8\nyllcorner 47\ncellsize 0.00001\n"


def hostile_files(address, path):
    def with_projection(source):
        grid = ascii_grid([[5, 6], [7, 8]], 500_000, 4_000_000, 30)
        return packed({"a.asc": grid, "a.prj": projection_with_grid(source)})

    far_apart = "GRD_ID,T\nCRS3035RES1mN1000000E1000000,7\nCRS3035RES1mN5000000E7000000,7\n"
    return {
        "ASCII grid of vast size": ("ground", header(10**6, 10**6) + "1 2 3", "cells"),
        "ASCII grid of a false size": ("ground", header(2000, 2 * 10**6) + "1 2 3", "cut short"),
        "gzip bomb of an ASCII grid": (
            "ground",
            gzip_bomb(header(70_000, 70_000).encode(), b"-9999.000 "),
            "unpacks",
        ),
        "ASCII grid of one word": ("ground", header(9, 9) + "x" * 5_000_000, "not a number"),
        "ASCII grid that names a file": ("ground", with_projection(path), ".prj"),
        "ASCII grid that names an address": ("ground", with_projection(address), ".prj"),
        "SRTM tile that is a bomb": (
            "terrain",
            packed({"N47E008.hgt": bytes(90_000_000)}),
            "size of an SRTM tile",
        ),
        "table of cells far apart": ("ground", far_apart, "cells"),
        "gzip bomb of cells": (
            "ground",
            gzip_bomb(b"GRD_ID,T\n", b"CRS3035RES1000mN3000000E4300000,7\n"),
            "unpacks",
        ),
        "gzip bomb of census units": (
            "ground",
            gzip_bomb(b"lat,lon,population,area_km2\n", b"47.00000,8.00000,1500,4.00000\n"),
            "2,000,000 units",
        ),
    }
