"""Refuse data that would give far too low a density, and warn of what may lower it."""

from airtraffic.readers import intake as faults
from airtraffic.snapshots.resampling import LONGEST_GAP_S, SPIKE
from core.errors import InputError
from core.files.tally import Tally
from core.jobs.stages import Json
from core.quantities.formatting import percent

WARNING_SHARE = 0.05
UNREADABLE = (
    faults.BAD_TIME,
    faults.MISSHAPEN,
    faults.BAD_POSITION,
    faults.NO_ALTITUDE,
    faults.BAD_ALTITUDE,
    faults.UNNAMED,
    faults.INVALID_FIX,
)


def total(key: str, results: list[Json]) -> int:
    return sum(result.get(key, 0) for result in results)  # release 0.1.0 lacked some keys


def skipped_in(results: list[Json]) -> Tally:
    tally = Tally()
    for result in results:
        tally.absorb(Tally.model_validate(result["skipped"]))
    return tally


def check_readings(readings: list[Json], *, has_polls: bool) -> None:
    rows, tally = total("rows", readings), skipped_in(readings)
    reasons = "; ".join(tally.lines()[:3])
    if tally.count(*UNREADABLE) > rows / 2:
        raise InputError(f"Most of the {rows:,} rows cannot be used: {reasons}.")
    if not total("reports", readings) and not has_polls:
        raise InputError(
            f"No positions were found. {f'Skipped: {reasons}.' if reasons else ''}".strip()
        )


def check_tracks(readings: list[Json], resampled: list[Json]) -> list[str]:
    """Returns warnings of the faults that are too small to refuse."""
    rows, skipped = total("rows", readings), skipped_in(readings + resampled)
    tracked, lone = total("tracked", resampled), total("lone", resampled)
    if lone > tracked / 2 and lone > 2:
        raise InputError(
            f"Most reports are over {LONGEST_GAP_S} s from the same aircraft's next one, so they "
            "make no tracks. If they are snapshots, give the snapshot interval."
        )
    if (spikes := skipped.count(SPIKE)) > max(tracked / 3, 5):
        raise InputError(
            f"{spikes:,} reports jump further than an aircraft can fly. Does one id stand for "
            "several aircraft, or is a column wrong?"
        )
    if tracked and not total("positions", resampled):
        raise InputError(f"No position is left to store. Skipped: {'; '.join(skipped.lines())}.")
    warnings = []
    if (unusable := skipped.count(*UNREADABLE, SPIKE)) > WARNING_SHARE * rows:
        warnings.append(
            f"{percent(unusable / rows)} of the rows of an import could not be used, so some "
            "traffic may be missing."
        )
    if lone > max(WARNING_SHARE * tracked, 2):
        warnings.append(
            f"{percent(lone / tracked)} of the reports of an import stand alone, with gaps too "
            "long to bridge, so the density may be too low."
        )
    return warnings
