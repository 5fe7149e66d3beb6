"""SORA's answers. A planned flight's blanks come from its data, aircraft and other answers."""

from typing import Any, TypeVar

from core.quantities.units import SPEED
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.sora.data import SoraData
from riskcalc.document.sora.fields import NEEDED, Sora
from riskcalc.document.specs import Measure, Section, specs_of

SectionT = TypeVar("SectionT", bound=Section)
LEAST_WIND_M_S = 3.0  # Annex A, page 78


def settled(document: Document, area: Area) -> Sora:
    """The area's SORA with its blanks filled in, as far as they can be. What is typed comes first.

    If the result has a SORA for the area, every field in `NEEDED` has a value here.
    """
    assert area.sora
    if not area.flight:
        return area.sora
    block = _filled(_with_aircraft(area.sora, document, area), vlos=area.flight.rules.is_watched)
    block = block.model_copy(update={"airspace": _filled(block.airspace, atypical=False)})
    return _with_data(block, area.flight.sora_data) if area.flight.sora_data else block


def open_questions(block: Sora) -> list[str]:
    """The dotted names of what a settled block still lacks."""
    return [name for name in NEEDED if answer_to(block, name) is None]


def answer_to(block: Sora, name: str) -> Any:
    group, _, field = name.rpartition(".")
    return getattr(getattr(block, group) if group else block, field)


def is_confirmed(area: Area) -> bool:
    """Whether the operator has confirmed the data and answers for the volumes as they now are."""
    data = area.flight.sora_data if area.flight else None
    return not data or bool(area.sora and area.sora.confirmed == data.key)


def peak_per_km2(block: Sora) -> float:
    assert block.max_population_density
    return block.max_population_density.si * 1e6


def _with_aircraft(block: Sora, document: Document, area: Area) -> Sora:
    uas = document.flown_in(area)
    if not (chute := uas.parachute):
        return _filled(block, buffer_method="one_to_one" if uas.kind == "rotary" else "glide")
    volume = _filled(
        block.volume,
        opening_time=float(chute.delay),
        descent_speed=chute.sink,
        wind_speed=SPEED.parse(f"{max(document.planned.wind.si, LEAST_WIND_M_S):.6g} m/s"),
    )
    return _filled(block, buffer_method="parachute").model_copy(update={"volume": volume})


def _with_data(block: Sora, data: SoraData) -> Sora:
    typed = block.airspace
    airspace = _filled(typed, **data.airspace_answers)
    is_as_found = typed.airport_environment is None and typed.controlled is None
    if is_as_found and data.is_airspace_known and not data.is_airport_in_b_to_d:
        airspace = airspace.model_copy(update={"class_e": True})
    block = _filled(
        block,
        max_population_density=_density(data.peak_per_km2),
        adjacent_density=_density(data.adjacent_per_km2),
    )
    record = data.people or block.footprint_record
    return block.model_copy(update={"airspace": airspace, "footprint_record": record})


def _density(per_km2: float | None) -> Any:
    spec = specs_of(Sora)["max_population_density"]
    assert isinstance(spec, Measure)
    return None if per_km2 is None else spec.load(f"{per_km2:.6g} /km2")


def _filled(section: SectionT, **values: Any) -> SectionT:
    blanks = {name: value for name, value in values.items() if getattr(section, name) is None}
    return section.model_copy(update=blanks)
