"""Drones that people fly today. catalogue.toml has their figures, and where each was read."""

import math
import re
import tomllib
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import Any

from core.errors import InputError, quoted
from riskcalc.document.aircraft import UasType
from riskcalc.document.presets import Preset
from riskcalc.document.specs import Leaf, specs_of


@cache
def catalogue() -> tuple[Preset, ...]:
    """A field that an entry leaves out is assumed when a flight is planned."""
    return tuple(_preset(**entry) for entry in _entries())


def estimated_fields(uas: UasType) -> set[str]:
    """Those that still hold a figure which its entry marks as an estimate."""
    specs = specs_of(UasType)
    return {
        field
        for entry in _entries()
        if uas.source and uas.source.startswith(entry["source"])
        for field in entry["estimated"]
        if isinstance(spec := specs[field], Leaf)
        and (given := getattr(uas, field))
        and math.isclose(given.si, spec.parse(entry[field]).si, rel_tol=1e-3)
    }


def aircraft_named(name: str) -> dict[str, str]:
    """By its whole name, or a part that only one has, in any case and spacing."""
    wanted, by_name = _plain(name), {_plain(each.name): each for each in catalogue()}
    found = [each for plain, each in by_name.items() if wanted and wanted in plain]
    if wanted in by_name or len(found) == 1:
        return dict(by_name.get(wanted, found[0]).values)
    close = found or [by_name[plain] for plain in get_close_matches(wanted[:60], by_name, 2, 0.5)]
    hint = f" Did you mean {' or '.join(quoted(each.name) for each in close[:4])}?" if close else ""
    raise InputError(f"The catalogue has no one aircraft named {quoted(name)}.{hint}")


@cache
def _entries() -> tuple[dict[str, Any], ...]:
    text = (files(__package__) / "catalogue.toml").read_text(encoding="utf-8")
    return tuple(tomllib.loads(text)["aircraft"])


def _preset(group: str, source: str, estimated: list[str], **values: Any) -> Preset:
    source = f"{source}."
    if estimated:
        labels = ", ".join(specs_of(UasType)[field].label.lower() for field in estimated)
        source += f" Estimated: {labels}."
    return Preset(group, {**values, "source": source})


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
