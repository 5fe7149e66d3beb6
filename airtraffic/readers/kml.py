"""KML as flight trackers export it: gx:Track, gx:MultiTrack, or a timed placemark for each fix."""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
import pyarrow as pa

from airtraffic.classes import AircraftClass
from airtraffic.readers.intake import OFF_THE_EARTH, Intake, Row
from airtraffic.records import TRACKED, aircraft_number
from core.errors import InputError, quoted
from core.files.archives import Member, NotDataError
from core.files.cells import CellError
from core.files.times import TimeReader
from core.files.xml_tree import declared_text, parse_xml
from core.quantities.units import FOOT_M

MAX_BYTES = 30_000_000  # it is parsed whole
_ROOT = re.compile(r"<(\w+:)?(kml|document|folder|placemark)[\s>]", re.IGNORECASE)
_ABSOLUTE, _CLAMPED = "absolute", "clamptoground"
_ABOUT_POINTS = (
    "A KML file's timed points were joined into one aircraft for each name that repeats, or else "
    "for each folder."
)


class _Fix(NamedTuple):
    when: str
    longitude: float
    latitude: float
    altitude_m: float
    mode: str
    name: str  # of its placemark
    placemark: int
    folder: int
    track: int | None  # None for a placemark's own point


def is_kml(head: str) -> bool:
    return head.startswith("<") and bool(_ROOT.search(head))


def read_kml(member: Member, intake: Intake, times: TimeReader) -> None:
    root = _parsed(member, intake)
    fixes = _fixes(root)
    has_links = root.find(".//networklink") is not None
    if not fixes:
        links = " Its links to other files are not followed." if has_links else ""
        raise NotDataError(f"It is KML, but has no track or point with times.{links}")
    if has_links:
        intake.notes["A KML file links to other files, which were not read."] = None
    if root.find(".//linestring") is not None:
        intake.notes["A KML file's plain lines have no times, and were passed over."] = None
    if any(fix.track is None for fix in fixes):
        intake.notes[_ABOUT_POINTS] = None
    _check_modes(fixes)
    intake.formats["KML tracks (metres)"] = None

    try:
        seconds = times.read(pa.chunked_array([[fix.when for fix in fixes]], pa.string())).tolist()
    except CellError as error:
        raise InputError(f"In {_place(fixes[error.index])}, {error}") from None
    fixes, seconds = _without_copies(fixes, seconds)
    altitude_m, is_on_ground = _altitudes_m(fixes)
    rows = Row(
        time=np.array(seconds),
        aircraft=_aircraft(fixes, seconds),
        latitude=np.array([fix.latitude for fix in fixes]),
        longitude=np.array([fix.longitude for fix in fixes]),
        altitude_ft=np.array(altitude_m) / FOOT_M,
        is_on_ground=np.array(is_on_ground),
        is_stale=False,
        evidence=AircraftClass.UNKNOWN,
        timing=TRACKED,
    )
    intake.add_columns(rows, lambda index: f"{member.name}, {_place(fixes[index])}")


def _parsed(member: Member, intake: Intake) -> Element:
    data = member.stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise InputError(f"A KML file can have {MAX_BYTES // 10**6} MB at most. Split it up.")
    decoded = declared_text(data, MAX_BYTES)
    intake.notes |= dict.fromkeys(decoded.notes)
    return parse_xml(decoded.text.lstrip())


def _place(fix: _Fix) -> str:
    return f"placemark {fix.placemark + 1:,}" + (f", {quoted(fix.name)}" if fix.name else "")


def _fixes(root: Element) -> list[_Fix]:
    fixes = []
    for number, (placemark, folder, when) in enumerate(_placemarks(root, root, "")):
        name = _text(placemark, "name")[:100]
        tracks = list(_tracks(placemark, _CLAMPED))
        for track, mode in tracks:
            whens, coords = track.findall("when"), track.findall("coord")
            if len(whens) != len(coords):
                raise InputError(
                    f"A track in placemark {number + 1:,} has {len(whens):,} times, but "
                    f"{len(coords):,} positions."
                )
            fixes += [
                _Fix(_text(time), *_position(_text(coord)), mode, name, number, folder, id(track))
                for time, coord in zip(whens, coords, strict=True)
            ]
        point = placemark.find(".//point")
        if when and point is not None and not tracks:
            position, mode = _position(_text(point, "coordinates")), _mode(point, _CLAMPED)
            fixes.append(_Fix(when, *position, mode, name, number, folder, None))
    return fixes


def _placemarks(element: Element, folder: Element, when: str) -> Iterator[tuple[Element, int, str]]:
    """Each with its folder, and its time, which it may take from a folder around it."""
    when = _text(element, "timestamp/when") or _text(element, "timespan/begin") or when
    if element.tag == "placemark":
        yield element, id(folder), when
    else:
        for child in element:
            yield from _placemarks(child, element, when)


def _tracks(element: Element, mode: str) -> Iterator[tuple[Element, str]]:
    for child in element:
        if child.tag == "track":
            yield child, _mode(child, mode)
        elif child.tag in ("multitrack", "multigeometry"):
            yield from _tracks(child, _mode(child, mode))


def _text(element: Element, path: str = ".") -> str:
    return (element.findtext(path) or "").strip()


def _mode(element: Element, otherwise: str) -> str:
    return _text(element, "altitudemode").lower() or otherwise


