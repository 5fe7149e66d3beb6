import random
from functools import partial

import pytest

from airtraffic.readers import igc as reader
from airtraffic.readers.intake import INVALID_FIX, MISSHAPEN
from core.errors import InputError
from tests.support.flight_logs import b_record, igc, zipped
from tests.support.sky import NOON
from tests.support.traffic import density, flight

FLIGHT = flight()


def positions_at(feet, **fields):
    return density(
        min_altitude=f"{feet - 20} ft", max_altitude=f"{feet + 20} ft", **fields
    ).positions


@pytest.mark.parametrize(
    "date",
    [
        "HFDTE%d%m%y",
        "HFDTEDATE:%d%m%y,01",
        "HFDTEDATE: %d%m%y",
        "HFDTE %d%m%y",
        "hodteDate:%d.%m.%Y",
    ],
)
def test_the_date_is_read_however_the_logger_spells_it(load_file, date):
    assert load_file(igc(FLIGHT, date)).first.timestamp() == NOON


@pytest.mark.parametrize(
    ("date", "message"),
    [("LXXX", "no HFDTE line"), ("HFDTE000000", "On line 2, “000000” is not a date")],
)
def test_a_flight_without_its_date_is_refused(load_file, date, message):
    with pytest.raises(InputError, match=message):
        load_file(igc(FLIGHT, date))


def test_a_flight_goes_on_past_midnight_even_with_fixes_out_of_order(load_file):
    reports = flight(start=NOON + 12 * 3600 - 300)
    reports[29], reports[30] = reports[30], reports[29]
    summary = load_file(igc(reports))
    assert (summary.first.day, summary.last.day, summary.positions) == (2, 3, 61)
    assert summary.observed_hours == pytest.approx(61 / 360)


@pytest.mark.parametrize("seed", range(4))
def test_a_flight_is_placed_in_any_hemisphere(load_file, seed):
    chance = random.Random(seed)
    north = chance.uniform(1, 70) * (-1) ** seed
    east = chance.uniform(1, 179) * (-1) ** (seed // 2)
    load_file(igc(flight(at=(north, east), east=1e-4)))
    box = {"south": north - 1e-3, "north": north + 1e-3, "west": east - 1e-3, "east": east + 0.061}
    assert positions_at(2000, region=box) == 61


# Around Monterey, EGM96 puts the sea about 33 m, or 108 ft, below the ellipsoid.
@pytest.mark.parametrize(
    ("headers", "pressure_m", "gnss_m", "feet", "is_corrected"),
    [
        (["HFALG:GEO"], 500, 600, 1969, True),
        (["HFALGALTGPS:ELL"], 500, 600, 1969 + 108, True),
        ([], 0, 600, 1969 + 108, True),
        ([], 500, 0, 1640, False),
        (["HFALPALTPRESSURE:MSL"], 500, 0, 1640, True),
    ],
)
def test_satellite_altitude_is_preferred_and_zeros_are_no_altitude(
    load_file, headers, pressure_m, gnss_m, feet, is_corrected
):
    record = partial(b_record, pressure_m=pressure_m, gnss_m=gnss_m)
    summary = load_file(igc(FLIGHT, headers=headers, record=record))
    assert (positions_at(feet), summary.corrected_share) == (61, is_corrected)
    assert ("ellipsoid" in " ".join(summary.notes)) == (not headers and gnss_m > 0)


def test_pressure_fills_in_for_a_lost_satellite_altitude(load_file):
    def record(report):
        return b_record(report, pressure_m=500, gnss_m=600 if report.time < NOON + 200 else 0)

    load_file(igc(FLIGHT, record=record))
    assert positions_at(1969) == 61


def test_a_log_with_no_altitudes_is_refused(load_file):
    with pytest.raises(InputError, match="61 with no readable altitude"):
        load_file(igc(flight(feet=0)))


def test_invalid_and_damaged_fixes_are_counted_and_bridged(load_file):
    lines = igc(FLIGHT).split("\r\n")
    lines[10] = "B0000000000000N00000000EV0000000000"
    lines[20] = lines[20][:20]
    summary = load_file("\n".join(lines))
    assert summary.skipped.reasons[INVALID_FIX].first == "log, line 11"
    assert (summary.skipped.count(MISSHAPEN), summary.rows, summary.positions) == (1, 61, 61)
    assert summary.last.day == 2


def test_waiting_for_the_launch_is_not_flying(load_file):
    waiting = flight(start=NOON - 300, seconds=290, east=0)
    summary = load_file(igc(waiting + FLIGHT))
    assert (summary.skipped.count("on the ground"), summary.positions) == (31, 60)


@pytest.mark.parametrize(
    "pack", [lambda logs: zipped(dict(zip("abc", logs, strict=True))), "".join]
)
def test_gliders_with_the_same_headers_stay_apart_and_a_copy_counts_once(load_file, pack):
    beside = flight(at=(36.4005, -121.6))
    load_file(pack([igc(FLIGHT), igc(beside), igc(FLIGHT)]))
    answer = density()
    assert answer.mean_aircraft == 2
    assert answer.by_class["general_aviation"] == answer.density_per_km2


def test_every_answer_warns_that_other_traffic_is_missing(load_file):
    load_file(igc(FLIGHT, headers=["HFPLTPILOT:Иван"]).encode("cp1251"))
    answer = density()
    assert "logs of single flights" in " ".join(answer.warnings)
    assert answer.may_understate


def test_a_flight_has_a_limit_on_its_size(load_file, monkeypatch):
    monkeypatch.setattr(reader, "MOST_FIXES", 60)
    with pytest.raises(InputError, match="over 60 fixes"):
        load_file(igc(FLIGHT))


def test_a_file_of_lines_that_hold_no_fix_is_refused(load_file, monkeypatch):
    monkeypatch.setattr(reader, "_MOST_WASTED_LINES", 10)
    load_file(igc(FLIGHT) * 2 + "\n" * 100)
    with pytest.raises(InputError, match="hold no valid fix"):
        load_file(igc(FLIGHT[:2]) + "\n" * 100)
