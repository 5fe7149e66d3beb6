"""Tell the aircraft's altitude from the drone's, and subtract the one from the other."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from encounters.narrative.clues import Clue, sentence_after, sentence_before
from encounters.narrative.vocabulary import AIRCRAFT, CREW, DRONE

CLOSE_FT = 500  # a length up to this may be a range, even where it is worded as a height
_OUT_OF_SIGHT_FT = 2000

# The last of these before an altitude says whose it is.
_OWNER = re.compile(
    rf"\b(?:(?P<drone>(?:WHILE (?:THE )?)?{DRONE}(?! PILOT)|IT WAS)|{AIRCRAFT} (?:WAS|IS)|"
    rf"(?<!NEATH )(?<!UNDER )(?<!BELOW )(?<!ABOVE )(?<!OVER ){AIRCRAFT}(?= AT| LEVEL)|"
    rf"WHILE|WHILST|(?:{CREW}|HE|SHE|THEY|WE) (?:WAS|WERE)|(?:HIS|HER|THEIR|OUR|ACFT) ALTITUDE|"
    r"(?:CLIMBING|DESCENDING|PASSING) (?:THROUGH|THRU|OUT OF)|LEAVING)\b"
)
_CREWED = re.compile(rf"\b(?:{AIRCRAFT}|{CREW})\b")
_CLEARED_TO = re.compile(r"\b(?:TO|FOR|MAINTAIN|BELOW|ABOVE|UNDER) $")
_CLOCK = re.compile(r"CLOCK(?: POSITION)?,? AT(?: \w+)? $")
_AT_CLOCK = re.compile(r" (?:FROM|AT|OFF) \w+ \d\d? ?O")
_OVERHEAD = re.compile(r"\b(?:ABOVE|OVER|OVERHEAD)(?: ACFT| THEM| HIM)? AT(?: \w+)? $")
_DATUM = re.compile(r"AGL|GROUND|MSL|SEA LEVEL")


class Altitude(NamedTuple):
    low_ft: float
    high_ft: float
    start: int
    end: int


def altitude_clues(text: str, altitudes: Sequence[Altitude], subtract: bool) -> Iterator[Clue]:
    owners = [(_owner(text, each.start), each) for each in altitudes] if len(altitudes) > 1 else []
    drones = [each for owner, each in owners if owner == "drone"]
    own = [each for owner, each in owners if owner == "aircraft"]
    # With no word of the aircraft's own, the drone's altitude is the best there is.
    if altitudes:
        first = (own or altitudes)[0]
        yield Clue("altitude_ft", first.low_ft, first.start, first.end)
    if subtract and drones and own:
        yield from _difference(text, drones[0], own[0])


def is_aircrafts(text: str, start: int) -> bool:
    return _owner(text, start) == "aircraft"


def _owner(text: str, start: int) -> str | None:
    before = sentence_before(text, start)
    if _CLEARED_TO.search(before):
        return None
    if owners := list(_OWNER.finditer(before)):
        return "drone" if owners[-1]["drone"] else "aircraft"
    return "aircraft" if _CREWED.search(before) else None


def _difference(text: str, drone: Altitude, own: Altitude) -> Iterator[Clue]:
    datums = {
        datum[0] in ("AGL", "GROUND")
        for each in (drone, own)
        if (datum := _DATUM.search(text, each.start, each.end))
    }
    if len(datums) > 1:  # above the ground and above the sea
        return
    # Of a band of altitudes the middle counts, as its near edge would make most of them zero.
    feet = abs(drone.low_ft + drone.high_ft - own.low_ft - own.high_ft) / 2
    before, after = sentence_before(text, drone.start), sentence_after(text, drone.end)
    is_short = drone.low_ft <= CLOSE_FT and not datums
    if is_short and drone.low_ft < own.low_ft and _OVERHEAD.search(before):
        yield Clue("vertical_ft", drone.low_ft, drone.start, drone.end)
    elif is_short and feet > _OUT_OF_SIGHT_FT and (_CLOCK.search(before) or _AT_CLOCK.match(after)):
        # "At 12 o'clock at 200 feet", seen from 3,000 feet, is a range.
        yield Clue("separation_ft", drone.low_ft, drone.start, drone.end)
    else:
        start, end = min(drone.start, own.start), max(drone.end, own.end)
        yield Clue("vertical_ft", round(feet, 1), start, end)
