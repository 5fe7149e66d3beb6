"""Documents to test with, as plain data."""

import copy
import json
from pathlib import Path

import pytest

from riskcalc.document import DocumentError, parse_document
from riskcalc.document.problems import dotted

CASES = Path(__file__).parents[1] / "cases"
CASE_NAMES = sorted(path.stem for path in CASES.glob("*.json"))
REMOVE = object()


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())


def at(data, path):
    for step in path.split(".") if path else ():
        data = data[int(step)] if isinstance(data, list) else data[step]
    return data


def raw_document(name="wildfire-watch", changes=None):
    return changed(case(name)["document"], changes)


def changed(raw, changes):
    """With changes given by dotted path."""
    for path, value in (changes or {}).items():
        parent, _, key = path.rpartition(".")
        if value is REMOVE:
            del at(raw, parent)[key]
        else:
            at(raw, parent)[key] = value
    return raw


def document(name="wildfire-watch", changes=None):
    return parse_document(raw_document(name, changes))


def problems(raw, parse=parse_document):
    """The message at each dotted path of a document that is refused."""
    with pytest.raises(DocumentError) as caught:
        parse(raw)
    return {dotted(problem.path): problem.message for problem in caught.value.problems}


def sized_document(areas, models, types, types_per_area=1):
    """Every area is the wildfire case's Colville, and every model applies to all of them."""
    raw = raw_document()
    uas, area, model = raw["uas"][0], raw["areas"][0], raw["transient_aircraft"][1]
    del model["areas"]
    raw["uas"] = [{**uas, "name": f"Type {i}"} for i in range(types)]
    raw["transient_aircraft"] = [{**model, "name": f"Model {i}"} for i in range(models)]
    raw["areas"] = [{**copy.deepcopy(area), "name": f"Zone {i}"} for i in range(areas)]
    for i, zone in enumerate(raw["areas"]):
        entry = zone["fleet"][0]
        zone["fleet"] = [{**entry, "uas": f"Type {(i + j) % types}"} for j in range(types_per_area)]
    return raw
