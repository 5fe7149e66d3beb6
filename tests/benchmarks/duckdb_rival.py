"""A density answer with DuckDB on sorted Parquet in place of the blocks in PostgreSQL.

DuckDB does the three reads of an answer: the count by class, the passes, and the positions that
give the speeds. It takes the same samples of the aircraft, which a column marks.
"""

import time
from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.parquet

from airtraffic.classes import AircraftClass
from airtraffic.density import counting, measure, regional
from airtraffic.records import ALTITUDE_UNIT_FT, POSITION, aircraft_hashes, micro
from airtraffic.storage.packing import SAMPLES

READS = (measure, "count_positions"), (counting, "_passes"), (regional, "read_sample")


def write_parquet(positions, folder):
    """Sorted in two ways, as either may suit a box better."""
    hashes = aircraft_hashes(positions["aircraft"])
    samples = np.ones(len(positions), np.int16)
    for sample in SAMPLES:
        samples[hashes % sample == 0] = sample
    table = pa.table({name: positions[name] for name in POSITION.names} | {"sample": samples})
    orders = {
        "by-latitude": np.argsort(positions["latitude"]),
        "by-strip": np.lexsort((positions["longitude"], positions["latitude"] // 500_000)),
    }
    paths = [folder / f"{name}.parquet" for name in orders]
    for path, order in zip(paths, orders.values(), strict=True):
        pyarrow.parquet.write_table(table.take(order), path, row_group_size=122_880)
    return paths


@contextmanager
def timed_reads(spent_s, stand_ins=None):
    """Add the time of each read to the list."""

    def timed(read):
        def run(*arguments):
            start = time.perf_counter()
            found = read(*arguments)
            spent_s.append(time.perf_counter() - start)
            return found

        return run

    reads = stand_ins or [getattr(*each) for each in READS]
    first, second, third = (
        patch.object(*each, timed(read)) for each, read in zip(READS, reads, strict=True)
    )
    with first, second, third:
        yield


def sample_for_speeds(answer):
    """The sample that the site takes, so that DuckDB need not find it."""
    found, read = [], regional.read_sample
    with patch.object(regional, "read_sample", lambda *a: found.append(read(*a)) or found[0]):
        answer()
    return found[0][1]


class Rival:
    def __init__(self, path, sample_for_speeds):
        self._duck, self._path, self._sample = duckdb.connect(), path, sample_for_speeds
        self.reads = self._count, self._passes, self._read_sample

    def _rows(self, volume, sample=1):
        box = volume.region.box
        floor, ceiling = np.clip([volume.floor_ft, volume.ceiling_ft], -150_000, 150_000)
        return f"""'{self._path}' WHERE {f'"sample" >= {sample} AND' if sample > 1 else ""}
            latitude >= {micro(box.south)} AND latitude < {micro(box.north)}
            AND longitude >= {micro(box.west)} AND longitude < {micro(box.east)}
            AND altitude >= {floor / ALTITUDE_UNIT_FT:.0f}
            AND altitude < {ceiling / ALTITUDE_UNIT_FT:.0f}"""

    def _count(self, volume):
        sql = f"SELECT aircraft_class, count(*), min(altitude) FROM {self._rows(volume)} GROUP BY 1"
        rows = self._duck.execute(sql).fetchall()
        by_class = Counter({AircraftClass(kind): count for kind, count, _ in rows})
        lowest_ft = min(low for *_, low in rows) * ALTITUDE_UNIT_FT
        return counting.Counts(by_class, by_class.total(), lowest_ft)

    def _passes(self, volume, step_s):
        return self._duck.execute(f"""
            WITH slots AS (
                SELECT aircraft, step // {600 // step_s} AS slot, count(*) AS steps
                FROM {self._rows(volume, volume.sample)} GROUP BY 1, 2
            ), gaps AS (
                SELECT *, slot - lag(slot) OVER (PARTITION BY aircraft ORDER BY slot) AS gap
                FROM slots
            ), numbered AS (
                SELECT *, count(*) FILTER (WHERE gap > 3)
                    OVER (PARTITION BY aircraft ORDER BY slot) AS pass
                FROM gaps
            ), passes AS (SELECT sum(steps) AS steps FROM numbered GROUP BY aircraft, pass)
            SELECT count(*), sum(steps), sum(steps * steps), max(steps) FROM passes""").fetchone()

    def _read_sample(self, volume, _):
        sql = f"SELECT {', '.join(POSITION.names)} FROM {self._rows(volume, self._sample)}"
        columns = self._duck.execute(sql).fetchnumpy()
        positions = np.empty(len(columns["step"]), POSITION)
        for name, values in columns.items():
            positions[name] = values
        return positions, self._sample
