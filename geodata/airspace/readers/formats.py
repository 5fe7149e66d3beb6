"""Tell a file of airspace by its content, and read it."""

from collections.abc import Callable
from typing import IO, Any

from core.errors import InputError, quoted
from core.files.archives import NotDataError
from core.files.json_text import lower_keys, parse_json
from core.files.text import read_text
from core.geo.shapes.geojson import check_reference_system
from geodata.airspace.readers import faa, geozones, openaip
from geodata.airspace.readers.airspace_file import MOST_ZONES, AirspaceFile, naming
from geodata.airspace.readers.openair import is_openair, read_openair

MAX_FILE_BYTES = 100_000_000
Fields = dict[str, Any]
# Each format of JSON: whether a record's fields and geometry are in it, and how to read them.
_JSON_FORMATS: dict[
    str, tuple[Callable[[Fields, Any], bool], Callable[[Fields, Any, AirspaceFile], None]]
] = {
    geozones.ED_269: (geozones.is_ed269, geozones.read_ed269),
    openaip.FORMAT: (openaip.is_record, openaip.read_record),
    faa.FORMAT: (faa.is_record, faa.read_record),
    geozones.ED_318: (geozones.is_ed318, geozones.read_ed318),
}
_MOST_ENTRIES = 2 * MOST_ZONES  # some are no zone
_LISTS = ("features", "items", "uaszonelist")
_NOT_AIRSPACE = "It is not OpenAir, openAIP, FAA GeoJSON, ED-269 or ED-318."


def read_airspace(head: bytes, stream: IO[bytes]) -> AirspaceFile:
    if head.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8", b"PK")):
        raise NotDataError(_NOT_AIRSPACE)
    decoded = read_text(stream, MAX_FILE_BYTES)
    found = AirspaceFile(notes=list(decoded.notes))
    if is_openair(decoded.text):
        read_openair(decoded.text, found)
    elif decoded.text.lstrip().startswith(("{", "[")):
        read_json(parse_json(decoded.text), found)
    else:
        raise NotDataError(_NOT_AIRSPACE if decoded.text.strip() else "The file is empty.")
    return found


def read_json(data: Any, found: AirspaceFile) -> None:
    with naming("The JSON"):
        if len(entries := _records(data)) > _MOST_ENTRIES:
            raise InputError(f"It has over {_MOST_ENTRIES:,} entries. Import a part of it.")
        records = [_parts(entry) for entry in entries]
    for name, (is_record, _) in _JSON_FORMATS.items():
        if any(is_record(*record) for record in records):
            return read_records(name, data, found)
    raise NotDataError(_NOT_AIRSPACE if records else "It lists no airspace.")


def read_records(format_name: str, data: Any, found: AirspaceFile) -> None:
    found.format = format_name
    _, read = _JSON_FORMATS[format_name]
    for number, record in enumerate(_records(data), start=1):
        with naming(f"Entry {number:,}"):
            fields, geometry = _parts(record)
        name = fields.get("name")
        with naming(f"Entry {number:,}" + (f", {quoted(name)}" if isinstance(name, str) else "")):
            if geometry or not {"name", "identifier", "type"}.isdisjoint(fields):
                read(fields, geometry, found)
            else:  # such as the title that some publishers list first
                found.skipped.add("entries that are no zone", first=f"entry {number:,}")


def _records(data: Any) -> list[Any]:
    if isinstance(data, list):
        return data
    node = lower_keys(data)
    check_reference_system(node)
    if is_partial(data) or (node.get("totalpages") or 1) > 1:
        raise InputError("It is one page of a longer list. Download the whole of it.")
    return next((list(node[key]) for key in _LISTS if key in node), [data])


def is_partial(reply: dict[str, Any]) -> bool:
    """ArcGIS says so in either of two places."""
    nodes = (reply, reply.get("properties"))
    return any(isinstance(node, dict) and node.get("exceededTransferLimit") for node in nodes)


def _parts(record: Any) -> tuple[Fields, Any]:
    """A GeoJSON feature keeps its fields apart, and other records beside their geometry."""
    node = lower_keys(record) if isinstance(record, dict) else {}
    fields = node.get("properties")
    return lower_keys(fields) if isinstance(fields, dict) else node, node.get("geometry")
