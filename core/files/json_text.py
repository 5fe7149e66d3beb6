"""Parse JSON from users, refusing what a lenient parser would quietly misread."""

import json
from typing import Any

from core.errors import InputError, quoted

MAX_DEPTH = 32
MAX_CONTAINERS = 2_000_000  # each takes up to a hundred times its size in memory
MAX_VALUES = 15_000_000


def parse_json(text: str) -> Any:
    if not text.strip():
        raise InputError("The file is empty.")
    refuse_too_many_containers(text)
    too_deep = InputError(f"The JSON is nested more than {MAX_DEPTH} levels deep.")
    try:
        # Whole numbers become floats too: an integer of a million digits is slow to convert.
        data = json.loads(
            text, object_pairs_hook=_without_repeats, parse_int=float, parse_float=_float_or_text
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"Not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise too_deep from None
    if _is_deeper_than(data, MAX_DEPTH):
        raise too_deep
    return data


def refuse_too_many_containers(text: str) -> None:
    if text.count("{") + text.count("[") > MAX_CONTAINERS:
        raise InputError(f"One JSON value holds over {MAX_CONTAINERS:,} objects and lists.")
    if text.count(",") > MAX_VALUES:
        raise InputError(f"One JSON value holds over {MAX_VALUES:,} numbers and texts.")


def lower_keys(members: Any) -> dict[str, Any]:
    """An object's members, however its publisher spells their names."""
    return {key.strip().lower(): value for key, value in members.items()}


def _float_or_text(literal: str) -> float | str:
    """A number too small for a float stays text, to be refused rather than read as zero."""
    number = float(literal)
    return literal if number == 0 and literal.lower().partition("e")[0].strip("-0.") else number


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The standard parser keeps the last of two values for one key, and says nothing."""
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"The key {quoted(key)} appears twice in one object.")
        members[key] = value
    return members


def _is_deeper_than(data: Any, limit: int) -> bool:
    level = [data]
    for _ in range(limit):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
        ]
    return any(isinstance(item, dict | list) for item in level)
