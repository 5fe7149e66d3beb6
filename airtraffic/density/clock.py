"""Local time. Every zone's offset is a whole number of quarter hours, so those are the unit."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from airtraffic.density.query import TrafficQuery
from airtraffic.snapshots import spans

SLOT_S = 900


def slots_of(observed: spans.Spans, step_s: int) -> NDArray[np.int64]:
    """The quarter hours, counted from 1970, in which an observed step starts."""
    first, last = observed[:, 0] * step_s // SLOT_S, (observed[:, 1] - 1) * step_s // SLOT_S
    return spans.members(spans.union([np.column_stack([first, last + 1])]))


def steps_in(slots: NDArray[np.int64], step_s: int) -> spans.Spans:
    return spans.union([-(-spans.from_points(slots) * SLOT_S // step_s)])


def local_times(slots: NDArray[np.int64], timezone: str) -> Any:
    zone = ZoneInfo(timezone)
    offsets = [datetime.fromtimestamp(slot * SLOT_S, zone).utcoffset() for slot in slots.tolist()]
    return (slots * SLOT_S).astype("M8[s]") + np.array(offsets, dtype="m8[s]")


def hours_of(local: Any) -> NDArray[np.int64]:
    return np.asarray(local.astype("M8[h]").astype(np.int64) % 24)


def chosen_steps(observed: spans.Spans, step_s: int, query: TrafficQuery) -> spans.Spans:
    """The observed steps that pass the filters. A night belongs to two days, split at midnight."""
    if not query.has_time_filter:
        return observed
    slots = slots_of(observed, step_s)
    local = local_times(slots, query.timezone)
    days = local.astype("M8[D]")
    is_chosen = np.array([query.takes_hour(hour) for hour in range(24)])[hours_of(local)]
    if query.weekdays:
        is_chosen &= np.isin(
            (days.astype(int) + 3) % 7 + 1, query.weekdays
        )  # 1970 began on a Thursday
    if query.months:
        is_chosen &= np.isin(local.astype("M8[M]").astype(int) % 12 + 1, query.months)
    if query.first_date:
        is_chosen &= days >= np.datetime64(query.first_date)
    if query.last_date:
        is_chosen &= days <= np.datetime64(query.last_date)
    return spans.intersection(observed, steps_in(slots[is_chosen], step_s))
