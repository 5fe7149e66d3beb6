"""Clean users' text before it is stored, and put words together."""

import unicodedata
from collections.abc import Iterable


def tidy_text(text: str, *, multiline: bool = False) -> str:
    """Text fit to store and print: no control characters, and one spelling for each accent."""
    lines = text.splitlines() if multiline else [text]
    return "\n".join(_tidy_line(line) for line in lines).strip()


def _tidy_line(line: str) -> str:
    if not line.isprintable():
        line = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in line)
    return unicodedata.normalize("NFC", " ".join(line.split()))


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters as they are."""
    return text[:1].upper() + text[1:]


def count_of(count: int, noun: str) -> str:
    """Such as "1 tile" or "1,200 tiles"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_and(words: Iterable[str]) -> str:
    """Each once: "a, b and c"."""
    *first, last = dict.fromkeys(words) or [""]
    return f"{', '.join(first)} and {last}" if first else last
