"""Count the positions in a volume, and the separate passes that they belong to."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from django.db.models import IntegerField, Max
from django.db.models.expressions import RawSQL

from airtraffic.classes import AircraftClass
from airtraffic.density.interval import Passes
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.records import ALTITUDE_UNIT_FT
from airtraffic.storage.packing import SAMPLES

# An aircraft that is back within this time, as one flying circuits is, is on the same pass.
SAME_PASS_S = 1800
_SLOT_S = 600
# Every pass is counted if that takes no more positions than this. Otherwise they are counted in the
# fullest sample of about a third of that size, unless it has too few passes to stand for the rest.
MOST_POSITIONS_FOR_PASSES = 150_000
FEWEST_SAMPLED_PASSES = 60


@dataclass(frozen=True)
class Counts:
    by_class: Counter[AircraftClass]
    unpacked: int  # about how many must be read to list them
    low_ft: float  # an aircraft was heard this low in the region, at some time; infinite if unknown

    @property
    def total(self) -> int:
        return self.by_class.total()


def count_positions(volume: Volume) -> Counts:
    rows = volume.fetch(volume.counts_sql())
    lows = [low * ALTITUDE_UNIT_FT for *_, low in rows if low is not None]
    by_class = Counter({AircraftClass(kind): int(count) for kind, count, *_ in rows})
    is_sifted = volume.steps is not None or volume.ground
    unpacked = sum(size for _, _, size, _ in rows) if is_sifted else by_class.total()
    return Counts(by_class, unpacked, min(lows, default=math.inf))


def lowest_heard_ft(volume: Volume, below_ft: float) -> float:
    """The lowest altitude ever heard in the region, or `below_ft` if none is lower."""
    column = replace(volume, floor_ft=-math.inf, ceiling_ft=below_ft, steps=None)
    below = column.positions_sql("altitude")
    [[lowest]] = column.fetch(f"SELECT min(altitude) FROM ({below}) AS below")
    return below_ft if lowest is None else int(lowest) * ALTITUDE_UNIT_FT


def highest_heard_ft(data_set: DataSet) -> float:
    """The highest altitude anywhere in the data set."""
    top = Max(RawSQL("altitudes[cardinality(altitudes)]", [], IntegerField()))
    highest = data_set.blocks.filter(sample=1).aggregate(top=top)["top"]
    return -math.inf if highest is None else int(highest) * ALTITUDE_UNIT_FT


def count_passes(volume: Volume, counts: Counts, step_s: int) -> Passes:
    if not (positions := counts.total):
        return Passes(0, 0, 0, 0)
    if counts.unpacked > MOST_POSITIONS_FOR_PASSES:
        too_full = [s for s in SAMPLES[:-1] if counts.unpacked / s > MOST_POSITIONS_FOR_PASSES / 3]
        for sample in reversed(SAMPLES[1 : len(too_full) + 1]):
            count, steps, squares, longest = _passes(replace(volume, sample=sample), step_s)
            if count >= FEWEST_SAMPLED_PASSES:
                scale = positions / steps
                return Passes(round(count * scale), positions, squares * scale, longest, True)
    return Passes(*_passes(volume, step_s))


def _passes(volume: Volume, step_s: int) -> tuple[int, int, int, int]:
    slot_steps = max(_SLOT_S // step_s, 1)
    longest_gap = max(SAME_PASS_S // (slot_steps * step_s), 1)
    # MATERIALIZED, or the planner would sort every position for the sake of the later steps.
    [row] = volume.fetch(f"""
        WITH slots AS MATERIALIZED (
            SELECT aircraft, step / {slot_steps} AS slot, count(*) AS steps
            FROM ({volume.positions_sql("aircraft", "step")}) AS positions GROUP BY 1, 2
        ), gaps AS (
            SELECT *, slot - lag(slot) OVER (PARTITION BY aircraft ORDER BY slot) AS gap FROM slots
        ), numbered AS (
            SELECT *, count(*) FILTER (WHERE gap > {longest_gap})
                OVER (PARTITION BY aircraft ORDER BY slot) AS pass
            FROM gaps
        ), passes AS (SELECT sum(steps)::bigint AS steps FROM numbered GROUP BY aircraft, pass)
        SELECT count(*), sum(steps), sum(steps * steps), max(steps) FROM passes""")
    count, steps, squares, longest = (int(value or 0) for value in row)
    return count, steps, squares, longest
