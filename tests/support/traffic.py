"""Small made-up flights, and the calls that import and measure them."""

import csv
from pathlib import Path
from typing import NamedTuple

from airtraffic.density.measure import measure
from airtraffic.density.query import parse_query
from airtraffic.importing import stages
from airtraffic.importing.request import ImportSummary, TrafficImportRequest
from airtraffic.models import DataSet
from airtraffic.readers.options import ImportOptions
from core.files.archives import list_inputs
from core.jobs.stages import run_now
from tests.support.sky import BOX, NOON, query

INPUTS = Path(__file__).parents[1] / "inputs" / "traffic"
HOUR = (NOON, NOON + 3600)
BOX_KM2 = 9941.64


class Report(NamedTuple):
    time: float
    aircraft: str
    latitude: float
    longitude: float
    feet: float


def flight(
    aircraft="abc123", start=NOON, seconds=600, every=10, feet=2000, at=(36.4, -121.6), east=5e-4
):
    """Level and due east, by `east` degrees a second."""
    times = range(0, seconds + 1, every)
    return [
        Report(start + t, aircraft, at[0], round((at[1] + east * t + 180) % 360 - 180, 6), feet)
        for t in times
    ]


def write_csv(path, rows, header=("time", "icao24", "lat", "lon", "altitude_ft"), **dialect):
    with Path(path).open("w", newline="") as file:
        csv.writer(file, **dialect).writerows([header, *rows] if header else rows)
    return path


def import_files(*paths, name="test", owner=None, workers=1, **options):
    import_request = TrafficImportRequest(
        inputs=list_inputs(paths),
        options=ImportOptions(**options),
        name=name,
        owner_id=owner and owner.pk,
    )
    summary = run_now(stages.STAGES, import_request.model_dump(), workers)
    return ImportSummary.model_validate(summary)


def density(region=BOX, name="test", **fields):
    return measure(DataSet.objects.get(name=name), parse_query(query(region, **fields)))


def busy_day(feet=(300, 2000), day=0):
    """Two flights an hour, the second an hour's worth further north: all over BOX in a day."""
    return [
        report
        for hour in range(24)
        for number, height in enumerate(feet)
        for report in flight(
            f"{day + 1:02x}{hour:02x}{number:02x}",
            start=NOON + (day * 24 + hour) * 3600,
            seconds=1980,
            every=60,
            feet=height,
            at=(36.02 + 0.04 * hour + 0.02 * number, -121.995),
        )
    ]


def observed_days(count=1, first=0):
    return NOON + first * 86_400, NOON + (first + count) * 86_400
