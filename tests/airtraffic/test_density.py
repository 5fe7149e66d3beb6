from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from airtraffic.charts import altitude_chart, hour_chart
from airtraffic.density import counting
from airtraffic.density.clock import chosen_steps
from airtraffic.density.profiles import profiles
from airtraffic.density.query import parse_query
from airtraffic.models import Block, DataSet
from airtraffic.snapshots import spans
from airtraffic.storage import time_of_day
from core.errors import FieldError
from core.geo.regions import Box
from tests.support.ground import box
from tests.support.sky import BOX, NOON, query
from tests.support.traffic import BOX_KM2, HOUR, busy_day, density, flight, observed_days


@pytest.fixture
def day(load):
    load(busy_day(), observed=observed_days())


@pytest.fixture
def cloud(load):
    """Scattered positions around the date line, on a coarse grid so that many lie on an edge."""
    random, count = np.random.default_rng(3), 30_000
    points = {
        "time": NOON + 600 * random.integers(0, 1000, count),
        "id": np.arange(count),
        "lat": random.integers(-100, 100, count) / 100,
        "lon": (random.integers(17_900, 18_100, count) + 18_000) % 36_000 - 18_000,
        "alt_ft": 100 * random.integers(-2, 60, count),
    }
    points["lon"] = points["lon"] / 100
    load(zip(*points.values(), strict=True), tuple(points), snapshot_interval_s=600)
    return points


def test_counts_match_a_plain_count_of_the_rows(cloud):
    random, zone = np.random.default_rng(4), ZoneInfo("Asia/Kathmandu")
    local_hours = np.array(
        [datetime.fromtimestamp(time, zone).hour for time in cloud["time"].tolist()]
    )
    east_of_179 = np.round((cloud["lon"] - 179) % 360 * 100)
    for trial in range(30):
        south, north = np.sort(random.choice(200, 2, replace=False) - 100) / 100
        west, east = np.sort(random.choice(200, 2, replace=False))
        floor, ceiling = 100 * np.sort(random.choice(np.arange(1, 60), 2, replace=False))
        hours = "22-6" * (trial % 2)
        is_inside = (
            (south <= cloud["lat"])
            & (cloud["lat"] < north)
            & (west <= east_of_179)
            & (east_of_179 < east)
        )
        is_inside &= (floor <= cloud["alt_ft"]) & (cloud["alt_ft"] < ceiling)
        is_inside &= (not hours) | (local_hours >= 22) | (local_hours < 6)
        west, east = (round((179 + side / 100 + 180) % 360 - 180, 2) for side in (west, east))
        band = {"min_altitude": f"{floor} ft", "max_altitude": f"{ceiling} ft"}
        answer = density(box(south, west, north, east), hours=hours, timezone=zone.key, **band)
        assert answer.positions == is_inside.sum()


@pytest.mark.parametrize("is_split", [False, True])
def test_hours_match_a_plain_count_across_changes_of_the_clocks(load, monkeypatch, is_split):
    """Blocks are split where California's clocks change, which is not when Lord Howe's do."""
    monkeypatch.setattr(time_of_day, "FEWEST_TO_SPLIT", 1 if is_split else 10**6)
    random, count = np.random.default_rng(5), 6000
    change = int(datetime(2025, 11, 2, 9, tzinfo=UTC).timestamp()) // 420
    steps = change + np.append(random.integers(-12_000, 2000, count - 9), np.arange(-4, 5))
    feet = 100 * random.integers(1, 60, count)
    places = random.uniform((36.1, -121.9), (36.9, -121.1), (count, 2)).T
    rows = zip(420 * steps, np.arange(count), *places, feet, strict=True)
    load(rows, ("time", "id", "lat", "lon", "alt_ft"), snapshot_interval_s=420)
    blocks = Block.objects.filter(sample=1)
    assert blocks.filter(first_step__lte=change, last_step__gt=change).exists() != is_split
    Block.objects.filter(pk=blocks[0].pk).update(slot_bits=None)  # as release 0.1.0 stored it

    for zone in ("America/Los_Angeles", "Australia/Lord_Howe", "Asia/Kathmandu"):
        local = [datetime.fromtimestamp(420 * step, ZoneInfo(zone)).hour for step in steps.tolist()]
        for start, length in [(1, 1), (2, 23), *random.integers(1, 24, (3, 2)).tolist()]:
            is_inside = ((np.array(local) - start) % 24 < length) & (feet >= 1200) & (feet < 4400)
            asked = {"hours": f"{start}-{(start + length) % 24}", "timezone": zone}
            answer = density(min_altitude="1200 ft", max_altitude="4400 ft", **asked)
            assert answer.positions == is_inside.sum()


