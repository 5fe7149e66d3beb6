"""The type of the crewed aircraft."""

import re
from collections.abc import Iterator

from encounters.aircraft_types import COMMON_TYPES, MAKER, designator
from encounters.narrative.clues import Clue

# The FAA's summaries name it between "advised" and "reported".
_SLOT = re.compile(
    r"\bADV(?:ISE[DS]|SD|ZD)\b(.{0,90}?)\b(?:REPORT|RPR?TD|OBSERV|ENCOUNTER|SAW\b|SIGHT)"
)
_TYPE = re.compile(
    rf"\b(?:(?:{MAKER} (?=\d\d)|[A-Z]{{1,4}}-?|(?=7\d7[- ]))\d{{1,3}}[A-Z]{{0,3}}"
    r"(?:[- ]?MAX[- ]?\d\d?| NEO|-\d{1,4}[A-Z]{0,2}(?: MAX)?)?|HELO|HELICOPTER|[A-Z]{4})\b"
)
_DESIGNATOR = re.compile(r"[A-Z]{1,3}\d\w{0,2}")
_NOT_A_TYPE = re.compile(r"(?:RWY|RY|FL|TWY|I|N|US|SR|HWY)-?\d+[A-Z]*")


def aircraft_clues(text: str) -> Iterator[Clue]:
    slot = _SLOT.search(text)
    named = list(_TYPE.finditer(text, *slot.span(1))) if slot else []
    known = [m for m in named or _TYPE.finditer(text) if designator(m[0]) in COMMON_TYPES]
    unknown = [
        m
        for m in named
        if _DESIGNATOR.fullmatch(designator(m[0])) and not _NOT_A_TYPE.fullmatch(m[0])
    ]
    # A type says more than the word "helicopter" beside it.
    if candidates := known + unknown:
        best = min(candidates, key=lambda match: designator(match[0]) == "HELO")
        yield Clue("aircraft", designator(best[0]), *best.span())
