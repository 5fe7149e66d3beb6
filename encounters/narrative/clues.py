"""Patterns and functions shared by the rules that read a narrative."""

import re
from typing import Any, NamedTuple


class Clue(NamedTuple):
    field: str
    value: Any
    start: int  # of its words in the narrative
    end: int


_WORDS = {
    "ONE": 1, "TWO": 2, "THREE": 3, "FOUR": 4, "FIVE": 5, "SIX": 6, "SEVEN": 7, "EIGHT": 8,
    "NINE": 9, "TEN": 10, "TWELVE": 12, "FIFTEEN": 15, "TWENTY": 20, "THIRTY": 30, "FORTY": 40,
    "FIFTY": 50, "SIXTY": 60, "SEVENTY": 70, "EIGHTY": 80, "NINETY": 90, "ZERO": 0,
    "COUPLE": 2, "FEW": 3, "SEVERAL": 3,
}  # fmt: skip
_FACTORS = {
    "HALF": 0.5, "QUARTER": 0.25, "½": 0.5, "¼": 0.25, "¾": 0.75,
    "DOZEN": 12, "HUNDRED": 100, "THOUSAND": 1000,
}  # fmt: skip
_WORD = f"(?:{'|'.join(_WORDS | _FACTORS)})(?![A-Z])"
_ONE = (
    r"(?:(?:\d{1,2} )?\d/(?:16|\d)(?!\d)|\d{1,3}(?:, ?\d{3}){1,2}(?!\d)|\d{0,6}\.\d{1,3}"
    r"|\d{1,6}(?!\d)(?: HUNDRED| THOUSAND)?|A(?= MILE\b)"
    rf"|{_WORD}(?:[- ](?:AND (?:A )?|OF )?{_WORD}){{0,4}}(?: OF)?(?: A)?(?![A-Z]))"
)
NUMBER = (
    r"(?:\b|(?=[\d.]))"  # only for speed
    rf"(?:(?<![\w.])|(?<=FEET)|(?<=\bAT)|(?<=[A-Z]{{3}}\.)(?=\d\d))(?<!\d[/,:])(?P<number>{_ONE})"
    rf"(?:(?: ?(?:-|TO|OR) ?|(?<=00) AND (?=\d))(?P<upper>{_ONE}))?"
)
COMPASS = (
    r"(?:(?:NORTH|SOUTH)(?:[- ]?(?:NORTH|SOUTH))?(?:[- ]?(?:EAST|WEST))?"
    r"|(?:EAST|WEST)(?:[- ]?(?:NORTH|SOUTH)[- ]?(?:EAST|WEST))?|[NSEW]{1,3})"
)
MILES = r"(?:(?:NAUTICAL |STATUTE )?MILES?|N\.?M|SM|MI)\b"
_PLAIN = str.maketrans("’\u2018`–—\n\r\t\xa0", "'''--    ")
_NEGATION = re.compile(
    r"(?:\b(?:NO|NOT|NEVER|WITHOUT|W/O|NOR|NEG(?:ATIVE|\.)?|DECLINED|DENIE[DS])|N'T)(?!\w)"
    r"(?:(?! (?:BUT|AND|AFTER|UNTIL|HOWEVER|BECAUSE|DUE|SO|WHEN|-) )[^.;,]){0,35}$"
)
_DENIAL = re.compile(
    r"(?: (?:WAS|WERE|IS|WILL|WOULD|HAS|HAD|REPORT|TAKEN|REQUIRED|FILED|REPORTED)){0,3}"
    r"(?: NOT\b|N'T\b| ?[:?-] ?(?:NO|NONE|NEG|NEGATIVE)\b(?! (?:EVASIVE|INJUR|DAMAGE|LEO)))"
)
# The point in "approx." or "0.5" ends no sentence. The FAA's heading, "/UAS INCIDENT/", ends one.
_SENTENCE_END = re.compile(
    r"(?<!APPROX)(?<!\bFT)(?<!\bNO)(?<!\b[A-Z])\.(?!\d)|[;!?]|/ ?UAS [A-Z]{1,12} ?/"
)
_SENTENCE_CHARS = 160  # the most that a rule looks at, either way


def prepared(narrative: str) -> str:
    """In capitals, with every character still in its place."""
    upper = narrative.upper()
    if len(upper) != len(narrative):
        upper = "".join(char.upper()[0] for char in narrative)
    return upper.translate(_PLAIN)


def range_of(match: re.Match[str]) -> tuple[float, float]:
    """The lower and the upper end of a NUMBER, which are the same unless it is a range."""
    first, last = _value(match["number"]), _value(match["upper"] or match["number"])
    if 1 <= first < 10 and last >= 200 and last % 100 == 0:  # "2-300 feet"
        first *= 1000 if last >= 2000 else 100
    return min(first, last), max(first, last)


def number_of(match: re.Match[str]) -> float:
    """Of a range, the lower end counts: it is the closer."""
    return range_of(match)[0]


def sentence_before(text: str, start: int) -> str:
    return _SENTENCE_END.split(text[max(start - _SENTENCE_CHARS, 0) : start])[-1]


def sentence_after(text: str, end: int) -> str:
    return _SENTENCE_END.split(text[end : end + _SENTENCE_CHARS], maxsplit=1)[0]


def negation_before(text: str, start: int) -> int | None:
    """Where a "no" starts that bears on the words from here."""
    found = _NEGATION.search(text, max(start - 45, 0), start)
    return found.start() if found else None


def denial_after(text: str, end: int) -> int | None:
    """Where a "was not" ends that bears on the words up to here."""
    found = _DENIAL.match(text, end)
    return found.end() if found else None


def _value(text: str) -> float:
    if fraction := re.fullmatch(r"(?:(\d+) )?(\d)/(\d+)", text):
        return int(fraction[1] or 0) + int(fraction[2]) / max(int(fraction[3]), 1)
    if text == "A":
        return 1
    total = part = 0.0
    for word in re.split("[- ]", re.sub(", ?", "", text)):
        if word == "AND":
            total, part = total + part, 0.0
        elif word in _FACTORS:
            part = (part or 1) * _FACTORS[word]
            if word == "THOUSAND":
                total, part = total + part, 0.0
        elif word not in ("OF", "A"):
            part += _WORDS[word] if word in _WORDS else float(word)
    return total + part
