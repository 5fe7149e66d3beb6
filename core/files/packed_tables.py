"""Read workbooks and Parquet, in which a few bytes can stand for a vast table."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import groupby
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from core.errors import InputError
from core.files import workbook_process

# Real tables shrink about twentyfold, and take well over a bit for each row.
MOST_EXPANSION, MOST_ROWS_PER_BYTE = 200, 8
FREE_BYTES, FREE_ROWS = 100_000_000, 1_000_000
MOST_BATCH_BYTES = 250_000_000
_TOO_LARGE = "It unpacks to far more than a table of its size should. Save it as CSV."


def sheets_of(file: IO[bytes]) -> Iterator[Iterator[list[str]]]:
    """Each sheet's rows, less trailing empty cells. Read each sheet before the next."""
    command = [sys.executable, "-P", workbook_process.__file__]
    os.lseek(file.fileno(), 0, os.SEEK_SET)  # a buffered seek may not have moved it
    with subprocess.Popen(
        command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as reader:
        assert reader.stdout
        try:
            lines = (json.loads(line) for line in reader.stdout if line.endswith(b"\n"))
            yield from (
                rows for is_mark, rows in groupby(lines, lambda row: row is None) if not is_mark
            )
            code = reader.wait()
        finally:
            reader.kill()
    if code:
        raise InputError(
            "The workbook is damaged, or locked by a password."
            if code == workbook_process.UNREADABLE
            else _TOO_LARGE
        )


def parquet_tables(file: IO[bytes], rows: int) -> Iterator[pa.Table]:
    """Batches of a Parquet file. Nested columns, such as lists, are left out."""
    size = file.seek(0, 2)
    plain = pyarrow.parquet.ParquetFile(file)
    metadata = plain.metadata
    fields = [field for field in plain.schema_arrow if not pa.types.is_nested(field.type)]
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    if (
        sum(group.num_rows for group in groups) > FREE_ROWS + MOST_ROWS_PER_BYTE * size
        or sum(group.total_byte_size for group in groups) > FREE_BYTES + MOST_EXPANSION * size
    ):
        raise InputError(_TOO_LARGE)
    # As dictionaries, one long text that every row repeats can be measured before it is spelt out.
    names = [field.name for field in fields]
    for batch in pyarrow.parquet.ParquetFile(file, read_dictionary=names).iter_batches(
        rows, columns=names
    ):
        if sum(map(_spelt_out_bytes, batch.columns)) > MOST_BATCH_BYTES:
            raise InputError(_TOO_LARGE)
        columns = [
            c.dictionary_decode() if pa.types.is_dictionary(c.type) else c for c in batch.columns
        ]
        yield pa.table(columns, names=batch.schema.names)


def _spelt_out_bytes(column: Any) -> int:
    if not pa.types.is_dictionary(column.type):
        return int(column.nbytes)
    return int(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)
