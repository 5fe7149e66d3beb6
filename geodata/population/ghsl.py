"""Download the tiles of GHS-POP that cover a region, and keep them as one site-wide data set.

The release is R2023A, at 100 m in Mollweide's projection. Its tiles are squares of 1,000 km, in
rows and columns that count from 1 at the top left of the world. Open sea has none.
"""

import math
from datetime import timedelta
from functools import cache

import numpy as np
import shapely
from django.utils import timezone
from pyproj import Proj

from core.errors import InputError
from core.geo.regions import Region
from core.jobs.stages import Json, Stage, StartAfreshError, Work
from core.models import Job
from core.wording import count_of
from geodata.importing.request import GroundImportRequest
from geodata.importing.stages import findings_of
from geodata.models import GroundData
from geodata.population.grid_import import convert_grid
from geodata.sources.errors import AbsentError, DownloadError, UnreachableError
from geodata.sources.publisher import Publisher
from geodata.sources.source import Need, Place, Source
from geodata.sources.tiles import ZIP, RemoteGrid, held_names, site_data_set, store_new

PUBLISHER = Publisher("GHSL_URL")
PLAN = "population.download"
PRODUCT = "GHS_POP_E2025_GLOBE_R2023A_54009_100"
IMPORT_REQUEST = GroundImportRequest(
    subject="population",
    name="GHS-POP 2025",
    origin="European Commission, Joint Research Centre: GHS-POP R2023A (Schiavina, Freire, Carioli "
    "and MacManus, 2023), doi:10.2905/2FF68A52-5B5B-4A22-8F40-C41DA8332CFE",
    licence="CC BY 4.0",
)
LEFT_M, TOP_M, TILE_M = -18_041_000, 9_000_000, 1_000_000
MAX_TILES = 12
MAX_TILE_BYTES = 1_000_000_000
USUAL_TILE_BYTES = 40_000_000  # a guess for inhabited land: the publisher lists no sizes
_CHECKED_TILE = "R3_C18"  # Britain
_ABSENT_FOR = timedelta(days=1)


def tiles_covering(region: Region) -> list[str]:
    projected = shapely.transform(
        shapely.segmentize(region.shape, 0.1), lambda xy: np.column_stack(_mollweide()(*xy.T))
    )
    in_tiles = shapely.transform(projected, lambda xy: (xy - (LEFT_M, TOP_M)) / (TILE_M, -TILE_M))
    left, top, right, bottom = in_tiles.bounds
    return [
        f"R{row + 1}_C{column + 1}"
        for row in range(max(math.floor(top), 0), math.ceil(bottom))
        for column in range(math.floor(left), math.ceil(right))
        if in_tiles.intersects(shapely.box(column, row, column + 1, row + 1))
    ]


def missing_tiles(region: Region) -> list[str]:
    """The tiles that have to be downloaded. Raises if that cannot be done."""
    tiles = _not_held(tiles_covering(region))
    if tiles and not PUBLISHER.is_on:
        raise InputError("Downloads are switched off on this site. Upload population data instead.")
    if len(tiles) > MAX_TILES:
        raise InputError(f"That takes {len(tiles)} tiles, and the limit is {MAX_TILES} at a time.")
    return tiles


def need_of(tiles: list[str]) -> Need:
    note = f"Where people live, in cells of 100 m: {count_of(len(tiles), 'tile')}."
    return Need("available", note, len(tiles) * USUAL_TILE_BYTES, {"tiles": tiles})


def cached_data_set() -> GroundData | None:
    return site_data_set(IMPORT_REQUEST)


def remote_tile(tile: str) -> RemoteGrid:
    url = f"{PUBLISHER.url}/GHS_POP_GLOBE_R2023A/{PRODUCT}/V1-0/tiles/{_file_name(tile)}.zip"
    return RemoteGrid(PUBLISHER, url, _file_name(tile), MAX_TILE_BYTES)


def _need(place: Place) -> Need:
    """Out to the reach of a fly-away. If that takes too many tiles, those flown over go first."""
    flown, absent = tiles_covering(place.flown), _lately_absent()
    missing = _not_held(list(dict.fromkeys([*flown, *tiles_covering(place.reach)])))
    if wanted := [tile for tile in missing if tile not in absent]:
        return need_of(wanted[:MAX_TILES])
    if set(flown) <= set(missing):
        return Need("elsewhere", "The publisher has no tile here. Open sea has none.")
    return Need("held", "Where people live, in cells of 100 m.")


def _not_held(tiles: list[str]) -> list[str]:
    held = held_names(IMPORT_REQUEST)
    return [tile for tile in tiles if _file_name(tile) not in held]


def _lately_absent() -> set[str]:
    """Tiles that the publisher lacked, so that a flight by the sea is not offered them again."""
    jobs = Job.objects.filter(plan=PLAN, created__gt=timezone.now() - _ABSENT_FOR)
    found = jobs.values_list("result__absent", flat=True)
    return {tile for tiles in found for tile in tiles or ()}


def _file_name(tile: str) -> str:
    return f"{PRODUCT}_V1_0_{tile}"


def _fetch(work: Work) -> Json:
    remote = remote_tile(work.parameters["tiles"][work.index])
    try:
        return {"files": [remote.fetched(work, convert_grid, "people").model_dump(mode="json")]}
    except AbsentError:
        return {"files": []}
    except UnreachableError as error:
        raise DownloadError(
            f"{error} You can download the tile elsewhere, and upload it as population data: "
            f"{remote.url}"
        ) from None


def _store(work: Work) -> Json:
    tiles, files = work.parameters["tiles"], findings_of(work).files
    absent = [tile for tile, part in zip(tiles, work.results[0], strict=True) if not part["files"]]
    warning = (
        f"The publisher has no tile {', '.join(absent)}. Open sea has none; if this is land, the "
        "data has moved. Its people are unknown."
    )
    if not (files or cached_data_set()):
        raise StartAfreshError(warning)
    summary = store_new(IMPORT_REQUEST, files, work.folder)
    if absent:
        summary.warnings.append(warning)
    return summary.model_dump(mode="json") | ({"absent": absent} if absent else {})


@cache
def _mollweide() -> Proj:
    return Proj("ESRI:54009")


STAGES = (
    Stage("Downloading GHS-POP", _fetch, lambda work: len(work.parameters["tiles"]), 20),
    Stage("Storing", _store),
)
SOURCE = Source(
    key="ghs_pop",
    kind="population",
    title=IMPORT_REQUEST.name,
    credit=IMPORT_REQUEST.origin,
    licence=IMPORT_REQUEST.licence,
    publisher=PUBLISHER,
    plan=PLAN,
    check=lambda: remote_tile(_CHECKED_TILE).check(ZIP),
    need=_need,
)
