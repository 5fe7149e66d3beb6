"""The working of an area: its units, each UAS type in it, and their sum."""

from collections.abc import Iterator, Sequence

from core.quantities.formatting import figure, in_full
from riskcalc.display.methods import METHODS
from riskcalc.display.steps import Line, Part, Step, money, shown
from riskcalc.display.summary import EVENT_LABELS
from riskcalc.display.working.member import MemberWorking
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.si import area_inputs
from riskcalc.document.specs import Measure, Section, leaves_of
from riskcalc.results.area_run import AreaRun
from riskcalc.results.schema import AreaOutcome, Outcome

# The working of a whole assessment goes on one page up to about this many lines.
MOST_LINES_ON_A_PAGE = 3000
_SI_UNITS = {"length": "m", "area": "m²", "density": "/m²", "speed": "m/s"}


def fits_on_a_page(document: Document) -> bool:
    lines = sum(
        len(area.fleet)
        * (15 + 3 * (len(area.fleet) + len(document.traffic_in(area))) + _method_lines(area))
        for area in document.areas
    )
    return lines <= MOST_LINES_ON_A_PAGE


def area_working(document: Document, area: Area, outcome: AreaOutcome) -> list[Part]:
    si = area_inputs(document, area)
    run = AreaRun(document, area, si)
    by_type = [
        Part(entry.uas, MemberWorking(run, index).steps(outcome.fleet[index]))
        for index, entry in enumerate(area.fleet)
    ]
    of_methods = [step for method in METHODS for step in method.area_steps(area, outcome)]
    return [
        Part("", [_conversions(document, area)]),
        *by_type,
        Part("The whole area", [*combining_steps(outcome.fleet, outcome), *of_methods]),
        *(part for method in METHODS for part in method.parts(document, area, outcome)),
    ]


def combining_steps(parts: Sequence[Outcome], whole: Outcome) -> list[Step]:
    """From the rates of UAS types or areas to their joint rate, and to the totals."""
    hours = f"{figure(whole.flight_hours)} h"
    means, totals = [], []
    for name, label in {**EVENT_LABELS, "insurance_cost": "Insurance cost"}.items():
        show, sign = (money, "$") if name == "insurance_cost" else (figure, "")
        rate = getattr(whole.per_flight_hour, name)
        terms = (
            f"{sign}{figure(getattr(part.per_flight_hour, name))} × {figure(part.flight_hours)} h"
            for part in parts
        )
        means.append(Line(label, f"({' + '.join(terms)}) ÷ {hours}", show(rate)))
        totals.append(
            Line(label, f"{sign}{figure(rate)} × {hours}", show(getattr(whole.expected, name)))
        )
    mean = Step("Per flight hour", "Σ (rate × flight hours) ÷ all flight hours", means)
    total = Step("Over the operation", "rate × flight hours", totals)
    return [mean, total] if len(parts) > 1 else [total]


def _method_lines(area: Area) -> int:
    lines = sum(method.working_lines(area) for method in METHODS if method.is_in(area))
    return lines + 25 if area.flight else lines


def _conversions(document: Document, area: Area) -> Step:
    band = f"{_typed(area, 'max_altitude')} − {_typed(area, 'min_altitude')}"
    lines = [Line("Altitude band", band, shown(area.band_m, "m")), *_converted(area.name, area)]
    for entry in area.fleet:
        lines += _converted(entry.uas, document.uas_named(entry.uas))
    for model in document.typed_traffic_in(area):
        lines += _converted(model.name, model)
    return Step("Inputs in metres and seconds", "", lines)


def _typed(area: Area, field: str) -> str:
    quantity = getattr(area, field)
    return f"{in_full(quantity.number)} {quantity.unit.label}"


def _converted(subject: str, section: Section) -> Iterator[Line]:
    for _, spec, value in leaves_of(section):
        if isinstance(spec, Measure) and spec.dimension.name in _SI_UNITS and value.unit.in_si != 1:
            in_si = shown(value.si, _SI_UNITS[spec.dimension.name])
            yield Line(f"{subject}: {spec.label.lower()}", spec.show(value), in_si)
