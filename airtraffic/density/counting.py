"""Count the positions in a volume, and the separate passes that they belong to."""

from collections import Counter
from dataclasses import dataclass, replace

from airtraffic.classes import AircraftClass
from airtraffic.density.interval import Passes
from airtraffic.density.volume import Volume, fetch
from airtraffic.records import ALTITUDE_UNIT_FT
from airtraffic.storage.packing import SAMPLES

# An aircraft that is back within this time, as one flying circuits is, is on the same pass.
SAME_PASS_S = 1800
_SLOT_S = 600
# Passes are counted in the fullest sample that has no more positions than this...
MOST_POSITIONS_FOR_PASSES = 100_000
# ...unless it has too few passes to stand for the rest.
FEWEST_SAMPLED_PASSES = 100


@dataclass(frozen=True)
class Counts:
    by_class: Counter[AircraftClass]
    lowest_ft: float | None

    @property
    def total(self) -> int:
        return self.by_class.total()


def count_positions(volume: Volume) -> Counts:
    rows = fetch(volume.counts_sql())
    by_class: Counter[AircraftClass] = Counter()
    for aircraft_class, count, _ in rows:
        by_class[AircraftClass(aircraft_class)] += int(count)
    return Counts(by_class, min(row[2] for row in rows) * ALTITUDE_UNIT_FT if rows else None)


def count_passes(volume: Volume, positions: int, step_s: int) -> Passes:
    if not positions:
        return Passes(0, 0, 0, 0)
    start = next((s for s in SAMPLES if positions / s <= MOST_POSITIONS_FOR_PASSES), SAMPLES[-1])
    for sample in reversed([s for s in SAMPLES[1:] if s <= start]):
        count, steps, squares, longest = _passes(replace(volume, sample=sample), step_s)
        if count >= FEWEST_SAMPLED_PASSES:
            scale = positions / steps
            return Passes(round(count * scale), positions, squares * scale, longest, True)
    return Passes(*_passes(volume, step_s))


def _passes(volume: Volume, step_s: int) -> tuple[int, int, int, int]:
    slot_steps = max(_SLOT_S // step_s, 1)
    longest_gap = max(SAME_PASS_S // (slot_steps * step_s), 1)
    [row] = fetch(f"""
        WITH slots AS (
            SELECT aircraft, step / {slot_steps} AS slot, count(*) AS steps
            FROM ({volume.positions_sql("aircraft", "step")}) AS positions GROUP BY 1, 2
        ), starts AS (
            SELECT *, slot - lag(slot) OVER (PARTITION BY aircraft ORDER BY slot) > {longest_gap} AS is_new
            FROM slots
        ), numbered AS (
            SELECT *, count(*) FILTER (WHERE is_new) OVER (PARTITION BY aircraft ORDER BY slot) AS pass
            FROM starts
        ), passes AS (SELECT sum(steps)::bigint AS steps FROM numbered GROUP BY aircraft, pass)
        SELECT count(*), sum(steps), sum(steps * steps), max(steps) FROM passes""")
    count, steps, squares, longest = (int(value or 0) for value in row)
    return count, steps, squares, longest
