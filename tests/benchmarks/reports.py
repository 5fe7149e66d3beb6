"""A CSV file of simulated traffic, of any size."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.csv

from airtraffic.simulation import NORTHWEST, simulate_day

BUSY = replace(
    NORTHWEST,
    airline_flights={code: 4 * count for code, count in NORTHWEST.airline_flights.items()},
    overflights=300,
    private_flights=2000,
)


def write_csv(path, positions):
    """As OpenSky's state vectors, with a category. A flight has one report to spare."""
    rows = day = 0
    with path.open("wb") as file:
        while rows < positions * 1.006:
            reports = simulate_day(BUSY, day, report_every_s=10)
            order = np.argsort(reports.time)[: round(positions * 1.006) - rows + 1]
            names, index = np.unique(reports.aircraft, return_inverse=True)
            columns = {
                "time": reports.time.astype(int),
                "icao24": np.array([f"{name:06x}" for name in names])[index],
                "lat": reports.latitude.round(6),
                "lon": reports.longitude.round(6),
                "onground": reports.is_on_ground,
                "baroaltitude": (reports.altitude_ft * 0.3048).round(2),
                "category": np.array(["", "", "A2", "A3", "", "A7", "A1"])[reports.evidence],
            }
            options = pyarrow.csv.WriteOptions(include_header=day == 0, quoting_style="none")
            pyarrow.csv.write_csv(pa.table(columns).take(order), file, options)
            rows, day = rows + len(order), day + 1
