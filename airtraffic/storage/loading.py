"""Load any number of positions into a data set, within bounded memory."""

import math
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

from airtraffic.models import DataSet
from airtraffic.records import POSITION, Records, identities
from airtraffic.snapshots import spans
from airtraffic.storage.blocks import block_ids, read_blocks, write_blocks
from airtraffic.storage.spill import Spill, read_partitions, share_of_partitions

# How many records are worked on at once. It sets the memory that an import needs.
RECORDS_IN_MEMORY = 1_200_000
_MOST_STRIPS = 4096


def latitude_sample(positions: Records) -> list[int]:
    """Enough latitudes to cut the positions into strips of equal size."""
    sample: list[int] = np.sort(positions["latitude"])[5000::10_000].tolist()
    return sample


def strip_edges(latitudes: list[int], position_count: int) -> list[int]:
    strips = min(math.ceil(position_count / RECORDS_IN_MEMORY), _MOST_STRIPS)
    if strips < 2 or not latitudes:
        return []
    edges: list[int] = np.quantile(latitudes, np.arange(1, strips) / strips).astype(int).tolist()
    return edges


def load(
    data_set: DataSet,
    batches: Iterable[Records],
    edges: list[int],
    folder: Path,
    report: Callable[[float], None],
) -> None:
    """Blocks are compact only if neighbours are packed together, so sort into strips first."""
    strips = len(edges) + 1
    spill = Spill(folder / "strips", lambda p: np.searchsorted(edges, p["latitude"]), strips)
    for batch in batches:
        report(0)
        spill.add(batch)
    runs = [spill.close()]
    for strip in range(strips):
        report(strip / strips)
        write_blocks(data_set, read_partitions(runs, POSITION, range(strip, strip + 1), strips))


def not_yet_stored(
    data_set: DataSet,
    new: list[tuple[str, int]],
    new_count: int,
    overlap: spans.Spans,
    folder: Path,
) -> Iterator[Records]:
    """The new positions, less any whose aircraft the data set already has at that step."""
    stored, stored_count = Spill(folder / "stored"), 0
    if len(overlap):
        for positions in read_blocks(
            block_ids(data_set, (int(overlap[0, 0]), int(overlap[-1, 1])))
        ):
            positions = positions[spans.contains(overlap, positions["step"])]
            stored.add(positions)
            stored_count += len(positions)
    runs = [stored.close()]
    shares = min(math.ceil(max(new_count, stored_count) / RECORDS_IN_MEMORY), 1024)
    for share in (share_of_partitions(index, shares) for index in range(shares)):
        positions = read_partitions(new, POSITION, share)
        known = identities(read_partitions(runs, POSITION, share))
        yield positions[~np.isin(identities(positions), known)] if len(known) else positions
