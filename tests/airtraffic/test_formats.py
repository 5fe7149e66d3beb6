"""One flight, written in each format as its publisher documents it."""

import gzip
import json
import tarfile
from itertools import cycle

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter

from airtraffic.models import DataSet
from core.errors import InputError
from core.geo.regions import Box
from tests.support.flight_logs import igc, kml, kml_track, placemark, timed_point, when
from tests.support.sky import NOON
from tests.support.traffic import HOUR, density, flight, import_files, write_csv

pytestmark = pytest.mark.django_db
FLIGHT = flight()


def lines(path, values):
    path.write_text("".join(json.dumps(value) + "\n" for value in values))


def state(r, extended=False):
    fields = [
        r.aircraft,
        "TEST1   ",
        "US",
        r.time,
        r.time,
        r.longitude,
        r.latitude,
        r.feet * 0.3048,
    ]
    return [*fields, False, 50, 90, 0, None, None, "1200", False, 0, *[2] * extended]


def readsb(r, **more):
    return {"hex": r.aircraft, "lat": r.latitude, "lon": r.longitude, "alt_baro": r.feet, **more}


def trace(reports, **more):
    points = [[r.time - NOON, r.latitude, r.longitude, r.feet, 90, 90, 1, 0, None] for r in reports]
    return gzip.compress(
        json.dumps(
            {"icao": reports[0].aircraft, "timestamp": NOON, "trace": points, **more}
        ).encode()
    )


def opensky_csv(path):
    header = (
        "time",
        "icao24",
        "lat",
        "lon",
        "onground",
        "baroaltitude",
        "geoaltitude",
        "lastposupdate",
    )
    write_csv(path, [(*r[:4], "False", r.feet * 0.3048, "", r.time - 0.4) for r in FLIGHT], header)


def sbs(path, altitude="{}"):
    def message(r):
        stamp = [f"{when(r):%Y/%m/%d}", f"{when(r):%H:%M:%S}.000"] * 2
        head = ["MSG", 3, 1, 1, r.aircraft.upper(), 1, *stamp]
        return [
            *head,
            "",
            altitude.format(r.feet),
            "",
            "",
            r.latitude,
            r.longitude,
            "",
            "",
            0,
            "",
            0,
            0,
        ]

    write_csv(path, map(message, FLIGHT), header=None)


def flightradar24(path):
    header = ("Timestamp", "UTC", "Callsign", "Position", "Altitude", "Speed", "Direction")
    rows = [
        (
            r.time,
            when(r).isoformat(),
            "TEST1" * (i > 3),
            f"{r.latitude},{r.longitude}",
            r.feet,
            90,
            90,
        )
        for i, r in enumerate(FLIGHT)
    ]
    write_csv(path, rows, header)


def traffic_parquet(path):
    names = ("timestamp", "icao24", "latitude", "longitude", "altitude")
    motion = {"groundspeed": 90, "track": 90, "vertical_rate": 0}
    rows = [dict(zip(names, (when(r), *r[1:]), strict=True)) | motion for r in FLIGHT]
    pyarrow.parquet.write_table(pa.Table.from_pylist(rows), path)


def workbook(path):
    with xlsxwriter.Workbook(
        path, {"remove_timezone": True, "default_date_format": "dd/mm/yy hh:mm:ss"}
    ) as book:
        book.add_worksheet().write(0, 0, "Notes")
        sheet = book.add_worksheet()
        rows = [["Flights"], [], ["Time", "Callsign", "Latitude", "Longitude", "Altitude (m)"]]
        for number, row in enumerate(rows + [[when(r), *r[1:4], r.feet * 0.3048] for r in FLIGHT]):
            sheet.write_row(number, 0, row)


def european_csv(path):
    rows = [
        (
            f"{when(r):%d.%m.%Y}",
            f"{when(r):%H:%M:%S}",
            r.aircraft,
            *(str(v).replace(".", ",") for v in r[2:]),
        )
        for r in FLIGHT
    ]
    write_csv(path, rows[::-1], ("DATE", "TIME", "HEX", "LAT", "LON", "ALT FT"), delimiter=";")


