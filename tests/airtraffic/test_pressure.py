"""Four simulated helicopters fly at 50, 300, 300 and 700 ft over the sea, so 0-400 ft holds 3.

At 1003 hPa their pressure altitudes read 280 ft high. The sea there is 39 m above the ellipsoid.
"""

import json
from dataclasses import replace

import numpy as np
import pytest

from airtraffic.altitudes.geoid import geoid_ft
from airtraffic.altitudes.offsets import qnh_offset_ft
from airtraffic.importing import stages
from airtraffic.importing.request import TrafficImportRequest
from airtraffic.models import DataSet
from airtraffic.text import summary_as_text
from core.files.archives import list_inputs
from core.jobs.stages import Work, run_stages
from tests.support.sky import NOON
from tests.support.traffic import density, flight, import_files, write_csv

pytestmark = pytest.mark.django_db
SEA = {"south": 53.9, "west": 7.9, "north": 54.1, "east": 8.1}
HIGH_FT, GEOID_FT = 280, 128
REPORTS = [
    report
    for number, feet in enumerate((50, 300, 300, 700))
    for report in flight(f"a{number}", feet=feet, at=(53.97 + 0.02 * number, 7.97), east=1e-4)
]
TELLER = "a3"  # the one aircraft that says more than its pressure altitude


def aircraft_below(feet=400):
    return density(SEA, max_altitude=f"{feet} ft").mean_aircraft


def readsb(report, **more):
    place = {"lat": report.latitude, "lon": report.longitude}
    return {
        "now": report.time,
        "hex": report.aircraft,
        **place,
        "alt_baro": report.feet + HIGH_FT,
    } | more


def geometric_ft(report):
    return report.feet + GEOID_FT if report.aircraft == TELLER else None


def setting_hpa(report):
    return 1003 if report.aircraft == TELLER else 1013.6


def lines(path, values):
    path.write_text("".join(f"{json.dumps(value)}\n" for value in values))
    return path


def with_settings(path):
    return lines(path, (readsb(r, nav_qnh=setting_hpa(r)) for r in REPORTS))


def polls(path):
    times = sorted({r.time for r in REPORTS})
    heard = ([readsb(r, alt_geom=geometric_ft(r)) for r in REPORTS if r.time == t] for t in times)
    lines(path, ({"now": each[0]["now"], "aircraft": each} for each in heard))


def traces(path, with_setting=False):
    def point(r):
        details, geometric = (
            ({"nav_qnh": setting_hpa(r)}, None) if with_setting else (None, geometric_ft(r))
        )
        start = [r.time - NOON, r.latitude, r.longitude, r.feet + HIGH_FT]
        return [*start, 60, 90, 0, 0, details, "adsb_icao", geometric]

    tracks = {r.aircraft: [point(p) for p in REPORTS if p.aircraft == r.aircraft] for r in REPORTS}
    lines(path, ({"icao": name, "timestamp": NOON, "trace": each} for name, each in tracks.items()))


def traces_with_settings(path):
    traces(path, with_setting=True)


def metres(r):
    return (r.feet + HIGH_FT) * 0.3048, geometric_ft(r) and geometric_ft(r) * 0.3048


def opensky_json(path):
    def state(r):
        pressure, geometric = metres(r)
        start = [r.aircraft, "", "", r.time, r.time, r.longitude, r.latitude, pressure, False]
        return [*start, 30, 90, 0, None, geometric, None, False, 0]

    times = sorted({r.time for r in REPORTS})
    lines(path, ({"time": t, "states": [state(r) for r in REPORTS if r.time == t]} for t in times))


def opensky_table(path):
    header = ("time", "icao24", "lat", "lon", "baroaltitude", "geoaltitude")
    write_csv(path, [(*r[:4], *metres(r)) for r in REPORTS], header)


def readsb_table(path):
    header = ("now", "hex", "lat", "lon", "alt_baro", "nav_qnh")
    write_csv(path, [(*r[:4], r.feet + HIGH_FT, setting_hpa(r)) for r in REPORTS], header)


def other_table(path):
    header = ("time", "callsign", "lat", "lon", "alt_baro_ft", "alt_geom_ft")
    write_csv(path, [(*r[:4], r.feet + HIGH_FT, geometric_ft(r)) for r in REPORTS], header)