def _position(text: str) -> tuple[float, float, float]:
    """Longitude, latitude and altitude. An empty one is a fix that the tracker missed."""
    parts = text.split()
    if len(parts) == 1 or any(part.endswith(",") for part in parts):
        parts = text.split(",")
    try:
        numbers = [float(part.replace(",", ".").replace("−", "-")) for part in parts]
    except ValueError:
        return OFF_THE_EARTH, OFF_THE_EARTH, math.nan
    if len(numbers) not in (0, 2, 3):
        return OFF_THE_EARTH, OFF_THE_EARTH, math.nan
    longitude, latitude, altitude_m, *_ = *numbers, math.nan, math.nan, math.nan
    return longitude, latitude, altitude_m


def _check_modes(fixes: list[_Fix]) -> None:
    """A height above the ground, taken as one above the sea, would put an aircraft underground."""
    for fix in fixes:
        if fix.mode.startswith("relative"):
            raise InputError(
                f"The heights in {_place(fix)} are above the ground, whose own height the file "
                "does not give. Export it with the altitude mode “absolute”."
            )
    if not any(fix.mode == _ABSOLUTE for fix in fixes):
        raise InputError(
            "Its tracks are clamped to the ground, so it does not say what their heights are "
            "measured from. Export it with the altitude mode “absolute”."
        )


def _altitudes_m(fixes: list[_Fix]) -> tuple[list[float], list[bool]]:
    """Each fix's altitude or NaN, and whether it is on the ground.

    Trackers put a taxiing aircraft at zero, or clamp that part of its track. That means the ground
    only where the same placemark, or folder of points, flies elsewhere.
    """
    altitudes = [fix.altitude_m if fix.mode == _ABSOLUTE else 0 for fix in fixes]
    owners = [fix.folder if fix.track is None else fix.placemark for fix in fixes]
    flown = {owner for owner, metres in zip(owners, altitudes, strict=True) if abs(metres) > 0}
    return (
        [metres or math.nan for metres in altitudes],
        [metres == 0 and owner in flown for owner, metres in zip(owners, altitudes, strict=True)],
    )


def _without_copies(fixes: list[_Fix], seconds: list[float]) -> tuple[list[_Fix], list[float]]:
    """Converters often draw a flight again, as points or as its shadow on the ground."""

    def is_main(fix: _Fix) -> bool:
        return fix.track is not None and fix.mode == _ABSOLUTE

    def moment(fix: _Fix, time: float) -> tuple[float, ...]:
        return time, round(fix.latitude, 5), round(fix.longitude, 5)

    timed = list(zip(fixes, seconds, strict=True))
    tracked = {moment(fix, time) for fix, time in timed if is_main(fix)}
    kept = [(fix, time) for fix, time in timed if is_main(fix) or moment(fix, time) not in tracked]
    return [fix for fix, _ in kept], [time for _, time in kept]


def _aircraft(fixes: list[_Fix], seconds: list[float]) -> list[int]:
    """Names repeat from file to file, so a flight is known by its name and its first fix."""
    timed = list(zip(fixes, seconds, strict=True))
    flight_of_track = _flights_of_tracks([(f, time) for f, time in timed if f.track is not None])
    flight_of_point = _grouping([(fix, time) for fix, time in timed if fix.track is None])
    numbers: dict[Hashable, int] = {}
    aircraft = []
    for fix, time in timed:
        flight = (
            ("points", flight_of_point(fix)) if fix.track is None else flight_of_track[fix.track]
        )
        if flight not in numbers:
            numbers[flight] = aircraft_number(f"{fix.name} {time} {fix[1:4]}")
        aircraft.append(numbers[flight])
    return aircraft


def _flights_of_tracks(timed: list[tuple[_Fix, float]]) -> dict[int | None, Hashable]:
    """A placemark's tracks are parts of one flight, unless they overlap in time."""
    times: dict[tuple[int, int | None], list[float]] = {}
    for fix, time in timed:
        times.setdefault((fix.placemark, fix.track), []).append(time)
    flights: dict[int | None, Hashable] = {}
    last_placemark, last_end, flight = None, math.nan, None
    for (placemark, track), each in times.items():
        known = [time for time in each if not math.isnan(time)] or [math.nan]
        if not (placemark == last_placemark and min(known) >= last_end):
            flight = track
        flights[track], last_placemark, last_end = flight, placemark, max(known)
    return flights


def _grouping(timed: list[tuple[_Fix, float]]) -> Callable[[_Fix], Hashable]:
    """What makes timed points one aircraft's: a name that repeats, or else their folder."""
    groupings: tuple[Callable[[_Fix], Hashable], ...] = (
        lambda fix: (fix.folder, fix.name),
        lambda fix: fix.name,
        lambda fix: fix.folder,
        lambda fix: None,
    )
    for group_of in groupings:
        places = {(group_of(fix), time, fix.latitude, fix.longitude) for fix, time in timed}
        moments = Counter((group, time) for group, time, *_ in places)
        makes_tracks = 2 * len({group for group, _ in moments}) <= len(moments) or len(timed) < 2
        # A tracker repeats a second now and then. Where that is the rule, aircraft are mixed.
        if makes_tracks and len(moments) >= 0.9 * len(places):
            return group_of
    raise InputError(
        "Its timed points do not show which aircraft each belongs to. Name each point for its "
        "aircraft, or give each aircraft a folder."
    )
