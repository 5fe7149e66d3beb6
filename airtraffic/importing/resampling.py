"""The middle stages of an import: settle the schedule, and turn reports into positions."""

import shutil
from pathlib import Path

import numpy as np
from numpy.lib.recfunctions import require_fields

from airtraffic.altitudes.offsets import Offsets, corrected_share
from airtraffic.importing.checks import check_readings, total
from airtraffic.importing.reading import times_path
from airtraffic.importing.request import TrafficImportRequest
from airtraffic.records import REPORT, Records, inside, joined
from airtraffic.snapshots import spans
from airtraffic.snapshots.resampling import resample
from airtraffic.snapshots.schedule import Schedule, Times, plan_schedule
from airtraffic.storage import loading
from airtraffic.storage.spill import (
    Spill,
    read_partitions,
    reading_scratch,
    share_of_partitions,
)
from core.files.tally import Tally
from core.jobs.stages import Json, Work


def settle_schedule(work: Work) -> Json:
    import_request, readings = TrafficImportRequest.model_validate(work.parameters), work.results[0]
    for pieces in work.folder.glob("pieces-*"):  # they have been read, and are large
        shutil.rmtree(pieces)
    with reading_scratch():
        saved = [dict(np.load(times_path(work, index))) for index in range(len(readings))]
    polls, snapshots = (
        np.unique(np.concatenate([each[key] for each in saved])) for key in ("polls", "snapshots")
    )
    times = Times(
        spans.union(each["tracked"] for each in saved),
        polls,
        snapshots,
        spans.union(each["recorded"] for each in saved if "recorded" in each),
    )
    check_readings(readings, has_polls=len(polls) > 0)
    stored = import_request.stored_data_set()
    options = import_request.options
    return plan_schedule(
        times, options.observed, options.snapshot_interval_s, stored.step_s if stored else None
    ).model_dump()


def count_resamplers(work: Work) -> int:
    # Reports two minutes apart make twelve positions each, so leave room for that.
    return loading.count_shares(3 * total("reports", work.results[0]))


def resample_reports(work: Work) -> Json:
    keep = TrafficImportRequest.model_validate(work.parameters).options.keep
    schedule = Schedule.model_validate(work.results[1][0])
    share = share_of_partitions(work.index, count_resamplers(work))
    tally = Tally()
    readings = work.results[0]
    with reading_scratch():
        offsets = Offsets.load(Path(each["offsets"]) for each in readings if "offsets" in each)
    reports = offsets.corrected(joined([_reports_of(each, share) for each in readings]))
    resampled = resample(reports, schedule, tally)

    positions = resampled.positions
    is_observed = spans.contains(spans.from_bounds(schedule.observed), positions["step"])
    tally.add("positions outside the observed time", np.sum(~is_observed))
    positions = positions.compress(is_observed)
    if keep:
        is_inside = inside(positions, keep)
        tally.add("positions outside the box to keep", np.sum(~is_inside))
        positions = positions.compress(is_inside)

    spill = Spill(work.folder / f"positions-{work.index}")
    spill.add(positions)
    return {
        "spill": spill.close(),
        "positions": len(positions),
        "corrected": round(len(positions) * corrected_share(reports)),
        "inferred": int(np.isin(positions["aircraft"], resampled.inferred_aircraft).sum()),
        "tracked": resampled.tracked,
        "lone": resampled.lone,
        "latitudes": loading.latitude_sample(positions),
        "skipped": tally.model_dump(),
    }


def _reports_of(reading: Json, share: range) -> Records:
    if "offsets" in reading:
        return read_partitions([reading["spill"]], REPORT, share)
    # Release 0.1.0 read these, and its reports had no datum or speed.
    old_report = np.dtype([each for each in REPORT.descr if each[0] not in ("datum", "speed_kt")])
    old = read_partitions([reading["spill"]], old_report, share)
    return np.asarray(require_fields(old, REPORT))
