import gzip
import json

import pytest

from airtraffic.models import DataSet
from airtraffic.text import summary_as_text
from core.errors import InputError
from core.geo.regions import Box
from riskcalc.document.provenance import TrafficRecord
from tests.support.flight_logs import zipped
from tests.support.heatmaps import GROUND, TISB_TRACKFILE, Fix, heatmap, tar_of, track
from tests.support.sky import BOX, NOON, query
from tests.support.traffic import density

START = (36.4, -121.6)
MONTEREY_FINAL = (36.6, -121.92)  # 7 km west of the airport
KEEP = Box(**BOX)
# Ten minutes aloft, which is 61 steps of 10 s with both its ends.
FLIGHT = track("abc123", NOON + 300, 600, START, every=20)
HALF_HOUR = heatmap(NOON, FLIGHT)
INFERRED = "inferred from speed and height"


def classes_in(top_ft=5000):
    answer = density(max_altitude=f"{top_ft} ft")
    return {key for key, value in answer.by_class.items() if value}


@pytest.mark.parametrize(
    "content",
    [
        HALF_HOUR,
        HALF_HOUR[180 * 16 :],  # with no index, as readsb first wrote them
        gzip.compress(HALF_HOUR),
        zipped({"heatmap/24.bin.ttf": gzip.compress(HALF_HOUR), "README.txt": "About"}),
        tar_of({"./heatmap/24.bin.ttf": gzip.compress(HALF_HOUR), "./copy": HALF_HOUR}),
    ],
    ids=["plain", "no index", "gzip", "zip", "twice in a tar"],
)
def test_gaps_between_reports_are_filled(load_file, content):
    summary = load_file(content, keep=KEEP)
    assert (summary.formats, summary.positions) == (["readsb heatmaps"], 61)
    assert summary.observed_hours == 0.5
    assert density().mean_aircraft == pytest.approx(61 / 180)


def test_the_interval_comes_from_the_file(load_file):
    summary = load_file(heatmap(NOON, track("abc123", NOON, 600, START, every=30), interval_s=30))
    assert (summary.positions, summary.observed_hours) == (61, 0.5)


def test_south_and_across_the_date_line(load_file):
    load_file(heatmap(NOON, track("c80001", NOON, 600, (-17, 179.85))))
    box = {"south": -17.5, "west": 179.5, "north": -16.5, "east": -179.5}
    assert density(box).positions == 61


@pytest.mark.parametrize("stated", [None, (NOON - 86_400, NOON + 86_400)])
def test_only_the_half_hours_read_are_observed(load_file, stated):
    files = {"24": HALF_HOUR, "26": heatmap(NOON + 3600, [])}
    summary = load_file(tar_of(files), observed=stated, keep=KEEP)
    assert (summary.observed_hours, summary.warnings) == (1, [])
    assert density().mean_aircraft == pytest.approx(61 / 360)


def test_a_track_runs_on_into_the_next_file(load_file):
    flight = track("abc123", NOON + 1510, 600, START, every=60)
    assert (
        load_file(tar_of({str(t): heatmap(t, flight) for t in (NOON, NOON + 1800)})).positions == 61
    )


def test_an_outage_of_a_busy_network_is_not_observed(load_file):
    fixes = [fix for n in range(200) for fix in track(f"{n + 1:06x}", NOON, 290, START)]
    assert load_file(heatmap(NOON, fixes)).observed_hours == pytest.approx(300 / 3600)


def test_silence_far_from_any_aircraft_is_unknown(load_file):
    load_file(heatmap(NOON, FLIGHT + track("abc124", NOON, 600, (51, 0))))
    between = density({"south": 44, "west": -100, "north": 45, "east": -99})
    assert (between.density_per_km2, between.observed_hours) == (None, 0)


def test_a_trace_and_a_heatmap_of_one_flight_count_once(load_file):
    """The trace is the better, by its times and its type. Here it is 7 s later than its slices."""
    points = [
        [fix.time + 7 - NOON, fix.latitude, fix.longitude, 1000, 90, 90, 0, 0, None]
        for fix in FLIGHT
    ]
    trace = {"icao": "abc123", "t": "R44", "timestamp": NOON, "trace": points}
    files = {"heatmap/24.bin.ttf": HALF_HOUR, "traces/23/a.json": json.dumps(trace).encode()}
    summary = load_file(tar_of(files), keep=KEEP)
    assert (summary.positions, summary.inferred_share) == (60, 0)
    assert summary.skipped.count("in heatmaps, that a trace holds too") == 31
    assert classes_in() == {"helicopter"}


def climb(feet, knots):
    fixes = track("abc123", NOON, 10 * (len(feet) - 1), START)
    return [fix._replace(feet=f, knots=k) for fix, f, k in zip(fixes, feet, knots, strict=True)]


