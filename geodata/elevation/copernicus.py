"""Download the tiles of Copernicus GLO-90 around a flight, and keep them as one site-wide model.

A tile is one degree square and is named for its south-west corner. Its heights are in metres above
the geoid, with trees and roofs. Open sea has no tiles, and is stored here as zeros.
"""

import math
import re
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from affine import Affine

from core.geo.regions import METRES_PER_DEGREE, Box, Region, within_180
from core.jobs.stages import Json, Stage, Work
from core.wording import count_of
from geodata.elevation.grid_import import convert_elevation
from geodata.grids.converting import footprint_of
from geodata.grids.reading import open_grid
from geodata.grids.writing import new_grid
from geodata.importing.request import Converted, GroundImportRequest
from geodata.models import GroundData
from geodata.places.towns import indices_in
from geodata.sources.downloader import Downloader
from geodata.sources.errors import DownloadError
from geodata.sources.publisher import Publisher
from geodata.sources.source import Need, Place, Source
from geodata.sources.tiles import KEEP_S, TIFF, RemoteGrid, held_names, store_fetched
from geodata.terrain import model_covering

PUBLISHER = Publisher("TERRAIN_URL", ("copernicus-dem-90m.s3.eu-central-1.amazonaws.com",))
PLAN = "terrain.download"
IMPORT_REQUEST = GroundImportRequest(
    subject="elevation",
    name="Copernicus GLO-90",
    # The licence prescribes these words.
    origin="Produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and "
    "Space GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights "
    "reserved",
    licence="Copernicus WorldDEM-90 licence, free of charge",
)
MARGIN_M = 35_000  # the traffic around a flight is judged by its height above the ground too
MAX_TILES = 40
USUAL_TILE_BYTES, MAX_TILE_BYTES = 5_000_000, 30_000_000
_TOWNS_OF_LAND = 3  # one or two may be misplaced
_ROWS = 1200
# A tile's columns, by the latitude up to which it has so many.
_COLUMNS = ((50, 1200), (60, 800), (70, 600), (80, 400), (85, 240), (90, 120))
_NAME = re.compile(r"Copernicus_DSM_COG_30_([NS])(\d\d)_00_([EW])(\d{3})_00_DEM")
_ABOUT = "The level of the ground, in cells of 90 m"


def tile_name(south: int, west: int) -> str:
    latitude = f"{'S' if south < 0 else 'N'}{abs(south):02}"
    longitude = f"{'W' if west < 0 else 'E'}{abs(west):03}"
    return f"Copernicus_DSM_COG_30_{latitude}_00_{longitude}_00_DEM"


def tiles_around(region: Region) -> list[str]:
    """The nearest first."""
    north_deg = MARGIN_M / METRES_PER_DEGREE
    farthest_deg = min(max(abs(region.bounds.south), abs(region.bounds.north)) + north_deg, 85)
    east_deg = north_deg / math.cos(math.radians(farthest_deg))
    found = []
    for piece in shapely.get_parts(region.shape):
        west, south, east, north = piece.bounds
        rows = range(max(math.floor(south - north_deg), -90), min(math.ceil(north + north_deg), 90))
        for row in rows:
            for column in range(math.floor(west - east_deg), math.ceil(east + east_deg)):
                tile = shapely.box(column, row, column + 1, row + 1)
                if piece.intersects(_grown(tile.bounds, east_deg, north_deg)):
                    found.append((piece.distance(tile), tile_name(row, within_180(column))))
    return list(dict.fromkeys(name for _, name in sorted(found)))


def missing_tiles(region: Region) -> list[str]:
    held = held_names(IMPORT_REQUEST)
    return [tile for tile in tiles_around(region) if tile not in held]


def need_around(region: Region) -> Need:
    if tiles := missing_tiles(region)[:MAX_TILES]:
        note = f"{_ABOUT}: {count_of(len(tiles), 'tile')}."
        return Need("available", note, len(tiles) * USUAL_TILE_BYTES, {"tiles": tiles})
    return Need("held", f"{_ABOUT}.")


