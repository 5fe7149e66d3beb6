"""The values that a planned flight assumes for blank inputs.

Each leans to the safe side, but not absurdly. This runs on the unchecked input, and passes over
whatever is wrong with it: the parser reports that.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from airtraffic.classes import USUAL_AIRCRAFT
from airtraffic.density.smoothed import ClassKey
from core.errors import InputError
from core.quantities.formatting import rounded
from core.quantities.numbers import write_number
from core.quantities.units import SECONDS_PER_HOUR
from core.wording import capitalised
from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.problems import dotted
from riskcalc.document.ranges import in_si
from riskcalc.document.references import planned_areas, planned_types
from riskcalc.document.specs import Leaf, Path, Section, is_blank, specs_of
from riskcalc.engine import logbook

USUAL_TOP_M = 120
JUDGEMENT = "This project's judgement"
_USUAL_SHAPE = "Usual for an aircraft of this kind and size"
_VOLPE = "Volpe (2018), with damage taken as certain"


class Rule(NamedTuple):
    value: float | str
    source: str
    ends: tuple[float, float] | None = None  # in SI


CONDITIONS = {
    "hours": Rule("7-19", "Daytime, which holds nearly all low traffic"),
    "broadcast_share": Rule(0.5, f"{JUDGEMENT}, for traffic below 1,200 ft", (0.25, 1)),
    "share_outdoors": Rule(
        0.15, "People are indoors 87% of the time (US survey: Klepeis et al., 2001)", (0.07, 0.4)
    ),
    "people_per_resident": Rule(1, f"{JUDGEMENT}: people are where they live", (1 / 3, 3)),
    "visitors": Rule("1 /km2", JUDGEMENT, (0.1e-6, 10e-6)),
    "sheltering": Rule(40, "Zhang et al. (2018), for buildings"),
    "ground_target": Rule(1e-6, "SORA 2.5"),
    "air_target": Rule(1e-7, "SORA 2.5, where pilots see and avoid"),
}
FATAL_SHARES = {"helicopter": 1, "general_aviation": 0.6, "regional": 0.3, "commercial": 0.3}
UNPROVEN_FAILURE_RATE = Rule(
    0.01, "With no logbook, one crash in 100 hours, as for SORA's SAIL II", (1e-3, 0.03)
)


class _Shape(NamedTuple):
    """Usual proportions."""

    length_per_span: float
    frontal_area_per_span2: float
    mean_per_top_speed: float
    glide_angle_deg: float
    endurance_min: float


_ROTOR, _WING = _Shape(1, 0.14, 0.5, 45, 30), _Shape(0.55, 0.055, 0.75, 4.8, 60)


def with_assumptions(raw: dict[str, Any]) -> dict[str, Any]:
    """A copy with every blank filled that a planned flight can do without, and the list of them."""
    if not planned_areas(raw):
        return raw
    raw, entries = dict(raw), []
    for path, rule in _rules(raw):
        if _fill(raw, path, rule.value):
            entries.append({"path": dotted(path), **rule._asdict()})
    for index, area in planned_areas(raw):
        blank = [key for key in ("pedestrians", "structures") if _is_all_blank(area.get(key))]
        raw["areas"] = [
            *raw["areas"][:index],
            area | dict.fromkeys(blank),
            *raw["areas"][index + 1 :],
        ]
    before = raw.get("assumed") or {"entries": []}
    if entries and isinstance(before, dict) and isinstance(before.get("entries"), list):
        raw["assumed"] = {"entries": [*before["entries"], *entries]}
    return raw


def rule_for(path: Path, types: Sequence[UasType]) -> Rule | None:
    """Today's, for the inputs that matter most and follow from no size or shape."""
    match path:
        case ("conditions", str(field)):
            return CONDITIONS.get(field)
        case ("conditions", key, str(field)) if key in USUAL_AIRCRAFT:
            return _of_crewed_aircraft(key).get(field)
        case ("uas", int(index), "failure_rate" | "avoidance" | "fly_away_share" as field):
            return _of_aircraft(types[index].model_dump(mode="json"))[field]
    return None


def _rules(raw: dict[str, Any]) -> Iterator[tuple[Path, Rule]]:
    """In an order in which each may read what those before it have filled."""
    yield ("liability_per_fatality",), Rule(1e7, "Waggoner (2010)")
    for index, uas in planned_types(raw):
        yield from ((("uas", index, field), rule) for field, rule in _of_aircraft(uas).items())
    types = {str(uas.get("name")): uas for _, uas in planned_types(raw)}
    for index, area in planned_areas(raw):
        yield from ((("areas", index, *path), rule) for path, rule in _of_area(area, types))
    wind_m_s = max((_number(UasType, uas, "wind_limit") or 0 for uas in types.values()), default=0)
    yield ("conditions", "wind"), Rule(f"{wind_m_s:.4g} m/s", "The aircraft's limit")
    yield from ((("conditions", field), rule) for field, rule in CONDITIONS.items())
    for key in USUAL_AIRCRAFT:
        for field, rule in _of_crewed_aircraft(key).items():
            yield ("conditions", key, field), rule


