"""The names of areas, in short. A route's legs are named "Coast run, leg 3"."""

from collections.abc import Sequence

MOST_NAMED = 3
_LEG = ", leg "


def leg_name(route: str, number: int) -> str:
    return f"{route}{_LEG}{number}"


def route_of(name: str) -> str:
    """The name itself, if it is not that of a leg."""
    route, _, number = name.rpartition(_LEG)
    return route if route and number.isdecimal() else name


def leg_first(name: str) -> str:
    """For a label that may be cut short."""
    route = route_of(name)
    return name if route == name else f"Leg {name.rpartition(' ')[2]}, {route}"


def together(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    route = route_of(names[0])
    if len(names) > 1 and all(route_of(name) == route != name for name in names):
        return f"{route}, legs {', '.join(name.rpartition(' ')[2] for name in names)}"
    more = len(names) - MOST_NAMED
    return "; ".join(names) if more <= 1 else f"{'; '.join(names[:MOST_NAMED])} and {more} more"
