"""The time of day of a block's positions, as bit strings that PostgreSQL counts without unpacking.

A position's quarter hour of the day, in UTC, has seven bits. A block keeps seven strings, one for
each bit, with a place in each for every position. That is a bit-sliced index.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from airtraffic.records import MICRO, Records
from geodata.timezones import clock_changes, zone_at

SLOT_S = 900  # every zone's offset is a whole number of quarter hours
SLOTS_A_DAY = 96
BITS = 7
# Fewer are quickly unpacked, so they are not worth loading the map of time zones for.
FEWEST_TO_SPLIT = 100_000


def slot_bits(steps: NDArray[np.int32], step_s: int) -> NDArray[np.uint8]:
    """A row of packed bits for each bit of the quarter hour, from the lowest."""
    slots = (steps.astype(np.int64) * step_s // SLOT_S % SLOTS_A_DAY).astype(np.uint8)
    return np.packbits(slots & (1 << np.arange(BITS, dtype=np.uint8))[:, None], axis=1)


def chosen_sql(is_chosen: NDArray[np.bool_]) -> str:
    """SQL for a string with a 1 for each position of a block that is in a chosen quarter hour."""
    # No day has the last 32 codes. Repeating the 32 before them gives the shortest expression.
    found = _decided(np.concatenate([is_chosen, is_chosen[-32:]]))
    if isinstance(found, bool):
        return f"(slot_bits[1] # {'~' if found else ''}slot_bits[1])"
    return found


def _decided(is_chosen: NDArray[np.bool_]) -> str | bool:
    """Decide by the highest bit, and then by the others in turn."""
    if is_chosen.all() or not is_chosen.any():
        return bool(is_chosen[0])
    bit = f"slot_bits[{len(is_chosen).bit_length() - 1}]"
    if_clear, if_set = map(_decided, np.split(is_chosen, 2))
    match if_clear, if_set:
        case _ if if_clear == if_set:
            return if_set
        case False, True:
            return bit
        case True, False:
            return f"(~{bit})"
        case False, _:
            return f"({bit} & {if_set})"
        case _, True:
            return f"({bit} | {if_clear})"
        case True, _:
            return f"((~{bit}) | {if_set})"
        case _, False:
            return f"((~{bit}) & {if_clear})"
    return f"(({bit} & {if_set}) | ((~{bit}) & {if_clear}))"


def first_step_from(seconds: Any, step_s: int) -> Any:
    """The first step of the first quarter hour that starts at or after this time."""
    slot = -(-seconds // SLOT_S)
    return -(-slot * SLOT_S // step_s)


def between_clock_changes(positions: Records, step_s: int) -> Iterator[Records]:
    """Split them where the local clocks change: a block that spans a change must be unpacked."""
    steps, changes = positions["step"], []
    if len(positions) >= FEWEST_TO_SPLIT:
        latitude, longitude = (np.median(positions[n][::100]) for n in ("latitude", "longitude"))
        zone = zone_at(float(latitude) / MICRO, float(longitude) / MICRO)
        changes = clock_changes(zone, int(steps.min()) * step_s, int(steps.max()) * step_s)
    if not changes:
        yield positions
        return
    periods = np.searchsorted(first_step_from(np.array(changes), step_s), steps, side="right")
    for period in np.unique(periods):
        yield positions.compress(periods == period)
