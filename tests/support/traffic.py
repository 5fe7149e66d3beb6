"""Small made-up flights, and the calls that import and measure them."""

import csv
import io
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv

from airtraffic.density.measure import measure
from airtraffic.density.query import parse_query
from airtraffic.importing import stages
from airtraffic.importing.order import ImportOrder, ImportSummary
from airtraffic.models import DataSet
from airtraffic.readers.options import ImportOptions
from core.files.archives import list_inputs
from core.jobs.stages import run_now

NOON = int(datetime(2025, 6, 2, 12, tzinfo=UTC).timestamp())  # a Monday
HOUR = (NOON, NOON + 3600)
BOX = {"south": 36, "west": -122, "north": 37, "east": -121}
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


def import_files(*paths, name="test", owner=None, **options):
    order = ImportOrder(
        inputs=list_inputs(paths),
        options=ImportOptions(**options),
        name=name,
        owner_id=owner and owner.pk,
    )
    return ImportSummary.model_validate(run_now(stages.STAGES, order.model_dump()))


def query(region=BOX, **fields):
    return {
        "region": region,
        "min_altitude": "0 ft",
        "max_altitude": "5000 ft",
        "timezone": "UTC",
        **fields,
    }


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


def many_flights(flights, steps=300):
    """A CSV file with one position for each row, all inside BOX at 1,000 ft."""
    number, step = np.divmod(np.arange(flights * steps), steps)
    columns = {
        "now": NOON + 10 * (number + step),
        "hex": number + 100_000,
        "lat": (36.1 + 0.8 * number / flights).round(5),
        "lon": (-121.9 + 0.75 * step / steps).round(5),
        "alt_baro": np.full(len(step), 1000),
    }
    pyarrow.csv.write_csv(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


def observed_days(count=1, first=0):
    return NOON + first * 86_400, NOON + (first + count) * 86_400
