"""Tell each file's format from its content, and hand it to its reader."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.files.archives import Member, NotDataError
from core.files.json_text import parse_json
from core.files.text import head_text
from core.files.xml_tree import declared_text, parse_xml
from core.geo.regions import MALFORMED
from core.geo.shapes import geopackage, shapefiles
from core.geo.shapes.dji import is_wpml, read_wpml
from core.geo.shapes.ed269 import read_zones, zones_in
from core.geo.shapes.geojson import read_geojson
from core.geo.shapes.gpx import read_gpx
from core.geo.shapes.kml import read_kml
from core.geo.shapes.mission_planner import read_waypoints
from core.geo.shapes.point_lists import has_points, read_point_list
from core.geo.shapes.qgroundcontrol import read_plan
from core.geo.shapes.shape import MAX_SHAPES, ShapeFile

FORMATS = (
    "KML, KMZ, GeoJSON, GPX, a zipped shapefile, a GeoPackage, ED-269 zones, a mission from DJI, "
    "Litchi, QGroundControl or Mission Planner, an Airdata log or a list of coordinates"
)
MAX_FILE_BYTES, MAX_FILES = 20_000_000, 5000
TOO_LARGE = f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."


def read_members(members: Iterable[Member], found: ShapeFile) -> None:
    """A file, or all those in an archive. There, what is in no known format is passed over."""
    reading = _Reading(found)
    for number, member in enumerate(members):
        if number == MAX_FILES:
            raise InputError(f"It holds more than {MAX_FILES:,} files. Send only those needed.")
        try:
            reading.take(member)
        except NotDataError:
            if member.is_named:
                raise
    reading.finish()


class _Reading:
    """Some formats are spread over several files, which are kept until all have come."""

    def __init__(self, found: ShapeFile) -> None:
        self._found = found
        self._shapefiles: dict[PurePosixPath, dict[str, bytes]] = defaultdict(dict)  # by ending
        self._dji_missions: dict[PurePosixPath, list[Element]] = defaultdict(list)  # by folder
        self._others: list[tuple[Member, bytes]] = []

    def take(self, member: Member) -> None:
        path = PurePosixPath(member.name.lower())
        if path.suffix in shapefiles.SIDE_FILES:
            if member.is_named:
                raise InputError("It is one part of a shapefile. Put all the parts in one zip.")
            self._shapefiles[path.with_suffix("")][path.suffix] = _bytes(member)
        elif member.head.startswith(shapefiles.SIGNATURE):
            self._shapefiles[path.with_suffix("")][".shp"] = _bytes(member)
        elif member.head.startswith(geopackage.SIGNATURE):
            geopackage.read_geopackage(_bytes(member), self._found)
        else:
            self._take_text(member, path.parent)

    def _take_text(self, member: Member, folder: PurePosixPath) -> None:
        start = head_text(member.head).lstrip()
        if re.match(r'"?QGC\s+WPL', start, re.IGNORECASE):
            read_waypoints(self._text(_bytes(member)), self._found)
        elif start.startswith("<"):
            self._take_xml(parse_xml(self._text(_bytes(member))), folder)
        elif re.match(r"\{|\[\s*\{", start):
            _read_json(self._text(_bytes(member)), self._found)
        elif not start:
            raise NotDataError("The file is empty.")
        elif member.is_named:
            self._read_points(member, _bytes(member))
        elif "\0" not in start and len(self._others) <= MAX_SHAPES:  # enough to be refused
            self._others.append((member, member.stream.read(MAX_FILE_BYTES + 1)))

    def finish(self) -> None:
        for parts in self._shapefiles.values():
            if ".shp" in parts:
                shapefiles.read_shapefile(parts, self._found)
        for documents in self._dji_missions.values():
            read_wpml(documents, self._found)
        # Beside a drawing or a mission, a table is an attachment, and not a route.
        for member, data in [] if self._found.shapes else self._others:
            with suppress(NotDataError):
                self._read_points(member, data)

    def _take_xml(self, root: Element, folder: PurePosixPath) -> None:
        if root.tag == "gpx":
            read_gpx(root, self._found)
        elif root.tag == "kml" and is_wpml(root):
            self._dji_missions[folder].append(root)
        elif root.tag in ("kml", "document", "folder", "placemark"):
            read_kml(root, self._found)
        else:
            raise NotDataError("It is XML, but neither KML nor GPX.")

    def _read_points(self, member: Member, data: bytes) -> None:
        from core.geo.shapes.flight_tables import read_flight_table  # pyarrow is slow to load

        if len(data) > MAX_FILE_BYTES:
            raise InputError(TOO_LARGE)
        with suppress(NotDataError):
            return read_flight_table(replace(member, stream=io.BytesIO(data)), self._found)
        if not has_points(head_text(member.head)):
            raise NotDataError(f"It is not {FORMATS}.")
        is_outline = member.name.lower().endswith((".poly", ".fen"))
        return read_point_list(self._text(data), self._found, is_area=is_outline or None)

    def _text(self, data: bytes) -> str:
        decoded = declared_text(data, MAX_FILE_BYTES)
        self._found.notes += decoded.notes
        return decoded.text


def _bytes(member: Member) -> bytes:
    data = member.stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(TOO_LARGE)
    return data


def _read_json(text: str, found: ShapeFile) -> None:
    data = parse_json(text)
    try:
        if zones := zones_in(data):
            read_zones(zones, found)
        elif isinstance(data, list):
            raise NotDataError("It is a JSON list, but not of ED-269 zones.")
        elif "mission" in data:
            read_plan(data, found)
        else:
            read_geojson(data, found)
    except InputError:
        raise
    except MALFORMED:
        raise InputError("It is neither GeoJSON nor a plan, or a part of it is missing.") from None
