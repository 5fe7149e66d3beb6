"""Read numbers as people type them, and write them so that they read back the same.

static/js/core/numbers.js follows the same grammar to convert units in the form; a browser test
holds the two together.
"""

import re

from core.errors import InputError, quoted

MAX_LENGTH = 60
# Far outside any real input, and far enough inside a float's range that products stay finite.
SMALLEST, LARGEST = 1e-30, 1e30

_SPACES = str.maketrans({"\u00a0": " ", "\u2009": " ", "\u202f": " ", "−": "-", "’": "'"})
_NUMBER = re.compile(r"([+-]?)([0-9.,' ]*[0-9][.,]?)(?:[eE]([+-]?[0-9]+))?")
_PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,25})?")  # never too large or too small
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([,.' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?")
_UNGROUPED = re.compile(r"([0-9]*)(?:[.,]([0-9]*))?")
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# A count such as "1.234", in which much of Europe means thousands.
POINT_OR_THOUSANDS = r"^[1-9][0-9]{0,2}\.[0-9]{3}$"
# How accounts and mainframes write a negative number: "86.48-" or "(86.48)".
LEDGER_NEGATIVE = r"^(?:([0-9.,][^-()]*?) *[-−]|\( *([0-9.,][^-()]*?) *\))$"


class AmbiguousNumberError(InputError):
    pass


class PointOrThousandsError(InputError):
    def __init__(self, text: str) -> None:
        super().__init__(f"{quoted(text)} could be thousands or a decimal. Leave out the point.")


def split_number(text: str) -> tuple[str, str]:
    """Split text into its leading number and the rest: "5 km" gives ("5", "km")."""
    text = text.translate(_SPACES).strip()
    match = _NUMBER.match(text)
    end = match.end() if match else 0
    return text[:end], text[end:].strip()


def with_leading_minus(cell: str) -> str:
    """For a cell of a table. In a form, "5-" is more likely half a range, and is refused."""
    return re.sub(LEDGER_NEGATIVE, r"-\1\2", cell) if len(cell) <= MAX_LENGTH else cell


def has_decimal_comma(text: str) -> bool:
    """Whether text starts with a number whose comma can only be a decimal mark, as in "0,5"."""
    match = _NUMBER.fullmatch(split_number(text)[0])
    if not match or "," not in match[2]:
        return False
    grouped = _GROUPED.fullmatch(match[2])
    return grouped[2] != "," if grouped else bool(_UNGROUPED.fullmatch(match[2]))


def could_be_misread(text: str) -> bool:
    """Whether whoever typed a number such as "1,270" or "1.270" may have meant the other one."""
    text = text.strip()
    return bool(_TWO_READINGS.fullmatch(text)) and ("," in text or text.endswith("0"))


def parse_number(text: str, *, among_decimal_commas: bool = False) -> float:
    """Read "1e-7", "1,270", "0,5", "1 270,5" and the like.

    On their own, "1,270" is a whole number and "1.270" a decimal. Beside other numbers that use
    a decimal comma either could be meant, a thousandfold apart, so both are refused.
    """
    if _PLAIN.fullmatch(text) and not among_decimal_commas:  # the quick way, for most numbers
        return float(text)
    match = _NUMBER.fullmatch(text.translate(_SPACES).strip()) if len(text) <= MAX_LENGTH else None
    if not match:
        raise InputError(f"{quoted(text)} is not a number. Write it like 12.5 or 1e-7.")
    sign, mantissa, exponent = match.groups()
    if _TWO_READINGS.fullmatch(mantissa):
        if exponent is not None:  # nobody groups thousands in front of an exponent
            mantissa = mantissa.replace(",", ".")
        elif among_decimal_commas:
            whole, fraction = re.split("[.,]", mantissa)
            raise AmbiguousNumberError(
                f"{quoted(mantissa)} can be read two ways, as other numbers here use a decimal "
                f"comma. Write {whole}{fraction} or {whole},{fraction}0."
            )
    digits = _plain_digits(mantissa)
    if digits is None:
        raise InputError(f"{quoted(text)} has its separators in odd places. Leave them out.")
    number = float(f"{sign}{digits}e{exponent or 0}")
    return checked_size(number) if digits.strip("0.") else 0.0


def checked_size(number: float) -> float:
    """Return a number that is not zero, unless it is too large or small to compute with."""
    if not SMALLEST <= abs(number) <= LARGEST:
        raise InputError(f"Enter a number between {SMALLEST:g} and {LARGEST:g} in size.")
    return float(number)


def write_number(number: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return re.sub(r"e\+?(-?)0*", r"e\1", repr(float(number))).removesuffix(".0")


def _plain_digits(mantissa: str) -> str | None:
    """The digits with a decimal point and no grouping, or None if the separators make no sense."""
    grouped = _GROUPED.fullmatch(mantissa)
    if grouped and not (grouped[2] == "." and _TWO_READINGS.fullmatch(mantissa)):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}"
    ungrouped = _UNGROUPED.fullmatch(mantissa)
    return f"{ungrouped[1]}.{ungrouped[2] or ''}" if ungrouped else None