WRITERS = {
    "OpenSky CSV": opensky_csv,
    "OpenSky REST": lambda p: lines(p, ({"time": r.time, "states": [state(r)]} for r in FLIGHT)),
    "OpenSky REST, extended": lambda p: lines(
        p, ({"time": r.time, "states": [state(r, True)]} for r in FLIGHT)
    ),
    "aircraft.json": lambda p: lines(
        p, ({"now": r.time, "aircraft": [readsb(r, seen_pos=1)]} for r in FLIGHT)
    ),
    "aircraft.json each second": lambda p: lines(
        p, ({"now": r.time, "aircraft": [readsb(r)]} for r in flight(every=1))
    ),
    "adsb.lol": lambda p: lines(p, ({"now": r.time * 1000, "ac": [readsb(r)]} for r in FLIGHT)),
    "trace": lambda p: p.write_bytes(trace(flight(every=30))),
    "JSON Lines": lambda p: lines(p, (readsb(r, now=r.time) for r in flight(every=3))),
    "JSON array": lambda p: p.write_text(
        json.dumps([readsb(r, now=r.time) for r in FLIGHT], indent=1)
    ),
    "other JSON": lambda p: lines(
        p, (dict(zip(("time", "id", "lat", "lon", "alt_ft"), r, strict=True)) for r in FLIGHT)
    ),
    "OpenSky REST as CSV": lambda p: write_csv(
        p,
        [(*r[:4], r.feet * 0.3048) for r in FLIGHT],
        ("time_position", "icao24", "latitude", "longitude", "baro_altitude"),
    ),
    "SBS-1": sbs,
    "Flightradar24": flightradar24,
    "IGC": lambda p: p.write_text(igc(FLIGHT)),
    "KML track": lambda p: p.write_text(kml(placemark(kml_track(FLIGHT)))),
    "KML points": lambda p: p.write_text(kml(*map(timed_point, FLIGHT))),
    "rows printed as lists": lambda p: lines(p, [("time", "id", "lat", "lon", "alt_ft"), *FLIGHT]),
    "times in brackets": lambda p: write_csv(
        p,
        [(f"[{when(r):%Y-%m-%d %H:%M:%S}]", *r[1:]) for r in FLIGHT],
        ("[time]", "id", "lat", "lon", "alt_ft"),
    ),
    "west in parentheses": lambda p: write_csv(
        p, [r._replace(longitude=f"({-r.longitude})") for r in FLIGHT]
    ),
    "JSON keys in two cases": lambda p: lines(
        p,
        (
            dict(zip(map(case, ("time", "id", "lat", "lon", "alt_ft")), r, strict=True))
            for r, case in zip(FLIGHT, cycle((str.lower, str.upper)))
        ),
    ),
    "traffic": traffic_parquet,
    "Excel": workbook,
    "European CSV": european_csv,
    "thesis": lambda p: write_csv(
        p, [(r.feet / 100, r.longitude, r.latitude, r.time) for r in FLIGHT], header=None
    ),
}


@pytest.mark.parametrize("observed", [None, HOUR])
@pytest.mark.parametrize("name", WRITERS)
def test_the_same_flight_gives_the_same_density_in_each_format(tmp_path, name, observed):
    WRITERS[name](tmp_path / "data")
    import_files(tmp_path / "data", observed=observed)
    # Ten minutes make 61 steps. The narrow band shows that the altitude's unit was understood.
    answer = density(min_altitude="1950 ft", max_altitude="2050 ft")
    assert answer.mean_aircraft == pytest.approx(61 / 360 if observed else 1)


def test_an_empty_poll_is_observed_and_a_missing_one_is_not(tmp_path):
    [r] = FLIGHT[:1]
    polls = [{"time": NOON + 60 * minute, "states": None} for minute in (1, 2, 3, 30)]
    lines(tmp_path / "polls", [{"time": NOON, "states": [state(r)]}, *polls])
    assert import_files(tmp_path / "polls").step_s == 60
    assert (density().observed_hours, density().mean_aircraft) == pytest.approx((5 / 60, 1 / 5))


