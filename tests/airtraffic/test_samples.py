"""Real recordings are other people's, and not kept here. Name their folder with --samples."""

import pytest

from airtraffic.readers.options import parse_observed
from tests.support.traffic import density, import_files

pytestmark = pytest.mark.django_db
# Two days of adsb.lol data over Monterey Bay. The means come from integrating each track second
# by second, apart from this code.
MONTEREY = [
    ((36, -122, 37, -121), 14_000, "", 9941.64, 48, 2.976),
    ((36.5, -121.9, 37, -121.5), 3000, "", 1982.02, 48, 0.2669),
    ((36.5, -121.9, 37, -121.5), 3000, "8-18", 1982.02, 20, 0.6140),
    ((36.88, -121.85, 36.98, -121.72), 1200, "", 128.53, 48, 0.04075),
    ((36.1, -121.25, 36.3, -121.05), 3000, "", 399.18, 48, 0),
]


@pytest.fixture
def samples(samples):
    return samples / "traffic"


def test_monterey_even_when_imported_twice(samples):
    observed = parse_observed("2025-06-01T00:00Z/2025-06-03T00:00Z")
    for _ in range(2):
        import_files(samples / "monterey", observed=observed)
        for box, top_ft, hours, *expected, mean in MONTEREY:
            region = dict(zip(("south", "west", "north", "east"), box, strict=True))
            answer = density(
                region, max_altitude=f"{top_ft} ft", hours=hours, timezone="America/Los_Angeles"
            )
            assert [answer.area_km2, answer.observed_hours] == pytest.approx(expected, abs=0.005)
            assert answer.mean_aircraft == pytest.approx(mean, rel=0.04)
            assert ("low-level coverage" in " ".join(answer.warnings)) == (mean == 0)
            assert answer.covered_share > 0.97


@pytest.mark.parametrize(
    ("name", "rows", "unplaced"),
    [
        ("readsb_traces", 648, 0),
        ("dump1090_real.json", 12, 0),
        ("readsb_aircraft_5.json", 120, 8),
        ("sbs1_real.txt", 1940, 1709),
    ],
)
def test_the_other_recordings_import(samples, name, rows, unplaced):
    summary = import_files(samples / name)
    assert (summary.rows, summary.skipped.count("with no position")) == (rows, unplaced)
    assert summary.positions > 0
