"""Split any number of positions into shares and strips that each fit in memory."""

import math
from pathlib import Path

import numpy as np

from airtraffic.records import POSITION, Records
from airtraffic.storage.spill import AIRCRAFT_PARTITIONS, Spill, read_partitions

# How many records are worked on at once. It sets the memory that an import needs.
RECORDS_IN_MEMORY = 1_200_000
_MOST_STRIPS = 4096


def count_shares(record_count: int) -> int:
    """Into how many shares of the aircraft to split that many records."""
    return max(1, min(math.ceil(record_count / RECORDS_IN_MEMORY), AIRCRAFT_PARTITIONS))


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


def strip_spill(folder: Path, edges: list[int]) -> Spill:
    """Blocks are compact only if neighbours are packed together, so sort into strips first."""
    return Spill(folder, lambda some: np.searchsorted(edges, some["latitude"]), len(edges) + 1)


def read_strip(spills: list[tuple[str, int]], edges: list[int], index: int) -> Records:
    return read_partitions(spills, POSITION, range(index, index + 1), len(edges) + 1)