def test_a_poll_counts_only_aircraft_that_are_flying_there_now(tmp_path):
    [r] = FLIGHT[:1]
    aircraft = [
        readsb(r, hex="1", t="B738", category="A1"),
        readsb(r, hex="2", category="A2", alt_baro=-200),
        readsb(r, hex="3", category="A7", alt_baro=None, alt_geom=500),
        readsb(r, hex="4"),
        readsb(r, hex="5", alt_baro="ground"),
        readsb(r, hex="6", seen_pos=200),
        readsb(r, hex="7", category="C2"),
        readsb(r, hex="8", category="B6"),
        readsb(r, hex="9", alt_baro="0"),
        {"hex": "a"},
    ]
    lines(tmp_path / "aircraft.json", [{"now": NOON, "aircraft": aircraft}])
    skipped = import_files(tmp_path / "aircraft.json").skipped.reasons
    answer = density()
    assert {key: each * answer.area_km2 for key, each in answer.by_class.items()} == pytest.approx(
        {"helicopter": 1, "general_aviation": 0, "regional": 1, "commercial": 1, "unknown": 1}
    )
    assert {reason: entry.count for reason, entry in skipped.items()} == {
        "on the ground": 1,
        "with a stale position": 1,
        "from surface vehicles or drones": 2,
        "with no readable altitude": 1,
        "with no position": 1,
    }


def test_sbs_times_are_utc_unless_told_and_it_says_so(tmp_path):
    sbs(tmp_path / "log")
    assert "read as UTC" in import_files(tmp_path / "log").notes[0]
    told = import_files(tmp_path / "log", name="told", timezone="America/Los_Angeles")
    assert told.first.hour == 19
    assert not any("UTC" in note for note in told.notes)


@pytest.mark.parametrize("mark", ["H", "h"])
def test_an_sbs_altitude_that_ends_in_h_is_above_the_ellipsoid(tmp_path, mark):
    sbs(tmp_path / "log", "{}" + mark)
    assert import_files(tmp_path / "log").corrected_share == 1
    # Around Monterey, EGM96 puts the sea about 33 m, or 108 ft, below the ellipsoid.
    assert density(min_altitude="2090 ft", max_altitude="2125 ft").positions == 61


def test_one_region_can_be_taken_from_a_days_archive(tmp_path):
    files = {
        "traces/23/trace_full_abc123.json": trace(FLIGHT, t="C172"),
        "traces/99/trace_full_999999.json": trace(flight("999999", seconds=3590, at=(50, 8))),
        "heatmap/00.bin.ttf": gzip.compress(bytes(range(256))),
        "LICENSE-ODbL.txt": b"Some words, with commas, in them.\nAnd more, of the same, here.\n",
    }
    with tarfile.open(tmp_path / "day.tar", "w") as archive:
        for name, data in files.items():
            (tmp_path / "file").write_bytes(data)
            archive.add(tmp_path / "file", name)
    summary = import_files(tmp_path / "day.tar", keep=Box(36, -122, 37, -121))
    assert summary.skipped.count("files that are not traffic data") == 2
    # The flight far away shows that the recorder ran for the whole hour.
    assert (summary.positions, summary.observed_hours) == (61, 1)
    assert density().by_class["general_aviation"] == density().density_per_km2


def test_the_unit_of_altitude_is_never_guessed(load):
    header = ("time", "icao24", "lat", "lon", "altitude")
    with pytest.raises(InputError, match="feet or metres"):
        load(FLIGHT, header)
    load(FLIGHT, header, altitude_unit="m")
    assert density(min_altitude="6550 ft", max_altitude="6600 ft").positions == 61


PLAIN = ("timestamp", "icao24", "latitude", "longitude", "altitude")
TRAFFIC_LIBRARY = ("groundspeed", "track", "vertical_rate")


