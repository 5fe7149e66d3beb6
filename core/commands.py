"""What the project's management commands have in common."""

import json
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from django.core.management import BaseCommand
from django.core.management.base import CommandParser
from django.db.models import Model, QuerySet

from core.errors import FieldError, InputError, quoted
from core.geodesy import fit_to_keep
from core.regions import SIDES, region_of
from core.routes import checked_width_m
from core.shapes.reading import read_shapes
from core.shapes.shape import ShapeFile
from core.units import LENGTH

ParserT = TypeVar("ParserT", bound=ArgumentParser)

ModelT = TypeVar("ModelT", bound=Model)
USUAL_CORRIDOR = "1 km"


class SiteCommand(BaseCommand):
    """Prints for people by default, and JSON with --json."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--traceback",
        "--verbosity",
        "--version",
    }

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.add_argument("--json", action="store_true", help="print JSON")
        return _with_one_line_errors(parser)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except FieldError as error:
            raise InputError(f"--{error.field.replace('_', '-')}: {error}") from None

    def add_action(self, actions: Any, name: str, about: str) -> ArgumentParser:
        """A command within this one."""
        action: ArgumentParser = actions.add_parser(name, help=about, description=about)
        action.add_argument("--json", action="store_true", default=SUPPRESS, help="print JSON")
        return _with_one_line_errors(action)

    def report(self, options: dict[str, Any], data: Any, text: str) -> None:
        self.stdout.write(json.dumps(data, allow_nan=False) if options["json"] else text)
        self.stdout.flush()


def _with_one_line_errors(parser: ParserT) -> ParserT:
    def error(message: str) -> NoReturn:
        raise InputError(f"{message}. See {parser.prog} --help.")

    parser.error = error  # type: ignore[method-assign]
    return parser


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """An argument type."""

    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}")
        return int(text)

    return parse


def add_box_arguments(parser: ArgumentParser, title: str) -> None:
    group = parser.add_argument_group(title)
    for side in SIDES:
        group.add_argument(f"--{side}", metavar="DEGREES")


def add_corridor_argument(parser: ArgumentParser) -> None:
    about = f"of the corridor that a route becomes; {USUAL_CORRIDOR} by default"
    parser.add_argument("--corridor-width", metavar="WIDTH", help=about)


def add_region_arguments(parser: ArgumentParser) -> None:
    add_box_arguments(parser, "the region, as a box")
    parser.add_argument("--region", metavar="FILE", help="the region, as a file of areas or routes")
    add_corridor_argument(parser)


def shapes_from(path: str, options: dict[str, Any]) -> tuple[ShapeFile, float]:
    """A file's shapes, and the width in metres of the corridors of its routes."""
    try:
        width_m = checked_width_m(LENGTH.parse(options["corridor_width"] or USUAL_CORRIDOR).si)
    except InputError as error:
        raise FieldError("corridor_width", str(error)) from None
    found = read_shapes(Path(path))
    if not options["corridor_width"] and any(shape.route for shape in found.shapes):
        found.notes.append(f"A route is taken as {USUAL_CORRIDOR} wide: see --corridor-width.")
    return found, width_m


def region_from(options: dict[str, Any]) -> tuple[Any, list[str]]:
    """What `parse_region` takes, from the four sides or from --region FILE, and any warnings."""
    sides = {side: options[side] for side in SIDES}
    if bool(options["region"]) == any(sides.values()):
        raise InputError("Give either --south, --west, --north and --east, or --region FILE.")
    if not options["region"]:
        return sides, []
    found, width_m = shapes_from(options["region"], options)
    whole = region_of([shape.region(width_m).shape for shape in found.shapes if shape.is_flown])
    return fit_to_keep(whole).as_json(), found.warnings


def write_output(options: dict[str, Any], option: str, content: bytes) -> None:
    try:
        Path(options[option]).write_bytes(content)
    except OSError as error:
        raise FieldError(option, f"{options[option]}: {error.strerror}.") from None


def data_set_name(options: dict[str, Any]) -> str:
    name = " ".join(options["dataset"].split())
    if not 0 < len(name) <= 100 or not name.isprintable():
        raise FieldError("dataset", "The name must have from 1 to 100 printable characters.")
    return name


def site_wide(data_sets: QuerySet[ModelT], name: str, field: str = "dataset") -> ModelT:
    if found := data_sets.filter(owner=None, name__iexact=" ".join(name.split())).first():
        return found
    raise FieldError(field, f"No site-wide data set is named {quoted(name)}.")
