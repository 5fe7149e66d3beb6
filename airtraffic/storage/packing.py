"""Group positions into compact blocks, with sampled copies for fast estimates."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from airtraffic.records import MICRO, Records, aircraft_hashes

# As many as leave each array in a single piece of PostgreSQL's out-of-line storage.
BLOCK_POSITIONS = 480
# Every position, then copies for one aircraft in 16, 128 and 1,024. The passes through a very
# busy volume are counted in one of the copies.
SAMPLES = (1, 16, 128, 1024)


def pack(positions: Records) -> Iterator[tuple[int, Records]]:
    """Each block, with the sample that it belongs to."""
    hashes = aircraft_hashes(positions["aircraft"])
    for sample in SAMPLES:
        sampled = positions.compress(hashes % sample == 0)
        for aircraft_class in np.flatnonzero(np.bincount(sampled["aircraft_class"])):
            alike = sampled.compress(sampled["aircraft_class"] == aircraft_class)
            narrowing = math.cos(math.radians(alike["latitude"].mean() / MICRO))
            x, y = alike["longitude"] * np.float32(narrowing), alike["latitude"].astype(np.float32)
            for members in _neighbourhoods(x, y, np.arange(len(alike))):
                yield sample, alike.take(members[np.argsort(alike["altitude"][members])])


def _neighbourhoods(x: Any, y: Any, members: Any) -> Iterator[Any]:
    """The leaves of a k-d tree: small where traffic is dense, so that an edge cuts through few."""
    blocks = math.ceil(len(members) / BLOCK_POSITIONS)
    if blocks == 1:
        yield members
        return
    split = len(members) * (blocks // 2) // blocks
    order = np.argpartition(x if np.ptp(x) > np.ptp(y) else y, split)
    for half in (order[:split], order[split:]):
        yield from _neighbourhoods(x[half], y[half], members[half])
