"""What the project's management commands have in common."""

import json
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from core.errors import FieldError, InputError
from core.files.json_text import parse_json
from core.files.text import read_text
from core.regions import SIDES

ParserT = TypeVar("ParserT", bound=ArgumentParser)

MAX_REGION_BYTES = 20_000_000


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


def region_from(options: dict[str, Any]) -> Any:
    """What `parse_region` takes, from the four sides or from --region FILE."""
    sides = {side: options[side] for side in SIDES}
    if bool(options["region"]) == any(sides.values()):
        raise InputError("Give either --south, --west, --north and --east, or --region FILE.")
    if not options["region"]:
        return sides
    try:
        with Path(options["region"]).open("rb") as file:
            return parse_json(read_text(file, MAX_REGION_BYTES).text)
    except OSError as error:
        raise FieldError("region", f"{options['region']}: {error.strerror}.") from None
    except InputError as error:
        raise FieldError("region", f"{options['region']} must be GeoJSON. {error}") from None
