"""Set most of a large CSV file aside in pieces, for several workers to read.

The pieces depend on the file alone, so the result is the same for any number of workers.
"""

import shutil
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from airtraffic.readers.layouts import Layout
from airtraffic.storage.spill import LostScratchError, empty_folder, reading_scratch
from core.files.chunks import Chunk

PIECE_CHUNKS = 4
SPARE_DISK_BYTES = 1_000_000_000


class TableStart(BaseModel):
    """What a table's first rows have settled, and so holds for all of its pieces."""

    file_name: str
    separator: str
    names: list[str]
    layout: Layout
    date_order: str | None
    flight: int


class SavedChunk(BaseModel):
    path: str
    size: int
    first_row: int
    row_count: int


class Piece(BaseModel):
    table: TableStart
    saved: list[SavedChunk] = []

    def chunks(self) -> Iterator[Chunk]:
        for each in self.saved:
            with reading_scratch():
                data = Path(each.path).read_bytes()
            if len(data) != each.size:
                raise LostScratchError
            yield Chunk(
                data, each.first_row, each.row_count, self.table.separator, self.table.names
            )


class Pieces:
    def __init__(self, folder: Path) -> None:
        self.all: list[Piece] = []
        self._folder, self._size = empty_folder(folder), 0

    def add(self, table: TableStart, chunk: Chunk) -> bool:
        """False once they take half of the free disk, as the later stages need room too."""
        if shutil.disk_usage(self._folder).free < self._size + SPARE_DISK_BYTES:
            return False
        if not self.all or self.all[-1].table != table or len(self.all[-1].saved) == PIECE_CHUNKS:
            self.all.append(Piece(table=table))
        path = self._folder / str(self._size)
        size = path.write_bytes(chunk.data)
        self.all[-1].saved.append(
            SavedChunk(
                path=str(path), size=size, first_row=chunk.first_row, row_count=chunk.row_count
            )
        )
        self._size += size
        return True
