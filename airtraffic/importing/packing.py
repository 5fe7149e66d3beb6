"""The stages that turn an import's positions into blocks on disk, ready to be stored."""

import marshal
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from airtraffic.importing.checks import check_tracks, total
from airtraffic.importing.echoes import find_echoes
from airtraffic.importing.request import TrafficImportRequest
from airtraffic.models import DataSet, Source
from airtraffic.records import POSITION, identities
from airtraffic.snapshots import spans
from airtraffic.storage.blocks import block_ids, block_rows, read_blocks
from airtraffic.storage.coverage import cells_of
from airtraffic.storage.loading import count_shares, read_strip, strip_edges, strip_spill
from airtraffic.storage.spill import Spill, read_partitions, reading_scratch, share_of_partitions
from core.jobs.stages import Json, Stage, Work


def find_repeats(work: Work) -> Json:
    """Find what must not count twice: echoes, and what the data set holds for the same time."""
    readings, [schedule], resampled = work.results
    warnings = check_tracks(readings, resampled)
    echoes = find_echoes(readings, resampled, work.folder)
    np.save(work.folder / "echoes.npy", echoes)

    # The lock keeps a rebuild from replacing the blocks as they are read.
    data_set = TrafficImportRequest.model_validate(work.parameters).stored_data_set(lock=True)
    sources = list(data_set.sources.all()) if data_set else []
    observed = spans.from_bounds(schedule["observed"])
    overlap = spans.intersection(observed, spans.union(source.observed for source in sources))
    stored = Spill(work.folder / "stored")
    if data_set and len(overlap):
        _spill_stored(data_set, overlap, stored)

    latitudes = [latitude for each in resampled for latitude in each["latitudes"]]
    return {
        "warnings": warnings,
        "echoes": len(echoes),
        "shared_steps": shared_steps(observed, sources),
        "stored": stored.close(),
        "stored_count": stored.count,
        "edges": strip_edges(latitudes, total("positions", resampled)),
    }


def shared_steps(observed: spans.Spans, sources: list[Source]) -> dict[str, int]:
    """By source. It changes whenever the data set gains positions within the observed time."""
    counts = {str(s.pk): spans.length(spans.intersection(observed, s.observed)) for s in sources}
    return {pk: count for pk, count in counts.items() if count}


def _spill_stored(data_set: DataSet, steps: spans.Spans, spill: Spill) -> None:
    for positions in read_blocks(block_ids(data_set, (int(steps[0, 0]), int(steps[-1, 1])))):
        spill.add(positions.compress(spans.contains(steps, positions["step"])))


def count_sorters(work: Work) -> int:
    _, _, resampled, [repeats] = work.results
    return count_shares(max(total("positions", resampled), repeats["stored_count"]))


def sort_into_strips(work: Work) -> Json:
    """Takes a share of the aircraft, and leaves out their repeats."""
    _, _, resampled, [repeats] = work.results
    share = share_of_partitions(work.index, count_sorters(work))
    positions = read_partitions([each["spill"] for each in resampled], POSITION, share)
    np.save(cells := work.folder / f"cells-{work.index}.npy", cells_of(positions))

    with reading_scratch():
        echoes = np.load(work.folder / "echoes.npy")
    for known in (echoes, identities(read_partitions([repeats["stored"]], POSITION, share))):
        if len(known):
            positions = positions.compress(~np.isin(identities(positions), known))

    spill = strip_spill(work.folder / f"strips-{work.index}", repeats["edges"])
    spill.add(positions)
    return {
        "spill": spill.close(),
        "cells": str(cells),
        "positions": len(positions),
        "unnamed": int(np.sum(positions["aircraft"] < 0)),
    }


def count_strips(work: Work) -> int:
    return len(work.results[3][0]["edges"]) + 1


def pack_strip(work: Work) -> Json:
    _, [schedule], _, [repeats], sorted_shares = work.results
    positions = read_strip([each["spill"] for each in sorted_shares], repeats["edges"], work.index)
    path = work.folder / f"blocks-{work.index}"
    path.write_bytes(marshal.dumps(list(block_rows(positions, schedule["step_s"]))))
    return {"blocks": str(path)}


def packed_rows(packed: Json) -> list[list[int | bytes]]:
    with reading_scratch():
        return list(marshal.loads(Path(packed["blocks"]).read_bytes()))


def cells_heard(sorted_shares: list[Json]) -> NDArray[np.int32]:
    cells = np.empty(0, np.int32)
    with reading_scratch():
        for each in sorted_shares:
            cells = np.union1d(cells, np.load(each["cells"]))
    return cells


STAGES = (
    Stage("Looking for repeats", find_repeats, weight=0.1),
    Stage("Sorting by place", sort_into_strips, count_sorters, weight=0.5),
    Stage("Packing", pack_strip, count_strips, weight=2),
)
