"""How a region's traffic is spread over the hours of the day, and over altitude."""

import math
from dataclasses import dataclass, replace

from accounts.models import User
from airtraffic.density import clock
from airtraffic.density.counting import count_positions
from airtraffic.density.coverage import coverage_of
from airtraffic.density.lookup import current, ground_of
from airtraffic.density.measure import volume_of
from airtraffic.density.query import TrafficQuery
from airtraffic.density.reading import consistent_reads
from airtraffic.density.volume import Volume
from airtraffic.models import DataSet
from airtraffic.records import ALTITUDE_UNIT_FT
from airtraffic.snapshots import spans
from airtraffic.storage.packing import SAMPLES
from airtraffic.storage.time_of_day import SLOT_S
from geodata.terrain import GroundLevels

MOST_POSITIONS = 1_500_000  # above this, the shape comes from a sample of the aircraft
MOST_LAYERS = 24
_LAYER_DEPTHS_FT = (250, 500, 1000, 2000, 5000)


@dataclass(frozen=True)
class Profiles:
    """In mean aircraft aloft. An hour that was never observed is None."""

    by_hour: list[float | None]  # within the band, whatever hours the query chose
    by_layer: list[float]  # at the chosen times, from `base_ft` up
    base_ft: float
    layer_ft: int


def profiles(
    data_set: DataSet, query: TrafficQuery, top_ft: float, user: User | None = None
) -> Profiles:
    ground = ground_of(query, user)
    with consistent_reads():
        data_set = current(data_set)
        observed = coverage_of(data_set, query.place).observed
        chosen = clock.chosen_steps(observed, data_set.step_s, query)
        base_ft = query.ground_ft or 0
        depth = next((d for d in _LAYER_DEPTHS_FT if top_ft - base_ft <= d * MOST_LAYERS), 5000)
        layers = math.ceil((top_ft - base_ft) / depth)
        column = Volume(
            data_set.pk, query.place, -math.inf, base_ft + layers * depth, chosen, ground=ground
        )
        by_hour = _by_hour(data_set, query, ground, observed)
        by_layer = _by_layer(column, base_ft, depth, layers)
    scale = 1 / query.broadcast_share
    return Profiles(
        [None if mean is None else mean * scale for mean in by_hour],
        [mean * scale for mean in by_layer],
        base_ft,
        depth,
    )


def quietest_hours(
    data_set: DataSet, query: TrafficQuery, length: int, user: User | None = None
) -> tuple[int, int] | None:
    """The quietest period's start and end hours, or None if none so long was observed."""
    ground = ground_of(query, user)
    with consistent_reads():
        data_set = current(data_set)
        means = _by_hour(data_set, query, ground, coverage_of(data_set, query.place).observed)
    if not (totals := totals_by_start(means, length)):
        return None
    start = min(totals, key=totals.__getitem__)
    return start, (start + length) % 24 or 24


def totals_by_start(means: list[float | None], length: int) -> dict[int, float]:
    """The traffic in each wholly observed period of `length` hours, by its first hour."""
    windows = {start: [means[(start + n) % 24] for n in range(length)] for start in range(24)}
    return {start: sum(filter(None, each)) for start, each in windows.items() if None not in each}


def _histogram(volume: Volume, column: str, expression: str) -> dict[int, float]:
    positions = count_positions(replace(volume, steps=None)).total
    sample = next((s for s in SAMPLES if positions / s <= MOST_POSITIONS), SAMPLES[-1])
    selection = replace(volume, sample=sample).positions_sql(column)
    rows = volume.fetch(f"SELECT {expression}, count(*) FROM ({selection}) AS positions GROUP BY 1")
    return {int(key): count * sample for key, count in rows}


def _by_hour(
    data_set: DataSet, query: TrafficQuery, ground: GroundLevels | None, observed: spans.Spans
) -> list[float | None]:
    step_s, timezone = data_set.step_s, query.timezone
    all_day = clock.chosen_steps(observed, step_s, query.model_copy(update={"hours": None}))
    volume = volume_of(data_set, query, all_day, ground)
    assert volume.steps is not None
    counts = _histogram(volume, "step", f"step::bigint * {step_s} / {SLOT_S}")
    slots = clock.slots_of(volume.steps, step_s)
    hours = clock.hours_of(clock.local_times(slots, timezone))
    means: list[float | None] = []
    for hour in range(24):
        its_slots = slots[hours == hour]
        steps = spans.length(spans.intersection(volume.steps, clock.steps_in(its_slots, step_s)))
        means.append(
            sum(counts.get(slot, 0) for slot in its_slots.tolist()) / steps if steps else None
        )
    return means


def _by_layer(volume: Volume, base_ft: float, depth_ft: int, layers: int) -> list[float]:
    assert volume.steps is not None
    height = f"greatest(altitude::int * {ALTITUDE_UNIT_FT} - ({round(base_ft)}), 0)"
    counts = _histogram(volume, "altitude", f"least({height} / {depth_ft}, {layers - 1})")
    steps = max(spans.length(volume.steps), 1)
    return [counts.get(layer, 0) / steps for layer in range(layers)]
