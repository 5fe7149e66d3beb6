from core.errors import InputError
from core.geo.routes import parse_route
from core.geo.shapes.shape import Shape
from riskcalc.api.planning import EXAMPLE
from riskcalc.document.catalogue import catalogue
from riskcalc.document.files import read_aircraft
from riskcalc.document.flight.records import Sources
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.options import PlanOptions, planned_document
from riskcalc.results import assess
from tests.proof.parsers.seeds import as_bytes
from tests.support.api import Caller
from tests.support.shapes import FIELD, LINE, feature

SHORT = [[8.5, 47.3], [8.51, 47.31]]


def aircraft_files(path, owner, client):
    def read():
        with path.open("rb") as file:
            aircraft, _ = read_aircraft(file)
        shapes = [Shape("Route", parse_route(SHORT))]
        assess(
            planned_document(
                shapes,
                "",
                aircraft,
                PlanOptions(),
                Sources(),
                lambda raw: measured_document(raw, owner),
            )
        )

    return as_bytes(*(each.values for each in catalogue()[::5])), read


def _requests(path, owner, operation, *bodies):
    caller = Caller(owner)

    def read():
        answer = caller.call("post", operation, path.read_bytes())
        if answer.status_code == 422:
            raise InputError(answer.json()["error"])
        assert answer.status_code in (200, 202), answer.text

    return as_bytes(*bodies), read


def plan_requests(path, owner, client):
    options = {"wind": "8 m/s", "wind_from": 270, "hours": "7-19", "flight_hours": 20, "legs": 3}
    area = {"shape": feature("Polygon", [FIELD]), "sora": "urban=no,vlos=no"}
    return _requests(
        path, owner, "plan", EXAMPLE | options | {"corridor_width": "90 m"}, EXAMPLE | area
    )


def route_requests(path, owner, client):
    zone = feature("Point", [8.505, 47.305], radius=150)
    asked = {"from": "47.3,8.5", "to": "47.31,8.51", "via": ["47.302,8.508"], "avoid": zone}
    return _requests(path, owner, "route", asked | {"aircraft": EXAMPLE["aircraft"]})


def routes_to_write(path, owner, client):
    asked = {"line": LINE, "height_m": 120, "speed_m_s": 15, "name": "Route"}
    return _requests(path, owner, "route/plan", asked)


PARSERS = [aircraft_files, plan_requests, route_requests, routes_to_write]
