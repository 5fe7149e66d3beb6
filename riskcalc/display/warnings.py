"""Warnings in short: the legs of a route often share one, and it is said once."""

from collections import defaultdict
from collections.abc import Iterable

MOST_NAMED = 3


def grouped(warnings: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """From and to pairs of what it is about, and the message."""
    subjects: dict[str, dict[str, None]] = defaultdict(dict)
    for subject, message in warnings:
        subjects[message][subject] = None
    return [(_named(list(names)), message) for message, names in subjects.items()]


def _named(names: list[str]) -> str:
    routes = {name.rpartition(", leg ")[0] for name in names}
    if len(names) > 1 and len(routes) == 1 and (route := routes.pop()):
        return f"{route}, legs {', '.join(name.rpartition(' ')[2] for name in names)}"
    more = len(names) - MOST_NAMED
    return "; ".join(names) if more <= 1 else f"{'; '.join(names[:MOST_NAMED])} and {more} more"