@pytest.mark.parametrize("more", [(), ("velocity",), (*TRAFFIC_LIBRARY, "origin_country")])
def test_plain_names_do_not_prove_feet(load, more):
    rows = [(*r, *[0] * len(more)) for r in FLIGHT]
    with pytest.raises(InputError, match="“altitude” does not say if it is in feet or metres"):
        load(rows, PLAIN + more)
    load(rows, PLAIN + more, altitude_unit="ft")
    assert density(min_altitude="1950 ft", max_altitude="2050 ft").positions == 61


def test_a_table_in_a_folder_is_not_passed_over_for_want_of_a_unit(tmp_path):
    rows = [(r.time, "TEST1", f"{r.latitude},{r.longitude}", r.feet) for r in FLIGHT]
    write_csv(tmp_path / "a.csv", rows, ("timestamp", "callsign", "position", "altitude"))
    write_csv(tmp_path / "b.csv", FLIGHT)
    with pytest.raises(InputError, match=r"a\.csv: .* feet or metres"):
        import_files(tmp_path)


@pytest.mark.parametrize(
    "header", [PLAIN + TRAFFIC_LIBRARY, ("time", "id", "lat", "lon", "alt_ft", "a", "b", "c")]
)
def test_the_users_unit_wins_over_a_tables_names_and_it_says_so(load, header):
    summary = load([(*r, 0, 0, 0) for r in FLIGHT], header, altitude_unit="m")
    assert "in metres, as you said, though the table suggests feet" in summary.notes[0]
    assert density(min_altitude="6550 ft", max_altitude="6600 ft").positions == 61


def test_a_unit_that_no_file_needs_is_not_ignored_in_silence(tmp_path):
    WRITERS["trace"](tmp_path / "trace")
    assert "for tables only" in import_files(tmp_path / "trace", altitude_unit="m").notes[0]


def test_the_summary_names_a_code_page_and_its_aircraft_stay_apart(tmp_path):
    names = ("Москва", "Казань", "Самара", "Новосибирск")
    path = write_csv(tmp_path / "f", [r for name in names for r in flight(name)])
    path.write_bytes(path.read_text().encode("cp1251"))
    assert "Windows-1251" in import_files(path).notes[0]
    assert density().mean_aircraft == 4


def test_a_unit_that_contradicts_the_format_is_refused(tmp_path):
    opensky_csv(tmp_path / "states")
    with pytest.raises(InputError, match="cannot be in feet"):
        import_files(tmp_path / "states", altitude_unit="ft")
    import_files(tmp_path / "states", altitude_unit="ft", columns={"altitude": "baroaltitude"})
    assert density(min_altitude="595 ft", max_altitude="625 ft").positions == 61


def test_unfamiliar_columns_can_be_named(load):
    header = ("WHEN", "WHO", "Y", "X", "Z")
    with pytest.raises(InputError, match=r"No column is known to hold the time\. It has “WHEN”"):
        load(FLIGHT, header)
    columns = dict(
        zip(("time", "aircraft", "latitude", "longitude", "altitude"), header, strict=True)
    )
    assert load(FLIGHT, header, columns=columns, altitude_unit="ft").positions == 61


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "bad: It is empty"),
        (b"\x89PNG\0\0", "bad: It is not text"),
        (b'{"type": "FeatureCollection"}', "no format of traffic data"),
        (
            b'{"now": 1748865600, "hex": "a"}\n{"now',
            "bad: The JSON is damaged or cut short at line 2",
        ),
        (b"time,icao24,lat,lon,alt_ft\n", "no rows"),
        (b"time,icao24,lat,lon,alt_ft\n03/04/25 10:00,a,36,-121,0\n", "bad: In row 2, the date"),
    ],
)
def test_one_bad_file_stops_the_whole_import(tmp_path, content, message):
    (tmp_path / "bad").write_bytes(content)
    with pytest.raises(InputError, match=message):
        import_files(write_csv(tmp_path / "a-good.csv", FLIGHT), tmp_path / "bad")
    assert not DataSet.objects.exists()