@pytest.mark.parametrize(
    ("fixes", "expected"),
    [
        (climb([200, 900, 2000, 3500], [140, 180, 250, 310]), {"commercial"}),
        (climb([GROUND, GROUND, 100, 500], [20, 110, 150, 155]), {"commercial"}),
        (climb([GROUND, 100, 200, 300, 3000], [20, 70, 90, 125, 170]), {"general_aviation"}),
        (climb([35_000] * 3, [None] * 3), {"commercial"}),
        (climb([200, 900, 2000, 3500], [110, 150, 200, 250]), {"regional"}),
        (climb([100, 1000, 2000, 3000], [60, 80, 90, 110]), {"general_aviation"}),
        (climb([100, 400, 400, 400], [5, 70, 10, 3]), {"helicopter"}),
        # It taxis with its transponder in flight mode, and flies a circuit: either kind would.
        (climb([100, 100, 600, 1100], [8, 12, 70, 85]), {"helicopter", "general_aviation"}),
        (climb([1000] * 30, [90] * 29 + [900]), {"helicopter", "general_aviation"}),
        (climb([1000] * 3, [None] * 3), {"unknown"}),
    ],
)
def test_the_class_comes_from_speed_and_height(load_file, fixes, expected):
    load_file(heatmap(NOON, fixes), keep=KEEP)
    assert classes_in(fixes[-1].feet + 500) == expected


@pytest.mark.parametrize(
    ("at", "knots", "expected"),
    [
        (MONTEREY_FINAL, 140, {"commercial"}),
        (MONTEREY_FINAL, 75, {"helicopter", "general_aviation"}),
        (START, 140, {"helicopter", "general_aviation"}),
    ],
)
def test_a_jet_is_known_on_final_approach_to_an_airport(load_file, at, knots, expected):
    fixes = track("abc123", NOON, 60, at, knots=knots, east=8e-4)
    descent = [fix._replace(feet=1400 - 125 * n) for n, fix in enumerate(fixes)]
    load_file(heatmap(NOON, descent), keep=KEEP)
    assert classes_in(2000) == expected


def test_inference_is_owned_up_to_wherever_the_mix_shows(load_file, client):
    assert INFERRED in summary_as_text(load_file(HALF_HOUR, keep=KEEP))
    assert INFERRED in " ".join(density().estimate.notes)
    applied = {"density_per_km2": 1e-4, "basis": "the estimate", "mix": {"helicopter": 1}}
    assert INFERRED in TrafficRecord(query=query(), measured=density(), **applied).describe()
    page = DataSet.objects.get().get_absolute_url()
    assert INFERRED in client.get(page).text
    assert INFERRED in client.post(f"{page}density/", query(), "application/json").json()["html"]


def test_vehicles_and_masts_are_left_out_but_a_long_hover_is_not(load_file):
    van = track("aaa001", NOON, 600, START, GROUND, 15, east=5e-5)
    van = [fix._replace(feet=100) if fix.time % 100 < 20 else fix for fix in van]
    mast = track("aaa002", NOON, 7190, (36.5, -121.5), 300, None, east=0)
    hover = track("aaa003", NOON, 1790, (36.6, -121.5), 300, 0, east=0)
    no_altitude = [Fix(NOON, "aaa004", *START, None)]
    starts = range(NOON, NOON + 7200, 1800)
    summary = load_file(
        tar_of({str(t): heatmap(t, van + mast + hover + no_altitude) for t in starts})
    )
    assert summary.positions == 180
    assert summary.skipped.count("from surface vehicles or drones") == 13 + 720
    assert summary.skipped.count("with no readable altitude") == 1


def test_an_echo_by_tis_b_counts_once(load_file):
    echo = track("~2b0001", NOON + 300, 600, (36.4005, -121.6), 1100, source=TISB_TRACKFILE)
    assert load_file(heatmap(NOON, FLIGHT + echo)).positions == 61


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HALF_HOUR[:-5], "damaged or cut short"),
        (HALF_HOUR[: 16 * 300], "damaged or cut short"),
        (gzip.compress(HALF_HOUR)[:-30], "damaged or cut short"),
        (heatmap(1800, []), "times are impossible"),
        (heatmap(NOON, []), "No positions were found"),
    ],
    ids=["mid-record", "between records", "gzip", "1970", "empty"],
)
def test_a_bad_file_is_refused(load_file, content, message):
    with pytest.raises(InputError, match=message):
        load_file(content)
    assert not DataSet.objects.exists()


def test_a_huge_file_is_refused(load_file, monkeypatch):
    monkeypatch.setattr("airtraffic.readers.heatmap.MOST_BYTES", 1000)
    with pytest.raises(InputError, match="log: The heatmap unpacks to more than"):
        load_file(HALF_HOUR)
