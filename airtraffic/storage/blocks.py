"""Move blocks in and out of PostgreSQL, as the bytes that it keeps arrays in."""

import struct
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from django.db import connection

from airtraffic.models import DataSet
from airtraffic.records import POSITION, Records
from airtraffic.storage.packing import pack
from airtraffic.storage.time_of_day import between_clock_changes, slot_bits

# The column of a block that holds each field of its positions.
ARRAY_COLUMNS = {
    "altitude": "altitudes",
    "latitude": "latitudes",
    "longitude": "longitudes",
    "step": "steps",
    "aircraft": "aircraft",
}
_COPY = (
    "COPY airtraffic_block (data_set_id, sample, aircraft_class, south, north, west, east, "
    f"first_step, last_step, {', '.join(ARRAY_COLUMNS.values())}, slot_bits) "
    "FROM STDIN (FORMAT binary)"
)
# A one-dimensional array: this header, then each element after its own length.
_HEADER = struct.Struct(">iiiii")
_ELEMENTS = {size: np.dtype([("size", ">i4"), ("value", f">i{size}")]) for size in (2, 4)}
_TYPE_IDS = {2: 21, 4: 23}  # smallint and integer
_BIT_STRING_TYPE_ID = 1562
_BLOCKS_PER_FETCH = 1000


def write_blocks(data_set: DataSet, positions: Records) -> None:
    write_rows(data_set, block_rows(positions, data_set.step_s))


def block_rows(positions: Records, step_s: int) -> Iterator[list[int | bytes]]:
    """Pack them into the rows that `write_rows` takes. This needs no database."""
    for period in between_clock_changes(positions, step_s):
        for sample, block in pack(period):
            ranges = (block[name] for name in ("latitude", "longitude", "step"))
            bounds = [int(end) for values in ranges for end in (values.min(), values.max())]
            arrays = [_as_array(block[name]) for name in ARRAY_COLUMNS]
            bits = _as_bit_strings(slot_bits(block["step"], step_s), len(block))
            yield [sample, int(block["aircraft_class"][0]), *bounds, *arrays, bits]


def write_rows(data_set: DataSet, rows: Iterable[list[int | bytes]]) -> None:
    with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(_COPY) as copy:
        copy.set_types(
            ["uuid", "int2", "int2", *["int4"] * 6, *["bytea"] * (len(ARRAY_COLUMNS) + 1)]
        )
        for row in rows:
            copy.write_row([data_set.pk, *row])


def block_ids(data_set: DataSet, steps: tuple[int, int] | None = None) -> list[int]:
    """The ids of the full blocks, not the sampled copies, that overlap a range of steps."""
    blocks = data_set.blocks.filter(sample=1)
    if steps:
        blocks = blocks.filter(last_step__gte=steps[0], first_step__lt=steps[1])
    return list(blocks.order_by("pk").values_list("pk", flat=True))


def read_blocks(ids: list[int]) -> Iterator[Records]:
    arrays = ", ".join(f"array_send({column})" for column in ARRAY_COLUMNS.values())
    for start in range(0, len(ids), _BLOCKS_PER_FETCH):
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT aircraft_class, {arrays} FROM airtraffic_block WHERE id = ANY(%s)",
                [ids[start : start + _BLOCKS_PER_FETCH]],
            )
            yield positions_in(cursor.fetchall())


def positions_in(rows: list[tuple[Any, ...]]) -> Records:
    """From rows of a class, and then the bytes of each array."""
    sizes = [_HEADER.unpack_from(row[1])[3] for row in rows]
    positions = np.empty(sum(sizes), POSITION)
    positions["aircraft_class"] = np.repeat([row[0] for row in rows], sizes)
    for column, name in enumerate(ARRAY_COLUMNS, start=1):
        elements = b"".join(row[column][_HEADER.size :] for row in rows)
        positions[name] = np.frombuffer(elements, _ELEMENTS[POSITION[name].itemsize])["value"]
    return positions


def refresh_statistics() -> None:
    """Update PostgreSQL's statistics, so that its planner knows of new blocks at once."""
    with connection.cursor() as cursor:
        cursor.execute(
            "ANALYZE (SKIP_LOCKED) airtraffic_block (data_set_id, sample, south, north, west, east)"
        )


def _as_array(values: Any) -> bytes:
    size = values.dtype.itemsize
    elements = np.empty(len(values), _ELEMENTS[size])
    elements["size"], elements["value"] = size, values
    return _HEADER.pack(1, 0, _TYPE_IDS[size], len(values), 1) + elements.tobytes()


def _as_bit_strings(rows: Any, length: int) -> bytes:
    lengths = struct.pack(">ii", 4 + rows.shape[1], length)  # in bytes, and then in bits
    header = _HEADER.pack(1, 0, _BIT_STRING_TYPE_ID, len(rows), 1)
    return header + b"".join(lengths + row.tobytes() for row in rows)
