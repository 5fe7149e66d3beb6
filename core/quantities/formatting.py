"""Write computed figures for people: three significant figures at most, and never a false zero."""

import math
import re
from datetime import UTC, datetime
from decimal import ROUND_FLOOR, Context, Decimal

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_INSIDE_A_FIGURE = re.compile(r" × (?=10[⁻⁰¹²³⁴-⁹])|(?<=[0-9⁰¹²³⁴-⁹]) (?=[a-z/])")
_NAMED_POWERS = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def rounded(number: float, digits: int = 3) -> float:
    return float(f"{number:.{digits - 1}e}")


def rounded_down(number: float, digits: int = 3) -> float:
    """For a limit that must still hold when it is typed in as it is shown."""
    return float(Context(digits, ROUND_FLOOR).create_decimal(f"{number:.11e}"))


def rounded_up(number: float, digits: int = 3) -> float:
    return 0 - rounded_down(-number, digits)


def figure(number: float, digits: int = 3) -> str:
    """For example 0.0156, 12.3, 26,300 or 5.94 × 10⁻⁷."""
    number = rounded(number, digits)
    if number == 0 or 1e-3 <= abs(number) < 1e9:
        return in_full(number)
    return scientific(number, digits)


def scientific(number: float, digits: int) -> str:
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    return f"{mantissa} × {power_of_ten(int(exponent))}"


def short_figure(number: float) -> str:
    """For a round number that was chosen, not computed: 10⁻⁷, or 2.5 × 10⁻⁷."""
    return re.sub(r"\.?0+ ×", " ×", figure(number)).removeprefix("1 × ")


def power_of_ten(exponent: int) -> str:
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def in_full(number: float) -> str:
    """An input, unrounded, with its thousands grouped."""
    if number != 0 and not 1e-4 <= abs(number) < 1e15:
        return f"{Decimal(repr(number)).normalize():e}".replace("+", "")
    return f"{number + 0.0:,}".removesuffix(".0")


def in_words(number: float) -> str:
    """A long wait, to two figures: 30,000 or 1.7 million."""
    number = rounded(number, 2)
    for power, name in _NAMED_POWERS:
        if power <= number < 1000 * power:
            return f"{number / power:g} {name}"
    return figure(number, 2)


def dollars(amount: float) -> str:
    amount = rounded(amount)
    if amount == 0:
        return "$0"
    if amount < 0.01:
        return "under $0.01"
    return f"${amount:.2f}" if amount < 100 else f"${figure(amount)}"


def percent(share: float) -> str:
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def duration(seconds: float) -> str:
    for unit, size in (("h", 3600), ("min", 60)):
        if seconds >= size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds)} s"


def distance(metres: float) -> str:
    return f"{figure(metres / 1000)} km" if rounded(metres) >= 1000 else f"{figure(metres)} m"


def file_size(size_bytes: float) -> str:
    for unit, size in (("GB", 1e9), ("MB", 1e6)):
        if rounded(size_bytes) >= size:
            return f"{figure(size_bytes / size)} {unit}"
    return f"{math.ceil(size_bytes / 1000)} kB"


def listed(title: str, items: list[str]) -> list[str]:
    """Lines for a terminal, or none if there is nothing to list."""
    return [f"{title}:", *(f"  - {item}" for item in items)] if items else []


def unbroken(text: str) -> str:
    """Keep a line from breaking inside "2.44 × 10⁻⁹", or between a number and its unit."""
    return _INSIDE_A_FIGURE.sub(lambda space: space[0].replace(" ", "\u00a0"), text)


def utc_moment(time: datetime) -> str:
    """In UTC and saying so, since an operator and a regulator may be in different zones."""
    utc = time.astimezone(UTC)
    return f"{utc.day} {utc:%b %Y, %H:%M} UTC"
