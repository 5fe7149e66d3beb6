"""The workspace's steps, and the changes to them that its scripts ask for."""

from typing import Annotated, Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from pydantic import BaseModel, Field

from accounts.guests import current_owner, visitor_key
from airtraffic.models import DataSet
from core.errors import InputError
from core.geo.shapes.shape import Shape
from core.geo.shapes.waypoints import Waypoint, highest_m
from core.web.responses import for_scripts
from core.wording import tidy_text
from geodata.population.counting import population_data
from geodata.terrain import elevation_models
from geodata.views.population import GROUND_QUERIES
from riskcalc.document.area import Area
from riskcalc.document.catalogue import catalogue
from riskcalc.document.flight.conflicts import MOST_FLIGHTS
from riskcalc.document.ground_records import Outline
from riskcalc.editor.filling import row_values
from riskcalc.editor.values import FormValues
from riskcalc.editor.workspace import rows
from riskcalc.editor.workspace.changes import UNTITLED, with_aircraft, with_flights
from riskcalc.editor.workspace.sora import with_sora, without_sora
from riskcalc.editor.workspace.steps import NEEDED, steps_of
from riskcalc.planning.flights import flight_areas, mission_top
from riskcalc.planning.naming import name_for
from riskcalc.planning.request import SentShape, chosen_shapes
from riskcalc.planning.volumes import volumes_of
from riskcalc.views import aircraft
from riskcalc.views.measuring import document_of
from riskcalc.views.row_templates import claims_on_offer

REGIONS = ("kept", "name", "data", "what", "how", "sora", "assumptions")


class _Change(BaseModel):
    values: dict[str, str]
    flight: str | None = None  # the key of the one whose inputs are shown
    # Every flight by its key, with its shape if that is new or was edited.
    flights: dict[Annotated[str, Field(pattern=r"^[0-9]{1,9}$")], SentShape | None] | None = None
    aircraft: Annotated[str, Field(max_length=200)] | None = None
    own_aircraft: Literal["keep", "forget"] | None = None
    sora: Literal["begin", "drop"] | None = None


@for_scripts
def change(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    asked = _Change.model_validate(posted)
    values = FormValues(asked.values)
    uas = rows.type_key(values, rows.chosen_flight(values, asked.flight))
    if asked.flights is not None:
        values = _with_shapes(values, asked.flights, uas)
    if asked.aircraft:
        values = with_aircraft(
            values, uas, aircraft.chosen_aircraft(request, tidy_text(asked.aircraft))
        )
    if asked.own_aircraft == "keep":
        aircraft.keep_aircraft(request, values, uas)
    if asked.own_aircraft == "forget":
        aircraft.forget_aircraft(request, tidy_text(values.get(f"uas.{uas}.name")))
    if asked.sora == "begin":
        values = with_sora(values)
    if asked.sora == "drop":
        values = without_sora(values, rows.chosen_flight(values, asked.flight))
    context = steps_context(request, values, asked.flight)
    regions = {
        name: render_to_string(f"riskcalc/workspace/{name}.html", context) for name in REGIONS
    }
    summaries = {shape["key"]: shape["summary"] for shape in context["shapes"]}
    return JsonResponse({"regions": regions, "summaries": summaries})


@for_scripts
def volumes(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    GROUND_QUERIES.count(visitor_key(request))
    document = document_of(request, posted)
    flights = ((index, area) for index, area in enumerate(document.areas) if area.flight)
    return JsonResponse({"flights": [volumes_of(document, a) | {"area": i} for i, a in flights]})


def steps_context(request: HttpRequest, values: FormValues, wanted: str | None) -> dict[str, Any]:
    flight, owner = rows.chosen_flight(values, wanted), current_owner(request)
    uas, areas = f"uas.{rows.type_key(values, flight)}", rows.keys_in(values, "areas")
    outlines = {key: rows.outline_of(values, key) for key in rows.flight_keys(values)}
    own, name = aircraft.own_aircraft(request).defer("typed"), values.get(f"{uas}.name")
    return {
        "steps": steps_of(values, flight),
        "flight": flight,
        "area_index": areas.index(flight) if flight is not None else None,
        "area_keys": areas,
        "flights": [(key, values.get(f"areas.{key}.name")) for key in outlines],
        "other_areas": len(areas) - len(outlines),
        "next_key": rows.next_key(values, "areas"),
        "shapes": [_on_the_map(values, key, each) for key, each in outlines.items() if each],
        "aircraft_name": name,
        "aircraft_source": values.get(f"{uas}.source"),
        "lacks_figures": not all(values.get(f"{uas}.{field}") for field in NEEDED),
        "has_parachute": values.has_inputs_under(f"{uas}.parachute"),
        "catalogue": catalogue(),
        "own_aircraft": own,
        "is_own": any(each.name == name for each in own),
        "is_of_catalogue": any(each.name == name for each in catalogue()),
        "offers": claims_on_offer(),
        "data_sets": {
            "population": population_data(owner),
            "traffic": DataSet.objects.visible_to(owner).only("name", "is_simulated"),
            "terrain": elevation_models(owner),
        },
    }


def _with_shapes(values: FormValues, sent: dict[str, SentShape | None], uas: str) -> FormValues:
    if len(sent) > MOST_FLIGHTS:
        raise InputError(f"An assessment holds {MOST_FLIGHTS} flights at most. Untick some.")
    typed_areas = {*rows.keys_in(values, "areas")} - {*rows.flight_keys(values)}
    if typed_areas & sent.keys():
        raise InputError("The request arrived damaged.")
    changed = {key: shape for key, shape in sent.items() if shape}
    taken = [
        values.get(f"areas.{key}.name") for key in (typed_areas | sent.keys()) - changed.keys()
    ]
    flights: dict[str, dict[str, str] | None] = dict.fromkeys(sent)
    for key, chosen in zip(changed, chosen_shapes([*changed.values()], taken), strict=True):
        before = rows.outline_of(values, key)
        [area] = flight_areas([chosen], before.leg.width_m if before and before.leg else None)
        flights[key] = row_values(Area, area | {"max_altitude": mission_top(chosen.shape)})
    after = with_flights(values, flights, uas)
    if values.get("name").strip() not in ("", UNTITLED, _offered_name(values)):
        return after
    return FormValues(after.typed | {"name": _offered_name(after)})


def _offered_name(values: FormValues) -> str:
    key = rows.chosen_flight(values, None)
    outline = key and rows.outline_of(values, key)
    return (outline and name_for(outline)) or UNTITLED


def _on_the_map(values: FormValues, key: str, outline: Outline) -> dict[str, Any]:
    leg = outline.leg
    waypoints = tuple(Waypoint(*each) for each in leg.waypoints) if leg else ()
    shape = Shape(
        "", leg.track if leg else outline.place, True, highest_m(waypoints), [], waypoints
    )
    return {
        "key": key,
        "name": values.get(f"areas.{key}.name"),
        "geometry": shape.figure.as_json(),
        "summary": shape.summary,
        "file": outline.file,
        "cautions": outline.cautions,
        "notes": outline.notes,
        "waypoints": waypoints,
    }
