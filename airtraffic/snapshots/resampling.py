"""Turn the reports of some aircraft into one position for each aircraft and step."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from airtraffic.classes import BY_MOTION, AircraftClass, settle_classes
from airtraffic.motion import infer_classes
from airtraffic.records import (
    ALTITUDE_UNIT_FT,
    METRES_PER_MICRODEGREE,
    MICRO,
    POLLED,
    POSITION,
    TRACKED,
    Records,
    aircraft_seconds,
    identities,
    joined,
    near_in_time,
)
from airtraffic.snapshots import spans
from airtraffic.snapshots.schedule import TRACK_STEP_S, Schedule
from core.files.tally import Tally

LONGEST_GAP_S = 120
# Beyond any aircraft, with some slack for reports whose times are a little out.
FASTEST_M_S, SLACK_M = 1000, 2000
STEEPEST_FT_S, SLACK_FT = 300, 1000
_FULL_TURN = 360 * MICRO

SPIKE = "spikes, too far from the reports on either side"
DOUBLED = "in heatmaps, that a trace holds too"


@dataclass(frozen=True)
class Resampled:
    positions: Records
    tracked: int  # distinct airborne reports on tracks
    lone: int  # of those, how many had no other within the longest gap
    inferred_aircraft: NDArray[np.int32]  # those whose class comes from their speed and height


def resample(reports: Records, schedule: Schedule, tally: Tally) -> Resampled:
    """All of each aircraft's reports must be here together, in any order."""
    is_doubled = _has_better_report(reports)
    tally.add(DOUBLED, np.sum(is_doubled))
    reports = reports.compress(~is_doubled)
    classes = settle_classes(reports["aircraft"], reports["evidence"])
    is_open = (classes == AircraftClass.UNKNOWN) & (reports["evidence"] == BY_MOTION)
    inferred_aircraft = np.unique(reports["aircraft"][is_open])
    classes[is_open] = infer_classes(reports.compress(is_open))
    reports["evidence"] = classes
    is_traffic = reports["evidence"] != AircraftClass.NOT_TRAFFIC
    is_airborne = ~np.isnan(reports["altitude_ft"])
    tally.add("from surface vehicles or drones", np.sum(~is_traffic & is_airborne))

    is_tracked = reports["timing"] == TRACKED
    track = _cleaned(reports.compress(is_traffic & is_tracked), tally)
    tracked, lone = _along_tracks(track, schedule.step_s)
    snapped = _at_snapshots(reports.compress(is_traffic & ~is_tracked & is_airborne), schedule)

    positions = joined([tracked, snapped])
    positions = positions.take(np.unique(identities(positions), return_index=True)[1])
    airborne_count = int(np.sum(~np.isnan(track["altitude_ft"])))
    return Resampled(positions, airborne_count, lone, inferred_aircraft)


def _has_better_report(reports: Records) -> NDArray[np.bool_]:
    """Which are a heatmap's reports, of an aircraft that another format tracks at that time.

    A heatmap's times are up to a slice out, so the two together would make a track that zigzags.
    """
    is_coarse = reports["evidence"] == BY_MOTION
    is_fine = ~is_coarse & (reports["timing"] == TRACKED)
    if not is_coarse.any() or not is_fine.any():
        return np.zeros(len(reports), bool)
    return np.asarray(is_coarse & near_in_time(reports, is_fine, TRACK_STEP_S, LONGEST_GAP_S))


def _cleaned(reports: Records, tally: Tally) -> Records:
    """In order, without repeats or spikes. Reports on the ground stay, to end a flight."""
    reports = reports.take(_track_order(reports))
    is_repeat = np.zeros(len(reports), bool)
    is_repeat[1:] = (np.diff(reports["aircraft"]) == 0) & (np.diff(reports["time"]) == 0)
    tally.add(
        "repeats of an aircraft and time", np.sum(is_repeat & ~np.isnan(reports["altitude_ft"]))
    )
    reports = reports.compress(~is_repeat)

    # First those that jump away and back, so that their neighbours are not taken with them.
    for needed_jumps in (2, 1):
        is_near, is_flyable = _links(reports)
        jumps = _at_either_end(is_near & ~is_flyable, len(reports))
        if not jumps.any():
            break
        is_spike = (jumps >= needed_jumps) & (_at_either_end(is_flyable, len(reports)) == 0)
        tally.add(SPIKE, np.sum(is_spike))
        reports = reports.compress(~is_spike)
    return reports