def _need(place: Place) -> Need:
    model = model_covering(place.flown, place.user)
    if model and (model.owner_id or model.name != IMPORT_REQUEST.name):
        return Need("held", f"“{model}” covers the flight.")
    return need_around(place.flown)


def _grown(bounds: tuple[float, ...], east_deg: float, north_deg: float) -> shapely.Polygon:
    west, south, east, north = bounds
    return shapely.box(west - east_deg, south - north_deg, east + east_deg, north + north_deg)


def _square_of(tile: str) -> Box:
    match = _NAME.fullmatch(tile)
    assert match
    south = int(match[2]) * (-1 if match[1] == "S" else 1)
    west = int(match[4]) * (-1 if match[3] == "W" else 1)
    return Box(south, west, south + 1, west + 1)


def _remote(tile: str) -> RemoteGrid:
    return RemoteGrid(PUBLISHER, f"{PUBLISHER.url}/{tile}/{tile}.tif", tile, MAX_TILE_BYTES)


def _fetch(work: Work) -> Json:
    tile = work.parameters["tiles"][work.index]
    try:
        file = _remote(tile).fetched(work, convert_elevation, "m")
    except DownloadError as error:
        if error.status not in (403, 404):  # S3 answers either for what it lacks
            raise
        if not _is_sea(tile, work):
            raise DownloadError(
                f"{tile} is of land, but was not served, so its ground is unknown. {error}"
            ) from None
        file = _sea(tile, work.folder / tile / "stored")
    if not (file.bounds.shape & _square_of(tile).shape).area > 0.01 * file.bounds.shape.area:
        raise DownloadError(f"What arrived as {tile} is of another place.")
    # Its zeros are sea, and not the voids that an upload's may be.
    return {"files": [file.model_copy(update={"cautions": []}).model_dump(mode="json")]}


def _is_sea(tile: str, work: Work) -> bool:
    """The publisher's list must lack it too. A mirror's list may be partial, so towns count."""
    with Downloader(PUBLISHER, lambda share: work.report(0)) as downloader:
        path = downloader.file(
            f"{PUBLISHER.url}/tileList.txt",
            work.folder / tile / "list",
            MAX_TILE_BYTES,
            _listed_tiles,
            KEEP_S,
        )
    return tile not in _listed_tiles(path) and len(indices_in(_square_of(tile))) < _TOWNS_OF_LAND


def _listed_tiles(path: Path) -> set[str]:
    names = set(path.read_text("ascii", "replace").split())
    if not names or not all(map(_NAME.fullmatch, names)):
        raise DownloadError(f"{PUBLISHER.host} sent a list of tiles that cannot be read.")
    return names


def _sea(tile: str, path: Path) -> Converted:
    """On the cells that a real tile would have, so that it meets its neighbours with no gap."""
    square = _square_of(tile)
    columns = next(count for up_to, count in _COLUMNS if abs(square.centre[0]) < up_to)
    # The middle of the first cell lies on the north-west corner.
    corner = Affine(1 / columns, 0, square.west, 0, -1 / _ROWS, square.north)
    transform = corner @ Affine.translation(-0.5, -0.5)
    with new_grid(path, (_ROWS, columns), transform, "EPSG:4326") as write:
        write(np.zeros((_ROWS, columns)), ((0, _ROWS), (0, columns)))
    with open_grid(path) as grid:
        return Converted(
            path=str(path),
            name=tile,
            kind=GroundData.Kind.ELEVATION,
            bounds=grid.bounds,
            footprint=footprint_of(grid),
            cell_m=grid.cell_m,
            summary="open sea, at 0 m",
        )


STAGES = (
    Stage("Downloading GLO-90", _fetch, lambda work: len(work.parameters["tiles"]), 20),
    Stage("Storing", partial(store_fetched, IMPORT_REQUEST)),
)
SOURCE = Source(
    key="glo_90",
    kind="terrain",
    title=IMPORT_REQUEST.name,
    credit=IMPORT_REQUEST.origin,
    licence=IMPORT_REQUEST.licence,
    publisher=PUBLISHER,
    plan=PLAN,
    check=lambda: _remote(tile_name(46, 7)).check(TIFF),
    need=_need,
)