def test_a_polygon_with_a_hole_matches_a_plain_count(cloud):
    triangle = [[179.105, -0.9], [180.905, -0.9], [179.105, 0.9]]
    hole = [[179.305, -0.705], [179.605, -0.705], [179.605, -0.305], [179.305, -0.305]]
    x, y = cloud["lon"] % 360, cloud["lat"]
    is_inside = (x > 179.105) & (y > -0.905) & (x + y < 180.005)
    is_inside &= ~((x > 179.305) & (x < 179.605) & (y > -0.705) & (y < -0.305))
    region = {"type": "Polygon", "coordinates": [triangle, hole]}
    assert density(region, max_altitude="9000 ft").positions == is_inside.sum()


def test_a_flight_across_the_date_line_takes_the_short_way(load):
    load(flight(every=120, at=(10, 179.9)), observed=HOUR)
    assert density(box(9, 179.5, 11, -179.5)).positions == 61


def test_the_density_is_mean_aircraft_over_area(day):
    answer = density()
    assert (answer.observed_hours, answer.passes, answer.warnings) == (24, 48, [])
    assert answer.density_per_km2 == pytest.approx(48 * 199 / 8640 / BOX_KM2)
    assert answer.density_interval[0] < answer.planning_density_per_km2 == answer.density_per_km2
    assert density(broadcast_share="50%").density_per_km2 == pytest.approx(
        2 * answer.density_per_km2
    )


def test_a_band_above_ground_is_raised_by_the_elevation(day):
    assert (
        density(max_altitude="400 ft", min_altitude="100 ft", ground_elevation="1800 ft").passes
        == 24
    )


def test_circuits_are_one_pass_and_a_later_return_is_another(load):
    laps = [r for start in (0, 600, 1200, 9000) for r in flight(start=NOON + start, seconds=200)]
    load(laps, observed=observed_days())
    assert density().passes == 2


def test_passes_through_a_very_busy_volume_come_from_a_sample(cloud, monkeypatch):
    exact = density(box(-1, 179, 1, -179))
    monkeypatch.setattr(counting, "MOST_POSITIONS_FOR_PASSES", 10_000)
    sampled = density(box(-1, 179, 1, -179))
    assert (exact.passes_estimated, sampled.passes_estimated) == (False, True)
    assert (sampled.positions, sampled.passes) == (exact.positions, exact.passes)
    assert sampled.density_interval == pytest.approx(exact.density_interval)


@pytest.mark.parametrize(
    ("filters", "hours"),
    [
        ({"hours": "22-6"}, 8 * 365),
        ({"hours": "2-3"}, 364),  # the hour that is skipped in March
        ({"hours": "1-2"}, 366),  # and the one that comes twice in November
        ({"weekdays": "sat,sun"}, 104 * 24),
        ({"weekdays": "wed"}, 53 * 24),
        ({"months": "11-2"}, (30 + 31 + 31 + 28) * 24 + 1),
        ({"first_date": "2025-03-09", "last_date": "2025-03-09"}, 23),
        ({"hours": "8-18", "weekdays": "mon-fri", "months": "jun"}, 21 * 10),
    ],
)
def test_filters_follow_the_local_clock(filters, hours):
    zone = ZoneInfo("America/Los_Angeles")
    year = spans.from_bounds(
        [datetime(y, 1, 1, tzinfo=zone).timestamp() // 10 for y in (2025, 2026)]
    )
    chosen = chosen_steps(year, 10, parse_query(query(timezone=zone.key, **filters)))
    assert spans.length(chosen) == hours * 360


def test_the_time_zone_defaults_to_the_regions_own():
    assert parse_query(query(timezone="")).timezone == "America/Los_Angeles"


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("max_altitude", "400"),
        ("max_altitude", "0 ft"),
        ("max_altitude", "400 km"),
        ("min_altitude", ""),
        ("hours", "8-8"),
        ("hours", "8-25"),
        ("weekdays", "someday"),
        ("months", "13"),
        ("first_date", "1/2/25"),
        ("timezone", "PDT"),
        ("timezone", "../../etc/passwd"),
        ("broadcast_share", "0"),
        ("broadcast_share", "80"),
    ],
)
def test_a_bad_query_names_its_field(field, value):
    with pytest.raises(FieldError) as caught:
        parse_query(query(**{field: value}))
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        ({"region": box(40, -122, 41, -121)}, "wholly outside"),
        ({"weekdays": "sun"}, "None of the chosen times"),
    ],
)
def test_what_was_not_observed_is_unknown_and_never_zero(day, fields, warning):
    answer = density(**fields)
    assert (answer.density_per_km2, answer.planning_density_per_km2) == (None, None)
    assert warning in answer.warnings[0]


def test_a_region_partly_outside_is_assessed_by_the_part_inside(day):
    answer = density(box(36, -122, 37, -120))
    assert "partly outside the data, which covers 50%" in answer.warnings[0]
    assert answer.planning_density_per_km2 == pytest.approx(density().density_per_km2)


