"""Look for echoes among all of an import's positions, a share of the aircraft at a time."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from airtraffic.importing.checks import total
from airtraffic.records import ANONYMOUS, POSITION, RELAYED, Records
from airtraffic.snapshots import echoes
from airtraffic.storage.loading import count_shares
from airtraffic.storage.spill import Spill, read_partitions, reading_scratch, share_of_partitions
from core.jobs.stages import Json


def find_echoes(readings: list[Json], resampled: list[Json], folder: Path) -> NDArray[np.int64]:
    """The identities of the positions to leave out."""
    with reading_scratch():  # a job that release 0.1.0 began has no links
        links = echoes.Links.load(Path(each["links"]) for each in readings if "links" in each)
    anonymous, relayed = links.heard_only(ANONYMOUS), links.heard_only(RELAYED)
    indirect = np.union1d(anonymous, relayed)
    if not len(indirect):
        return np.empty(0, np.int64)
    spills = [each["spill"] for each in resampled]
    count = total("positions", resampled)

    spill = Spill(folder / "suspects")
    for positions in _shares(spills, count):
        spill.add(positions.compress(np.isin(positions["aircraft"], indirect)))

    matches = [np.empty(0, echoes.MATCH)]
    for suspects in _shares([spill.close()], spill.count):
        is_anonymous = np.isin(suspects["aircraft"], anonymous)
        for positions in _shares(spills, count):
            # An original was heard better than its echo, so two tracks cannot cancel each other.
            named = positions.compress(~np.isin(positions["aircraft"], anonymous))
            direct = named.compress(~np.isin(named["aircraft"], relayed))
            matches += [
                echoes.match_echoes(suspects[is_anonymous], named, echoes.NEAR_M),
                echoes.match_echoes(
                    suspects[~is_anonymous], direct, echoes.NEAR_WITH_OWN_ADDRESS_M
                ),
            ]
    return echoes.echoes_among(np.concatenate(matches))


def _shares(spills: list[tuple[str, int]], count: int) -> Iterator[Records]:
    shares = count_shares(count)
    for index in range(shares):
        yield read_partitions(spills, POSITION, share_of_partitions(index, shares))