def _of_crewed_aircraft(key: ClassKey) -> dict[str, Rule]:
    usual = USUAL_AIRCRAFT[key]
    source = capitalised(usual.source)
    return {
        "frontal_area": Rule(f"{usual.frontal_area_m2:g} m2", source),
        "occupants": Rule(usual.occupants, source),
        "fatal_share": Rule(FATAL_SHARES[key], _VOLPE),
    }


def _of_aircraft(uas: dict[str, Any]) -> dict[str, Rule]:
    """The rules for an aircraft. Its kind, mass, span and one speed have none."""
    shape = _ROTOR if _given(UasType, uas, "kind") == "rotary" else _WING
    span_m = _number(UasType, uas, "wingspan") or 1
    top_m_s, mean_m_s = (_number(UasType, uas, field) for field in ("max_speed", "mean_speed"))
    rules = {
        "failure_rate": _failure_rate(uas),
        "avoidance": Rule(0, "No avoidance was claimed"),
        "fly_away_share": Rule(0.01, JUDGEMENT, (0.001, 0.1)),
        "max_speed": _usual(max((mean_m_s or 0) / shape.mean_per_top_speed, 1), "m/s"),
        "length": _usual(max(shape.length_per_span * span_m, 0.01), "m"),
        "frontal_area": _usual(
            min(max(shape.frontal_area_per_span2 * span_m**2, 1e-4), 1000), "m2"
        ),
        "drag_coefficient": Rule(0.8, "A tumbling airframe, as in JARUS's CasEx"),
        "glide_angle": _usual(shape.glide_angle_deg, "deg"),
        "endurance": _usual(shape.endurance_min, "min"),
        "wind_limit": _usual(12, "m/s"),
        "fleet_avoidance": Rule(0, "No avoidance was claimed"),
    }
    if not is_blank(uas.get("max_speed")):
        rules["mean_speed"] = _usual((top_m_s or 1) * shape.mean_per_top_speed, "m/s")
    return rules


def _failure_rate(uas: dict[str, Any]) -> Rule:
    hours, crashes = (_number(UasType, uas, f"logbook_{field}") for field in ("hours", "crashes"))
    if hours is None or crashes is None:
        return UNPROVEN_FAILURE_RATE
    rate = rounded(logbook.estimate(int(crashes), hours))
    return Rule(min(rate, 10), "The logbook's best estimate")  # which brings its own range


def _of_area(area: dict[str, Any], types: dict[str, Any]) -> Iterator[tuple[Path, Rule]]:
    yield ("min_altitude",), Rule("0 m", "The ground")
    yield ("max_altitude",), Rule(f"{USUAL_TOP_M} m", "The usual limit for drones")
    fleet = area.get("fleet")
    if not (isinstance(fleet, list) and fleet and isinstance(fleet[0], dict)):
        return
    uas, outline = types.get(str(fleet[0].get("uas")), {}), _given(Area, area, "outline")
    seconds = _number(UasType, uas, "endurance") or 1800
    if outline and outline.leg and (speed_m_s := _number(UasType, uas, "mean_speed")):
        seconds = outline.leg.duration_s(speed_m_s)
    hours = max(rounded(seconds / SECONDS_PER_HOUR, 4), 0.001)
    yield ("fleet", 0, "count"), Rule(1, "One aircraft at a time")
    yield ("fleet", 0, "flight_hours"), Rule(hours, "One flight")


def _usual(number: float, unit: str) -> Rule:
    return Rule(f"{write_number(rounded(number, 2))} {unit}", _USUAL_SHAPE)


def _given(section: type[Section], raw: dict[str, Any], field: str) -> Any:
    spec = specs_of(section)[field]
    assert isinstance(spec, Leaf)
    try:
        return spec.parse(raw.get(field))
    except InputError:
        return None


def _number(section: type[Section], raw: dict[str, Any], field: str) -> float | None:
    value = _given(section, raw, field)
    return None if value is None else in_si(value)


def _fill(parent: Any, path: Path, value: float | str) -> bool:
    """Whether it was blank. All on the way to it is copied, so the caller's data is untouched."""
    step, *rest = path
    inner = parent[step] if isinstance(step, int) else parent.get(step)
    if not rest:
        if is_unset := _is_all_blank(inner):
            parent[step] = value
        return is_unset
    inner = {} if inner is None else inner
    if not isinstance(inner, list if isinstance(rest[0], int) else dict):
        return False
    parent[step] = inner.copy()
    return _fill(parent[step], tuple(rest), value)


def _is_all_blank(raw: Any) -> bool:
    return all(map(is_blank, raw.values())) if isinstance(raw, dict) else is_blank(raw)
