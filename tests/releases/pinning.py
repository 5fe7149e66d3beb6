"""Writes down what this release offers and computes. This runs inside a new site's own shell."""

import json
import tempfile
from pathlib import Path

from riskcalc import signing
from riskcalc.document import read_document, write_document
from riskcalc.results import assess
from tests.releases.answers import answers
from tests.releases.defaults import defaults
from tests.releases.interfaces import interfaces
from tests.releases.python_names import public_names
from tests.releases.records import documents_with_records


def create(folder):
    folder = Path(folder)
    _write_lines(folder / "python.txt", public_names())
    _write_lines(folder / "interfaces.txt", interfaces())
    _write_lines(folder / "defaults.txt", sorted(map(" = ".join, defaults().items())))
    with tempfile.TemporaryDirectory() as scratch:
        _write_lines(folder / "answers.txt", answers(Path(scratch)))
        for slug, document in documents_with_records(Path(scratch)).items():
            _write(folder / f"{slug}.assessment.json", write_document(document))
    signing.use_key(str)  # later tests, like any other site, lack the key that signed the records
    for path in folder.glob("*.assessment.json"):
        with path.open("rb") as file:
            result = assess(read_document(file)[0]).model_dump(mode="json")
        _write(result_path(path), json.dumps(result, indent=1, ensure_ascii=False) + "\n")


def result_path(assessment):
    return assessment.with_name(assessment.name.replace(".assessment.", ".result."))


def _write_lines(path, lines):
    _write(path, "".join(f"{line}\n" for line in lines))


def _write(path, text):
    with path.open("x") as file:  # a release's fixtures are never made again
        file.write(text)
