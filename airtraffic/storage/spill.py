"""Sort more records than fit in memory into numbered partitions, by way of the disk."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from airtraffic.records import Records, aircraft_hashes, joined
from core.errors import InputError

RUN_RECORDS = 1_000_000
AIRCRAFT_PARTITIONS = 1024


class LostScratchError(InputError):
    """After a power cut, say. Going on would leave traffic out and say nothing."""

    def __init__(self) -> None:
        super().__init__("A scratch file of this job was lost. Try it again.")


@contextmanager
def reading_scratch() -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, EOFError, IndexError, BadZipFile):
        raise LostScratchError from None


def empty_folder(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    return folder


def by_aircraft(records: Records) -> Any:
    return aircraft_hashes(records["aircraft"]) >> 22


class Spill:
    """Writes runs of records, each in order of partition and with an index. It starts empty."""

    def __init__(
        self,
        folder: Path,
        partition_of: Callable[[Records], Any] = by_aircraft,
        partitions: int = AIRCRAFT_PARTITIONS,
    ) -> None:
        self._folder = empty_folder(folder)
        self._partition_of, self._partitions = partition_of, partitions
        self._waiting: list[Records] = []
        self._waiting_count = self._run_count = self.count = 0

    def add(self, records: Records) -> None:
        self._waiting.append(records)
        self._waiting_count += len(records)
        self.count += len(records)
        if self._waiting_count >= RUN_RECORDS:
            self._write_run()

    def close(self) -> tuple[str, int]:
        """What `read_partitions` needs to find the runs."""
        if self._waiting_count:
            self._write_run()
        return str(self._folder), self._run_count

    def _write_run(self) -> None:
        records = joined(self._waiting)
        self._waiting, self._waiting_count = [], 0
        partition = self._partition_of(records).astype(np.uint16)
        sizes = np.bincount(partition, minlength=self._partitions)
        with (self._folder / str(self._run_count)).open("wb") as file:
            np.cumsum([0, *sizes], dtype=np.int64).tofile(file)
            file.write(records.take(np.argsort(partition, kind="stable")).view(np.uint8).data)
        self._run_count += 1


def read_partitions(
    spills: Iterable[tuple[str, int]],
    dtype: Any,
    chosen: range,
    partitions: int = AIRCRAFT_PARTITIONS,
) -> Records:
    found = [np.empty(0, dtype)]
    for folder, run_count in spills:
        for run in range(run_count):
            with reading_scratch(), (Path(folder) / str(run)).open("rb") as file:
                starts = np.frombuffer(file.read(8 * (partitions + 1)), np.int64)
                first, count = starts[chosen.start], starts[chosen.stop] - starts[chosen.start]
                file.seek(first * dtype.itemsize, os.SEEK_CUR)
                found.append(np.frombuffer(file.read(count * dtype.itemsize), dtype))
                if len(found[-1]) != count or not starts[partitions]:
                    raise LostScratchError
    return joined(found)


def share_of_partitions(index: int, shares: int) -> range:
    return range(AIRCRAFT_PARTITIONS * index // shares, AIRCRAFT_PARTITIONS * (index + 1) // shares)
