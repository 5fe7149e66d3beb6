"""Download the FAA's class airspace, special use airspace and prohibited areas, by the degree."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import shapely

from core.data_sets import ImportRequest
from core.errors import InputError, quoted
from core.geo.regions import Box, Region
from core.jobs.stages import Json, Stage, Work
from geodata.airspace.readers import faa
from geodata.airspace.readers.airspace_file import AirspaceFile
from geodata.airspace.readers.formats import is_partial, read_records
from geodata.airspace.storing import Batch, fresh_parts, store
from geodata.airspace.volumes import Zone
from geodata.places.countries import countries_in
from geodata.sources.downloader import Downloader
from geodata.sources.errors import DownloadError, TransientError
from geodata.sources.publisher import Publisher
from geodata.sources.source import Need, Place, Source

PUBLISHER = Publisher("FAA_AIRSPACE_URL")
REQUEST = ImportRequest(
    name="FAA airspace", origin="US Federal Aviation Administration", licence="Public domain"
)
LAYERS = ("Class_Airspace", "Special_Use_Airspace", "Prohibited_Areas")
COUNTRIES = ("US", "PR", "VI", "GU", "MP")
PAGE, MOST_PAGES, MOST_PAGE_BYTES = 500, 20, 50_000_000
_SQUARE_BYTES = 1_000_000  # a guess
_AROUND_DEG = 0.03  # so that a map shows what lies just beyond a flight
_QUERY = {
    "where": "1=1",
    "geometryType": "esriGeometryEnvelope",
    "spatialRel": "esriSpatialRelIntersects",
    "inSR": "4326",
    "outSR": "4326",
    "outFields": "*",
    "orderByFields": "OBJECTID",  # or pages could overlap and leave gaps
    "maxAllowableOffset": "0.00002",  # about 2 m: its arcs have a corner every few metres
    "geometryPrecision": "6",
    "resultRecordCount": str(PAGE),
    "f": "geojson",
}

Square = tuple[int, int, str]  # its south-west corner, and the country that the FAA covers there


def squares_for(flown: Region) -> list[Square]:
    squares = []
    for piece in shapely.get_parts(flown.shape.buffer(_AROUND_DEG, quad_segs=2)):
        west, south, east, north = piece.bounds
        for row in range(max(math.floor(south), -90), min(math.ceil(north), 90)):
            for column in range(max(math.floor(west), -180), min(math.ceil(east), 180)):
                if (inside := piece & _box(row, column).shape).area:
                    near = countries_in(Region(inside).bounds)
                    squares += [(row, column, code) for code in COUNTRIES if code in near]
    return sorted(set(squares))


def _need(place: Place) -> Need:
    if not (squares := squares_for(place.flown)):
        return Need("elsewhere", "It covers the United States only.")
    fresh = fresh_parts(REQUEST)
    if not (missing := [list(each) for each in squares if _name(*each) not in fresh]):
        return Need("held")
    note = "Class airspace, special use airspace and prohibited areas."
    return Need("available", note, len(missing) * _SQUARE_BYTES, {"squares": missing})


def _download_square(work: Work) -> Json:
    south, west, country = work.parameters["squares"][work.index]
    box, found = _box(south, west), AirspaceFile(faa.FORMAT)
    for done, layer in enumerate(LAYERS):
        with Downloader(PUBLISHER, partial(_report, work, done)) as downloader:
            for features in _pages(downloader, layer, box):
                try:
                    read_records(faa.FORMAT, features, found)
                except InputError as error:
                    raise DownloadError(f"The FAA's {layer} cannot be read. {error}") from None
    # Some are as large as a state, and would otherwise be stored again with every square.
    found.zones = [
        Zone(zone.volume, shapely.MultiPolygon(inside))
        for zone in found.zones
        if (inside := [part for part in shapely.get_parts(zone.shape & box.shape) if part.area])
    ]
    batch = Batch.of(_name(south, west, country), found, box, country)
    return {"file": batch.save(work.folder / f"{work.index}.json")}


def _report(work: Work, layers_done: int, share: float) -> None:
    work.report((layers_done + share) / len(LAYERS))


def _pages(downloader: Downloader, layer: str, box: Box) -> Iterator[list[Any]]:
    offset, envelope = 0, f"{box.west},{box.south},{box.east},{box.north}"
    for _ in range(MOST_PAGES):
        query = _QUERY | {"geometry": envelope, "resultOffset": str(offset)}
        reply = downloader.json(_url(layer), query, MOST_PAGE_BYTES, _check_reply)
        yield reply["features"]
        if not is_partial(reply):
            return
        offset += len(reply["features"]) or PAGE  # a page can be empty and not the last
    raise DownloadError(f"{PUBLISHER.host} sends page after page without end.")


def _check_reply(reply: Any) -> None:
    """The service reports errors, a throttle among them, with the status 200."""
    if isinstance(reply, dict) and (error := reply.get("error")):
        error = error if isinstance(error, dict) else {"message": error}
        code = str(error.get("code"))
        message = f"{PUBLISHER.host} reported an error: {quoted(error.get('message') or code, 150)}"
        if code == "429" or code.startswith("5"):
            raise TransientError(f"{message} Try later.")
        raise DownloadError(message)
    if not (isinstance(reply, dict) and isinstance(reply.get("features"), list)):
        raise DownloadError(f"{PUBLISHER.host} sent something other than airspace.")


def _check() -> None:
    query = _QUERY | {"resultRecordCount": "1", "returnGeometry": "false"}
    with Downloader.for_check(PUBLISHER) as downloader:
        downloader.json(_url(LAYERS[0]), query, check=_check_reply)


def _url(layer: str) -> str:
    return f"{PUBLISHER.url}/{layer}/FeatureServer/0/query"


def _box(south: int, west: int) -> Box:
    return Box(south, west, south + 1, west + 1)


def _name(south: int, west: int, country: str) -> str:
    latitude = f"{abs(south)}°{'S' if south < 0 else 'N'}"
    return f"{country} {latitude} {abs(west)}°{'W' if west < 0 else 'E'}"


STAGES = (
    Stage("Downloading airspace", _download_square, lambda w: len(w.parameters["squares"]), 9),
    Stage("Storing", lambda w: store(REQUEST, [w.folder / each["file"] for each in w.results[0]])),
)
SOURCE = Source(
    key="faa_airspace",
    kind="airspace",
    title="FAA airspace",
    credit=REQUEST.origin,
    licence=REQUEST.licence,
    publisher=PUBLISHER,
    plan="airspace.faa",
    check=_check,
    need=_need,
)
