"""Local time. Every zone's offset is a whole number of quarter hours, so those are the unit."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from airtraffic.density.query import TrafficQuery
from airtraffic.snapshots import spans
from airtraffic.storage.time_of_day import SLOT_S, SLOTS_A_DAY, first_step_from
from geodata.timezones import clock_changes, utc_offset_s


class DailyHours(NamedTuple):
    """The same local hours on every day."""

    changes: NDArray[np.int64]  # the first step after each change of the clocks
    slots: NDArray[np.bool_]  # before, between and after them: each quarter hour of a day in UTC


def slots_of(observed: spans.Spans, step_s: int) -> NDArray[np.int64]:
    """The quarter hours, counted from 1970, in which an observed step starts."""
    first, last = observed[:, 0] * step_s // SLOT_S, (observed[:, 1] - 1) * step_s // SLOT_S
    return spans.members(spans.union([np.column_stack([first, last + 1])]))


def steps_in(slots: NDArray[np.int64], step_s: int) -> spans.Spans:
    return spans.union([first_step_from(spans.from_points(slots) * SLOT_S, step_s)])


def local_times(slots: NDArray[np.int64], timezone: str) -> Any:
    times_s = slots * SLOT_S
    if len(times_s):
        changes_s, offsets_s = _offsets(timezone, int(times_s.min()), int(times_s.max()))
        times_s = times_s + offsets_s[np.searchsorted(changes_s, times_s, side="right")]
    return times_s.astype("M8[s]")


def _offsets(timezone: str, first_s: int, last_s: int) -> tuple[Any, Any]:
    """When the clocks change, and their offset before, between and after."""
    changes_s = clock_changes(timezone, first_s, last_s)
    offsets_s = [utc_offset_s(timezone, time_s) for time_s in (first_s, *changes_s)]
    return np.array(changes_s, np.int64), np.array(offsets_s)


def daily_hours(observed: spans.Spans, step_s: int, query: TrafficQuery) -> DailyHours | None:
    """None unless the hours are the query's only filter."""
    if not query.hours or query.has_day_filter:
        return None
    first_s, last_s = (int(step) * step_s // SLOT_S * SLOT_S for step in observed.flat[[0, -1]])
    changes_s, offsets_s = _offsets(query.timezone, first_s, last_s)
    local = (np.arange(SLOTS_A_DAY) * SLOT_S + offsets_s[:, None]).astype("M8[s]")
    return DailyHours(first_step_from(changes_s, step_s), _is_in_hours(local, query))


def _is_in_hours(local: Any, query: TrafficQuery) -> NDArray[np.bool_]:
    return np.asarray(np.array([query.takes_hour(hour) for hour in range(24)])[hours_of(local)])


def hours_of(local: Any) -> NDArray[np.int64]:
    return np.asarray(local.astype("M8[h]").astype(np.int64) % 24)


def chosen_steps(observed: spans.Spans, step_s: int, query: TrafficQuery) -> spans.Spans:
    """The observed steps that pass the filters. A night belongs to two days, split at midnight."""
    if not query.has_time_filter:
        return observed
    slots = slots_of(observed, step_s)
    local = local_times(slots, query.timezone)
    days = local.astype("M8[D]")
    is_chosen = _is_in_hours(local, query)
    if query.weekdays:
        weekdays = (days.astype(int) + 3) % 7 + 1  # 1970 began on a Thursday
        is_chosen &= np.isin(weekdays, query.weekdays)
    if query.months:
        is_chosen &= np.isin(local.astype("M8[M]").astype(int) % 12 + 1, query.months)
    if query.first_date:
        is_chosen &= days >= np.datetime64(query.first_date)
    if query.last_date:
        is_chosen &= days <= np.datetime64(query.last_date)
    return spans.intersection(observed, steps_in(slots[is_chosen], step_s))