def _track_order(reports: Records) -> NDArray[np.intp]:
    """By aircraft, time and latitude. One key is quick to sort by, and leaves few ties."""
    keys = aircraft_seconds(reports)
    order = np.argsort(keys)
    is_tied = _at_either_end(np.diff(keys[order]) == 0, len(order)) > 0
    tied = order[is_tied]
    finer = (tied, reports["latitude"][tied], reports["time"][tied], keys[tied])
    order[is_tied] = tied[np.lexsort(finer)]
    return order


def _links(reports: Records) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each report and the next: whether they are one flight, and one that could be flown."""
    seconds, climb_ft = np.diff(reports["time"]), np.diff(reports["altitude_ft"])
    is_near = (np.diff(reports["aircraft"]) == 0) & (seconds <= LONGEST_GAP_S) & ~np.isnan(climb_ft)
    east = _eastward(reports) * np.cos(np.radians(reports["latitude"][1:] / MICRO))
    metres = np.hypot(np.diff(reports["latitude"]), east) * METRES_PER_MICRODEGREE
    is_flyable = metres <= FASTEST_M_S * seconds + SLACK_M
    is_flyable &= np.abs(climb_ft) <= STEEPEST_FT_S * seconds + SLACK_FT
    return is_near, is_near & is_flyable


def _eastward(reports: Records) -> NDArray[np.int64]:
    return _wrapped(np.diff(reports["longitude"].astype(np.int64)))


def _wrapped(longitude: Any) -> NDArray[np.int64]:
    return np.asarray((longitude + _FULL_TURN // 2) % _FULL_TURN - _FULL_TURN // 2)


def _at_either_end(links: NDArray[np.bool_], report_count: int) -> NDArray[np.int8]:
    counts = np.zeros(report_count, np.int8)
    counts[1:] += links
    counts[:-1] += links
    return counts


def _along_tracks(reports: Records, step_s: int) -> tuple[Records, int]:
    is_flyable = _links(reports)[1]
    link = np.flatnonzero(is_flyable)
    times = reports["time"]
    # A step that falls on a report is taken by both its links; the repeat goes later.
    ranges = np.column_stack(
        [np.ceil(times[link] / step_s), np.floor(times[link + 1] / step_s) + 1]
    )
    ranges = ranges.astype(np.int64)
    steps = spans.members(ranges)
    link = np.repeat(link, ranges[:, 1] - ranges[:, 0])

    share = (steps * step_s - times[link]) / (times[link + 1] - times[link])
    between = reports.take(link)
    between["latitude"] += np.rint(share * np.diff(reports["latitude"])[link]).astype(np.int32)
    moved_east = np.rint(share * _eastward(reports)[link]).astype(np.int64)
    between["longitude"] = _wrapped(between["longitude"] + moved_east)
    between["altitude_ft"] += share * np.diff(reports["altitude_ft"])[link]

    # An aircraft that was heard only once was still there.
    is_lone = (_at_either_end(is_flyable, len(reports)) == 0) & ~np.isnan(reports["altitude_ft"])
    lone = reports.compress(is_lone)
    lone_steps = np.floor(np.floor(lone["time"]) / step_s + 0.5)
    is_kept = np.abs(lone_steps * step_s - np.floor(lone["time"])) <= TRACK_STEP_S / 2
    found = [_positions(between, steps), _positions(lone[is_kept], lone_steps[is_kept])]
    return joined(found), len(lone)


def _at_snapshots(reports: Records, schedule: Schedule) -> Records:
    """The nearest in time comes first, so it is the one kept where a step has several."""
    lateness_s = schedule.lateness_s(reports["time"])
    order = np.argsort(lateness_s, kind="stable")
    is_kept = (reports["timing"] != POLLED) | (lateness_s <= schedule.poll_window_s)
    reports = reports.take(order[is_kept[order]])
    return _positions(reports, schedule.steps_of(reports["time"]))


def _positions(reports: Records, steps: NDArray[np.number]) -> Records:
    positions = np.empty(len(reports), POSITION)
    for name in ("aircraft", "latitude", "longitude"):
        positions[name] = reports[name]
    positions["step"] = steps
    positions["altitude"] = np.rint(reports["altitude_ft"] / ALTITUDE_UNIT_FT)
    positions["aircraft_class"] = reports["evidence"]
    return positions
