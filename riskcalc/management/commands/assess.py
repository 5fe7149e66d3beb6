import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.commands import SiteCommand, write_output
from core.errors import InputError
from riskcalc.display.text import result_as_text
from riskcalc.document import Document, read_document
from riskcalc.exports import FORMATS, Subject
from riskcalc.results import assess


class Command(SiteCommand):
    help = "Compute the risk of an assessment file. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="an assessment as JSON, or - for standard input")
        for kind, each in FORMATS.items():
            parser.add_argument(f"--{kind}", metavar="OUT", help=f"write {each.about}")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            document, notes = _read(options["file"])
        except OSError as error:
            raise InputError(f"{options['file']}: {error.strerror}.") from error
        except InputError as error:
            raise InputError(f"{options['file']}: {error}") from error
        for note in notes:
            self.stderr.write(note)
        result = assess(document)
        for kind, each in FORMATS.items():
            if options[kind]:
                write_output(options, kind, each.write(Subject(document, result)))
        self.report(options, result.model_dump(mode="json"), result_as_text(document, result))


def _read(path: str) -> tuple[Document, tuple[str, ...]]:
    if path == "-":
        return read_document(sys.stdin.buffer)
    with Path(path).open("rb") as file:
        return read_document(file)
