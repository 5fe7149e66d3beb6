"""Tell a file's format and read it."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, groupby
from pathlib import Path
from typing import IO, Any, NamedTuple

from airtraffic.readers.heatmap import add_heatmap, decode, is_heatmap
from airtraffic.readers.igc import is_igc, read_igc
from airtraffic.readers.intake import NOT_TRAFFIC, ONLY_OWN_FLIGHTS, Intake
from airtraffic.readers.json_formats import json_format, read_value
from airtraffic.readers.kml import is_kml, read_kml
from airtraffic.readers.layouts import REQUIRED_ROLES, UNIT_NAMES, UnknownLayoutError
from airtraffic.readers.options import ImportOptions
from airtraffic.readers.pieces import Pieces
from airtraffic.readers.tables import TableReader, note_assumed_zone
from core.errors import InputError
from core.files.archives import Member, NotDataError
from core.files.chunks import Chunk
from core.files.json_stream import JsonValue, json_values
from core.files.tables import MAX_COLUMNS, Batch, batches_of, read_table
from core.files.text import head_text, text_stream
from core.files.times import TimeReader

# An object with a key, in any number of arrays. A row such as "[RH],STARS" is no JSON.
_JSON_START = re.compile(r"""[\[\s]*(\{\s*["}]|\][\]\s]*$)|\[\s*\[""")
_VALUES_EXAMINED = 100
# JSON takes up to 30 times its size in memory, so a count of values alone would bound nothing.
_CHARS_HELD = 8_000_000


class Table(NamedTuple):
    batches: Iterator[Batch]


class Reports(NamedTuple):
    """JSON in one of the known formats, with the line of each value."""

    values: Iterator[JsonValue]


class FlightLog(NamedTuple):
    """Tracks in a format whose altitudes are always metres."""

    read: Callable[[Member, Intake, TimeReader], None]


class Packed(NamedTuple):
    """A heatmap's binary records."""

    stream: IO[bytes]


def read_member(
    member: Member,
    intake: Intake,
    options: ImportOptions,
    scratch: Path | None,
    pieces: Pieces | None = None,
) -> None:
    """A stray file in a folder or an archive is passed over and counted. Anything else raises."""
    times = TimeReader(options.timezone or "UTC", options.date_order)
    tables = TableReader(member, intake, options, times, pieces)
    try:
        content = open_member(member, scratch, tables.set_aside)
        if isinstance(content, Table):
            tables.read(content.batches)
        elif isinstance(content, FlightLog):
            content.read(member, intake, times)
            intake.cautions[ONLY_OWN_FLIGHTS] = None
        elif isinstance(content, Packed):
            add_heatmap(decode(content.stream), member.name, intake)
        else:
            _read_reports(member.name, content, intake)
        if options.altitude_unit and not isinstance(content, Table):
            intake.notes[_unit_not_used(options.altitude_unit)] = None
        note_assumed_zone(times, options, intake)
    except NotDataError as error:
        if member.is_named:
            raise InputError(f"{member.name}: {error}") from None
        intake.tally.add(NOT_TRAFFIC, first=f"{member.name}: {str(error).removesuffix('.')}")
    except InputError as error:
        kind = type(error) if isinstance(error, UnknownLayoutError) else InputError
        raise kind(f"{member.name}: {error}") from None


def _unit_not_used(unit: str) -> str:
    return (
        f"The altitude unit that you gave, {UNIT_NAMES[unit]}, is for tables only. The other "
        "files were read in their formats' own units."
    )


def open_member(
    member: Member, scratch: Path | None, set_aside: Callable[[Chunk], bool] = lambda chunk: False
) -> Table | Reports | FlightLog | Packed:
    if is_heatmap(member.head):
        return Packed(member.stream)
    head = head_text(member.head).lstrip()
    if not head:
        raise NotDataError("It is empty.")
    if is_igc(head):
        return FlightLog(read_igc)
    if is_kml(head):
        return FlightLog(read_kml)
    if not _JSON_START.match(head) and '\n{"' not in head[:500]:
        return Table(read_table(member, scratch, set_aside))
    return _open_json(json_values(text_stream(member.head, member.stream)))


def _open_json(rest: Iterator[JsonValue]) -> Table | Reports:
    first = []
    for each in rest:
        first.append(each)
        if len(first) == _VALUES_EXAMINED or each.chars_so_far > _CHARS_HELD:
            break
    values = chain(iter(first), rest)  # an iterator lets go of its list at the end
    objects = [each.value for each in first if isinstance(each.value, dict)]
    if any(map(json_format, objects)):
        return Reports(values)
    spellings = {key.casefold(): key for value in objects for key in value}
    names = list(spellings.values())[:MAX_COLUMNS]
    if len(names) < len(REQUIRED_ROLES):
        raise NotDataError("It is JSON, but in no format of traffic data that is known here.")
    return Table(_json_batches(names, values))


def _json_batches(names: list[str], values: Iterator[JsonValue]) -> Iterator[Batch]:
    for _, some in groupby(values, lambda each: each.chars_so_far // _CHARS_HELD):
        yield from batches_of(names, ((each.line, _cells(each.value, names)) for each in some))


def _read_reports(name: str, reports: Reports, intake: Intake) -> None:
    for line, value, _ in reports.values:
        if isinstance(value, dict) and (kind := json_format(value)):
            read_value(value, kind, intake, name, line)
        else:  # such as a service's error message, saved among its answers
            intake.add_misshapen(1, f"{name}, line {line:,}")


def _cells(value: Any, names: list[str]) -> list[Any]:
    if not isinstance(value, dict):
        return ["?"] * len(names)
    if all(name in value for name in names):
        return [value[name] for name in names]
    folded = {key.casefold(): cell for key, cell in value.items()}
    return [folded.get(name.casefold()) for name in names]