@pytest.mark.parametrize(
    "write",
    [
        with_settings,
        polls,
        traces,
        traces_with_settings,
        opensky_json,
        opensky_table,
        readsb_table,
        other_table,
    ],
)
def test_one_aircraft_corrects_all_those_near_it_and_only_once(tmp_path, write):
    write(tmp_path / "a")
    for added in (244, 0):
        summary = import_files(tmp_path / "a")
        assert (summary.positions_added, summary.corrected_share) == (added, 1)
        assert [aircraft_below(feet) for feet in (285, 315, 400)] == pytest.approx([1, 3, 3])
        assert DataSet.objects.get().corrected_count == 244
    assert "100% of the altitudes were corrected" in summary_as_text(summary)


@pytest.mark.parametrize("setting", [1013.2, 1012.8, 29.62, 0, "high", None])
def test_a_standard_or_senseless_setting_corrects_nothing(tmp_path, setting):
    summary = import_files(lines(tmp_path / "a", (readsb(r, nav_qnh=setting) for r in REPORTS)))
    assert (summary.corrected_share, aircraft_below()) == (0, pytest.approx(1))
    assert "No altitude was corrected" in summary_as_text(summary)


def test_a_wrong_setting_is_outvoted_however_often_it_is_sent(tmp_path):
    wrong = [readsb(r, nav_qnh=1030) for r in flight("b1", every=1, feet=5000, at=(54, 8), east=0)]
    import_files(lines(tmp_path / "a", [*wrong, *(readsb(r, nav_qnh=1003) for r in REPORTS)]))
    assert aircraft_below() == pytest.approx(3)


@pytest.mark.parametrize(
    ("other", "says"),
    [
        ({"at": (54, 12)}, {"nav_qnh": 1003}),
        ({"at": (54, 8), "start": NOON + 4 * 3600}, {"nav_qnh": 1003}),
        ({"at": (54, 8), "feet": 12_000}, {"alt_geom": 11_500}),
    ],
    ids=["far off", "hours later", "far above"],
)
def test_an_offset_holds_only_near_where_it_was_found(tmp_path, other, says):
    tells = [readsb(r, **says) for r in flight("b1", **other)]
    summary = import_files(lines(tmp_path / "a", [*map(readsb, REPORTS), *tells]))
    assert summary.corrected_share == pytest.approx(1 / 5)
    assert density(SEA, max_altitude="400 ft").positions == 61


def test_a_geometric_altitude_that_stands_in_loses_the_geoid_and_nothing_else(tmp_path):
    alone = (readsb(r, alt_baro=None, alt_geom=r.feet + GEOID_FT, nav_qnh=1003) for r in REPORTS)
    import_files(lines(tmp_path / "a", alone))
    assert [aircraft_below(feet) for feet in (285, 315)] == pytest.approx([1, 3])


def test_the_offsets_agree_with_published_values():
    # The standard atmosphere has 977.2 hPa at 1,000 ft. The points are among NGA's tests of EGM96.
    assert qnh_offset_ft(977.2) == pytest.approx(-1000, abs=2)
    points = np.array([(-90.220845, 38.628155), (-54.978886, -14.621217), (102.448729, 46.874319)])
    assert geoid_ft(points) * 0.3048 == pytest.approx([-31.628, -2.969, -43.575], abs=1.5)


def test_an_import_that_the_first_release_began_still_finishes(tmp_path):
    import_request = TrafficImportRequest(
        inputs=list_inputs([with_settings(tmp_path / "a")]), name="test"
    )
    work = Work(import_request.model_dump(), tmp_path, [])
    reading = stages.STAGES[0].run(work)
    # As that release left it: no offsets, and after the index of the run, reports of 26 bytes.
    del reading["offsets"]
    run, index_bytes = tmp_path / "reports-0" / "0", 1025 * 8
    reports = np.frombuffer(run.read_bytes(), np.uint8, offset=index_bytes).reshape(244, -1)
    run.write_bytes(run.read_bytes()[:index_bytes] + reports[:, :26].tobytes())
    del reading["pieces"]
    [result] = run_stages(stages.STAGES[1:], replace(work, results=[[reading]])).results[-1]
    assert (result["positions"], result["corrected_share"]) == (244, 0)
    assert aircraft_below() == pytest.approx(1)
