"""Work out a visitor's document or form, measuring its planned flights where they need it."""

from collections.abc import Callable
from datetime import timedelta
from itertools import count
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest
from pydantic import BaseModel

from accounts.guests import current_owner, visitor_key
from airtraffic.models import DataSet
from core.errors import InputError
from core.web.costs import take_turn
from core.web.throttle import RateLimit
from geodata.population.counting import population_data
from geodata.terrain import elevation_models
from riskcalc.document import Document, DocumentError
from riskcalc.document.flight.records import Sources
from riskcalc.editor.calculation import Calculation, calculate, raw_document
from riskcalc.editor.reading import FormReading
from riskcalc.editor.values import FormValues
from riskcalc.planning.measuring import measured_document

MEASUREMENTS = RateLimit("measurements of flights", 120, timedelta(minutes=1))
# Beyond any of these, a request needs one of the visitor's turns at costly work.
MANY_AREAS = 30
MANY_INPUTS = 3000
MANY_MEASUREMENTS = 8  # a flight takes up to four


class _Form(BaseModel):
    values: dict[str, str]


def parser_for(request: HttpRequest) -> Callable[[Any], Document]:
    """In place of `parse_document`."""
    numbers = count(1)

    def before_each() -> None:
        if next(numbers) > MANY_MEASUREMENTS:
            take_turn(request)
        MEASUREMENTS.count(visitor_key(request))

    def parse(raw: Any) -> Document:
        take_turn_if_large(request, raw)
        return measured_document(raw, current_owner(request), before_each)

    return parse


def take_turn_if_large(request: HttpRequest, raw: Any) -> None:
    """`raw` is a document's JSON, sound or not."""
    areas = raw.get("areas") if isinstance(raw, dict) else None
    if isinstance(areas, list) and len(areas) > MANY_AREAS:
        take_turn(request)


def _take_turn_if_long(request: HttpRequest, values: FormValues) -> None:
    if len(values.typed) > MANY_INPUTS:
        take_turn(request)


def calculated(
    request: HttpRequest, values: FormValues, *, with_swings: bool = True
) -> Calculation:
    _take_turn_if_long(request, values)
    return calculate(values, parser_for(request), with_swings=with_swings)


def document_of(request: HttpRequest, posted: dict[str, Any]) -> Document:
    """The document that a script's `values`, the text in a form, describe."""
    values = FormValues(_Form.model_validate(posted).values)
    _take_turn_if_long(request, values)
    try:
        return parser_for(request)(raw_document(FormReading(Document, values)))
    except DocumentError:
        raise InputError("Finish the flight's inputs first.") from None


def chosen_sources(
    request: HttpRequest, population: UUID | None, traffic: UUID | None, terrain: UUID | None
) -> Sources:
    """One that the visitor cannot see is not found."""
    user = current_owner(request)
    for chosen, visible in (
        (population, population_data(user)),
        (traffic, DataSet.objects.visible_to(user)),
        (terrain, elevation_models(user)),
    ):
        if chosen and not visible.filter(pk=chosen).exists():
            raise Http404
    return Sources(population=population, traffic=traffic, terrain=terrain)
