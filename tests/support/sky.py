"""The made-up sky of the traffic tests. It needs no Django, so benchmarks can use it."""

import io
from datetime import UTC, datetime

import numpy as np
import pyarrow as pa
import pyarrow.csv

NOON = int(datetime(2025, 6, 2, 12, tzinfo=UTC).timestamp())  # a Monday
BOX = {"south": 36, "west": -122, "north": 37, "east": -121}


def query(region=BOX, **fields):
    return {
        "region": region,
        "min_altitude": "0 ft",
        "max_altitude": "5000 ft",
        "timezone": "UTC",
        **fields,
    }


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
