"""What would lower a SAIL. Each change is tried on the tables: alone, or else in pairs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from core.wording import capitalised
from riskcalc.document.sora.fields import MITIGATIONS
from riskcalc.engine.sora import air, ground
from riskcalc.engine.sora.classes import BEYOND_ANY, Case, classify
from riskcalc.engine.sora.sail import NUMERALS
from riskcalc.results.sora.schema import WayDown

MOST_WAYS = 6


class _Change(NamedTuple):
    about: str  # only one change about each thing is offered
    action: str
    values: Sequence[dict[str, Any]]  # for each case


def ways_down(cases: Sequence[Case], critical_areas_m2: Sequence[float]) -> tuple[WayDown, ...]:
    """The cases are those of one area's UAS types."""
    changes, now = list(_changes(cases, critical_areas_m2)), _sail(cases, ())
    for count in (1, 2):
        found: dict[tuple[str, ...], tuple[int, str]] = {}
        for together in combinations(changes, count):
            about = tuple(change.about for change in together)
            if (
                len(set(about)) == count
                and about not in found
                and (sail := _sail(cases, together)) < now
            ):
                action = ", and ".join(change.action for change in together)
                found[about] = sail, capitalised(action)
        if found:
            ranked = sorted(found.values(), key=lambda way: way[0])[:MOST_WAYS]
            return tuple(WayDown(action=action, sail=NUMERALS[sail - 1]) for sail, action in ranked)
    return ()


def _sail(cases: Sequence[Case], changes: Sequence[_Change]) -> int:
    sails = []
    for index, case in enumerate(cases):
        changed = case
        for change in changes:
            values = dict(change.values[index])
            mitigations = {**changed.mitigations, **values.pop("mitigations", {})}
            airspace = replace(changed.airspace, **values.pop("airspace", {}))
            changed = replace(changed, mitigations=mitigations, airspace=airspace, **values)
        if ground.are_exclusive(changed.mitigations):
            return BEYOND_ANY
        sails.append(classify(changed).sail or BEYOND_ANY)
    return max(sails)


def _changes(cases: Sequence[Case], critical_areas_m2: Sequence[float]) -> Iterator[_Change]:
    """For each thing, the mildest change comes first."""
    case = cases[0]

    def of_all(about: str, action: str, **values: Any) -> _Change:
        return _Change(about, action, [values] * len(cases))

    for name, credits in ground.CREDITS.items():
        for level, credit in credits.items():
            if credit > credits.get(case.mitigations[name], 0):
                yield of_all(
                    name,
                    f"show {MITIGATIONS[name]} at {level} robustness",
                    mitigations={name: level},
                )
    for row in range(case.row - 1, ground.CONTROLLED, -1):
        limit = ground.DENSITY_LIMITS_PER_KM2[row - 1]
        yield of_all("row", f"keep the footprint under {limit:,} people per km²", row=row)
    yield of_all("row", "fly over a controlled ground area", row=ground.CONTROLLED)
    columns = [{"column": ground.column_for_area(area_m2)} for area_m2 in critical_areas_m2]
    yield _Change("column", "choose the size class by critical area", columns)
    yield of_all("vlos", "keep it in sight of the pilot or observers", is_vlos=True)
    yield of_all(
        "height", "keep the contingency volume under 500 ft", airspace={"top_m": 0, "bottom_m": 0}
    )
    for rating in range(air.CATEGORIES[air.category(case.airspace)].density_rating - 1, 0, -1):
        yield of_all("rating", f"show a local traffic rating of {rating}", local_rating=rating)
    yield of_all("atypical", "fly in segregated airspace", airspace={"atypical": True})
