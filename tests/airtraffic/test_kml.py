import pytest

from airtraffic.readers import kml as reader
from airtraffic.readers.intake import NO_ALTITUDE
from core.errors import InputError
from tests.support.flight_logs import (
    altitude_mode,
    folder,
    kml,
    kml_track,
    placemark,
    point,
    time_stamp,
    timed_point,
    zipped,
)
from tests.support.sky import NOON
from tests.support.traffic import density, flight

ONE, OTHER = flight("one"), flight("other", at=(36.401, -121.6))
TRACK = placemark(kml_track(ONE))
LINK = "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"


def multi_track(*tracks, mode=""):
    return placemark(f"<gx:MultiTrack>{altitude_mode(mode)}{''.join(tracks)}</gx:MultiTrack>")


def in_band():
    return density(min_altitude="1980 ft", max_altitude="2020 ft")


ONE_FLIGHT = {
    "KMZ": zipped({"DOC.KML": kml(TRACK), "files/icon.png": b"\x89PNG\0"}),
    "UTF-16": kml(TRACK).encode("utf-16"),
    "a declared code page": kml(TRACK.replace("TEST1", "東"))
    .replace("?>", ' encoding="Shift_JIS"?>')
    .encode("cp932"),
    "parts with a gap": kml(
        multi_track(kml_track(ONE[:30], ""), kml_track(ONE[35:], ""), mode="absolute")
    ),
    "with its shadow": kml(TRACK, placemark(kml_track(ONE, "clampToGround"))),
    "with its points": kml(TRACK, folder(*map(timed_point, ONE))),
    "a missed fix": kml(TRACK.replace("-121.595 36.4 609.6", "")),
    "spans of time": kml(*map(timed_point, ONE))
    .replace("TimeStamp", "TimeSpan")
    .replace("when", "begin"),
}
TWO_FLIGHTS = {
    "placemarks of one name": kml(TRACK, placemark(kml_track(OTHER))),
    "files": zipped({"a.kml": kml(TRACK), "b.kml": kml(placemark(kml_track(OTHER)))}),
    "overlapping parts": kml(multi_track(kml_track(ONE), kml_track(OTHER))),
    "a folder each": kml(*(folder(*map(timed_point, each)) for each in (ONE, OTHER))),
    "named points": kml(*(timed_point(r, r.aircraft) for r in ONE + OTHER)),
    "a folder for each moment": kml(
        *(
            folder(time_stamp(pair[0]), *(placemark(point(r), r.aircraft) for r in pair))
            for pair in zip(ONE, OTHER, strict=True)
        )
    ),
}


@pytest.mark.parametrize("name", ONE_FLIGHT)
def test_one_flight_is_one_aircraft(load_file, name):
    summary = load_file(ONE_FLIGHT[name])
    assert (in_band().positions, in_band().passes) == (61, 1)
    assert len(summary.warnings) == 1


@pytest.mark.parametrize("name", TWO_FLIGHTS)
def test_two_flights_side_by_side_stay_two_even_if_imported_twice(load_file, name):
    load_file(TWO_FLIGHTS[name])
    assert load_file(TWO_FLIGHTS[name]).positions_added == 0
    assert (in_band().mean_aircraft, in_band().passes) == (2, 2)


@pytest.mark.parametrize(("feet", "mode"), [(0, "absolute"), (150, "clampToGround")])
def test_taxiing_is_on_the_ground(load_file, feet, mode):
    taxiing = flight(start=NOON - 100, seconds=90, feet=feet, east=0)
    summary = load_file(kml(multi_track(kml_track(taxiing, mode), kml_track(ONE))))
    assert (summary.skipped.count("on the ground"), summary.positions) == (10, 61)


def test_a_whole_flight_without_heights_is_missing_traffic_and_not_on_the_ground(load_file):
    summary = load_file(kml(TRACK, placemark(kml_track(OTHER, "clampToGround"))))
    assert summary.skipped.reasons[NO_ALTITUDE].first == "log, placemark 2, “TEST1”"
    assert "some traffic may be missing" in " ".join(summary.warnings)


def test_a_link_is_not_followed_and_it_says_so(load_file, tmp_path):
    (tmp_path / "other.kml").write_text(kml(placemark(kml_track(OTHER))))
    assert "links to other files" in load_file(kml(TRACK, LINK)).notes[0]
    assert density().mean_aircraft == 1


REFUSED = {
    "are above the ground": kml(placemark(kml_track(ONE, "relativeToGround"))),
    "clamped to the ground": kml(placemark(kml_track(ONE, ""))),
    "61 with no readable altitude": kml(placemark(kml_track(flight(feet=0)))),
    "62 times, but 61 positions": kml(TRACK.replace("<when>", "<when/><when>", 1)),
    "no track or point with times": kml(placemark(point(ONE[0]))),
    "doc.kml: It is KML, but has no track": zipped({"doc.kml": kml()}),
    "links to other files are not followed": kml(LINK),
    "which aircraft each belongs to": kml(*map(timed_point, ONE + OTHER)),
    "nested more than": kml("<Folder>" * 200 + TRACK + "</Folder>" * 200),
    "declares XML entities": '<!DOCTYPE kml [<!ENTITY a SYSTEM "other.kml">]><kml>&a;</kml>',
    "Not valid XML at line 2": kml(TRACK)[:-30],
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_rightly_is_refused_with_its_cause(load_file, message):
    with pytest.raises(InputError, match=message):
        load_file(REFUSED[message])


@pytest.mark.parametrize("limit", [f"{reader.__name__}.MAX_BYTES", "core.files.xml_tree.MAX_TAGS"])
def test_a_file_has_a_limit_on_its_size(load_file, monkeypatch, limit):
    monkeypatch.setattr(limit, 100)
    with pytest.raises(InputError, match="Split it up"):
        load_file(kml(TRACK))
