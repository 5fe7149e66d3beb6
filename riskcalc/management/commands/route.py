import textwrap
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.errors import FieldError, InputError
from core.files.output import write_output
from core.geo.routes import parse_route
from core.geo.shapes.shape import Shape
from core.quantities.formatting import distance, figure, listed
from geodata.shape_files import read_shapes
from riskcalc.document import DocumentError, parse_document
from riskcalc.document.flight.routing import Routing
from riskcalc.management.planning import FlightCommand
from riskcalc.planning.routing import direct
from riskcalc.planning.routing.answer import DirectComparison
from riskcalc.planning.routing.files import RouteToWrite
from riskcalc.planning.routing.safer import compare_with_direct, route_request
from riskcalc.planning.routing.zones import as_saved, zones_of
from riskcalc.results import assess

_FILES = {"geojson": "geojson", "kml": "kml", "mission": "plan"}  # the kind of each option


class Command(FlightCommand):
    help = "Find a route with less risk than the straight line between two points."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--from", required=True, metavar="LAT,LON", help="the start, as --from=-33.9,151.2")
        add("--to", required=True, metavar="LAT,LON", help="the end")
        add(
            "--via", action="append", metavar="LAT,LON", help="a point to pass; repeat it, in order"
        )
        add(
            "--avoid", action="append", metavar="FILE", help="areas to keep out of; may be repeated"
        )
        add("--geojson", metavar="OUT", help="write the route")
        add("--kml", metavar="OUT", help="write it for Google Earth")
        add("--mission", metavar="OUT.plan", help="write it for QGroundControl, above the terrain")
        self.add_flight_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        line, via = direct.direct_line(options["from"], options["via"] or [], options["to"])
        avoid = [shape for name in options["avoid"] or [] for shape in self._shapes_in(Path(name))]
        around = [direct.searched_around(line)]
        document = self.planned([Shape(direct.NAME, line)], "", options, around)
        found = compare_with_direct(route_request(document, 0, via, zones_of(avoid)), None)
        self._write_route(found, options)
        if options["save"] or options["pdf"] or options["application"]:
            self._write_assessment(found, as_saved(avoid, via) if avoid or via else None, options)
        self.report(options, found.model_dump(mode="json"), _as_text(found))

    def _shapes_in(self, path: Path) -> list[Shape]:
        try:
            found = read_shapes(path, closed_lines="boundary")
        except InputError as error:
            raise FieldError("avoid", str(error)) from None
        for note in found.all_notes:
            self.stderr.write(f"{path.name}: {note}")
        return found.shapes

    def _write_route(self, found: DirectComparison, options: dict[str, Any]) -> None:
        route = RouteToWrite(name=_name(found), **found.safer.model_dump())
        for option, kind in _FILES.items():
            if options[option]:
                write_output(options, option, route.written(kind).text.encode())

    def _write_assessment(
        self, found: DirectComparison, routing: Routing | None, options: dict[str, Any]
    ) -> None:
        fetched = options | {"fetch": False, "fetch_only": None}
        document = self.planned([Shape(_name(found), parse_route(found.safer.line))], "", fetched)
        if routing:
            raw = document.as_json()
            raw["areas"][0]["flight"]["routing"] = routing.model_dump(mode="json")
            try:
                document = parse_document(raw)
            except DocumentError:
                self.stderr.write("The zones have too many corners to be saved with the route.")
        self.write_files(options, document, assess(document))


def _name(found: DirectComparison) -> str:
    return "Safer route" if found.is_safer else "Route"


def _as_text(found: DirectComparison) -> str:
    routes = {direct.NAME: found.direct}
    if found.safer != found.direct:
        routes["Safer route" if found.is_safer else "Best allowed"] = found.safer
    rows = [
        f"{name:<14}{distance(route.length_km * 1000):>9}   "
        f"{figure(route.fatalities_per_flight, 2)} deaths per flight"
        for name, route in routes.items()
    ]
    notes = listed("Notes", found.notes)
    return "\n".join([textwrap.fill(found.summary, 100), "", *rows, "", *notes]).rstrip()
