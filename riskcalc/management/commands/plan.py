from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.errors import FieldError, InputError
from geodata.management.regions import add_closed_lines_argument
from geodata.shape_files import read_shapes
from riskcalc.display.text import result_as_text
from riskcalc.management.planning import FlightCommand
from riskcalc.results import assess


class Command(FlightCommand):
    help = "Assess a flight from its route or area and its aircraft."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="a route, an area or a mission")
        add_closed_lines_argument(parser, "circuit")
        self.add_flight_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["file"])
        found = read_shapes(path, closed_lines=options["closed_lines"])
        if not (flown := [shape for shape in found.shapes if shape.is_flown]):
            raise InputError(
                f"{path.name}: Nothing in it is flown: it has only fences or outlines."
            )
        try:
            document = self.planned(flown, path.name, options)
        except FieldError as error:
            raise InputError(f"{path.name}: {error}") if error.field == "shape" else error from None
        result = assess(document)
        self.write_files(options, document, result)
        for note in found.all_notes:
            self.stderr.write(note)
        text, judged = result_as_text(document, result), result.judgement
        if judged and (judged.ground.is_rough or judged.air.is_rough) and not options["fetch"]:
            text += "\nTo get the data for this flight, add --fetch. Traffic takes gigabytes."
        self.report(options, result.model_dump(mode="json"), text)