def test_a_band_above_all_the_data_is_questioned(day):
    assert "higher than 2,000 ft" in density(min_altitude="3000 ft").warnings[0]


def test_watching_only_at_night_is_flagged_unless_the_question_is_about_the_night(load):
    for day in range(4):
        start = NOON + (24 * day + 8) * 3600
        load(
            flight(start=start, seconds=1980, at=(36.5, -121.995)),
            observed=(start, start + 36_000),
            keep=Box(**BOX),
        )
    assert "10 of the daytime hours" in " ".join(density().warnings)
    assert "daytime" not in " ".join(density(hours="20-6").warnings)


def test_halves_watched_on_different_days_are_flagged(load):
    for day, half in enumerate((Box(36, -122, 37, -121.5), Box(36, -121.5, 37, -121))):
        load(busy_day(day=day), observed=observed_days(first=day), keep=half)
    assert "watched at different times" in density().warnings[0]
    assert density(box(36, -122, 37, -121.5)).warnings == []


def test_with_no_pass_the_estimate_is_neither_zero_nor_the_bound(day):
    field = box(36.5, -121.7, 36.505, -121.694)
    answer = density(field, min_altitude="500 ft", max_altitude="1500 ft")
    assert answer.density_per_km2 == 0 < answer.planning_density_per_km2
    assert answer.planning_density_per_km2 < answer.density_interval[1] / 100
    assert answer.warnings == [
        "No pass was seen. That is a thin sample, not an empty sky, so the estimate borrows from "
        "the surroundings."
    ]
    assert not answer.may_understate


@pytest.mark.parametrize("band", [("500 ft", "1500 ft"), ("0 ft", "200 ft")])
def test_a_wide_empty_region_is_estimated_within_its_own_interval(day, band):
    answer = density(min_altitude=band[0], max_altitude=band[1])
    assert 0 < answer.planning_density_per_km2 < answer.density_interval[1]


def test_a_thin_sample_is_assessed_at_its_estimate(day):
    answer = density(hours="12-14")
    assert "thin sample, of 4 passes" in answer.warnings[0]
    assert answer.planning_density_per_km2 == pytest.approx(4 * 199 / 720 / BOX_KM2, rel=0.35)


def test_a_spot_that_is_busier_than_the_smooth_estimate_is_flagged(load):
    landings = [r for n in range(30) for r in flight(f"f{n}", NOON + 2000 * n, 60, 10, 100, east=0)]
    load([*busy_day(), *landings], observed=observed_days())
    answer = density(box(36.399, -121.601, 36.401, -121.599), max_altitude="400 ft")
    assert "busier than the estimate" in answer.warnings[0]
    assert answer.may_understate
    assert answer.planning_range[1] == answer.density_per_km2


@pytest.mark.parametrize("top", ["3000 ft", "10000 ft"])
def test_hearing_only_high_aircraft_is_no_sign_of_low_coverage(load, top):
    load(busy_day(feet=(6000, 9000)), observed=observed_days())
    answer = density(max_altitude=top)
    assert (
        "no sign of low-level coverage: nothing was heard here below 6,000 ft" in answer.warnings[0]
    )
    assert answer.may_understate


def test_a_band_under_high_ground_is_questioned(load):
    load(flight(feet=5600, at=(39.8, -104.8)), observed=HOUR)
    denver = box(39.7, -104.8, 40, -104.5)
    assert "may be underground" in " ".join(density(denver, max_altitude="400 ft").warnings)
    too_low = density(denver, max_altitude="400 ft", ground_elevation="0 ft")
    assert "Low traffic over high ground is missed" in " ".join(too_low.warnings)
    assert density(denver, max_altitude="400 ft", ground_elevation="5400 ft").passes == 1


def test_the_charts_say_when_and_how_high_it_is_quietest(load):
    quiet_afternoon = [
        r for r in busy_day(feet=(300, 400, 800)) if not 2 <= (r.time - NOON) / 3600 < 6
    ]
    load(quiet_afternoon, observed=(NOON, NOON + 23 * 3600))
    asked = parse_query(query())
    spread = profiles(DataSet.objects.get(), asked, top_ft=6000)
    assert spread.by_hour[11:15] == [
        None,
        pytest.approx(3 * 199 / 360),
        pytest.approx(3 * 199 / 360),
        0,
    ]
    assert spread.by_layer[:4] == pytest.approx(np.array([0, 2, 0, 1]) * 19 * 199 / (23 * 360))
    assert hour_chart(spread, asked).finding.startswith("Quietest from 14:00 to 18:00")
    assert altitude_chart(spread, asked.band_ft).finding == (
        "Quietest at 500 to 750 ft, and busiest at 250 to 500 ft. "
        "Nothing was heard below 250 ft, which may be out of range."
    )
