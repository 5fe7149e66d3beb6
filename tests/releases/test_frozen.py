"""A released document still means the same: its defaults, its fingerprint and its figures."""

import json
import re
from pathlib import Path

import pytest

from riskcalc.document import Document, read_document
from riskcalc.document.provenance import Record
from riskcalc.document.sora.fields import Volume
from riskcalc.results import assess
from riskcalc.results.assess import fingerprint
from riskcalc.review.checking import agrees
from tests.releases.defaults import changed_defaults, defaults, document_fields
from tests.releases.pinning import result_path
from tests.releases.test_releases import FILES, named

DEFAULTS = sorted(Path(__file__).parent.glob("*/defaults.txt"))
FROZEN = """\
Stored documents leave out default values, so this would change old assessments or their
fingerprints. Put the default back. To start new assessments from another value, change the spec's
`initial`, or add a field whose default keeps the old meaning. A required key may only get the
default None. Never edit the fixture.
"""
NEW_FINGERPRINT = """\
The document is no longer written as it was, so its stored revisions would fail their check. A
record is written whole: leave a new field of one out of the dump while it has its default.
"""


def pinned_defaults(path):
    return dict(line.split(" = ", 1) for line in path.read_text().splitlines())


def opened(path):
    with path.open("rb") as file:
        return read_document(file)[0], json.loads(result_path(path).read_text())


@pytest.mark.parametrize("path", DEFAULTS, ids=named)
def test_the_defaults_are_frozen(path):
    changed = changed_defaults(pinned_defaults(path), defaults())
    assert not changed, FROZEN + "\n".join(changed)


def test_a_changed_default_is_noticed(monkeypatch):
    monkeypatch.setattr(Volume.model_fields["reaction_time"], "default", 2.0)
    monkeypatch.setattr(Document.model_fields["liability_per_fatality"], "default", 1e7)
    monkeypatch.setattr(Document.model_fields["name"], "default", None)
    assert changed_defaults(pinned_defaults(DEFAULTS[0]), defaults()) == [
        "areas[].sora.volume.reaction_time: was 1, is 2",
        "liability_per_fatality: was required, is 10000000",
    ]


@pytest.mark.parametrize("path", FILES, ids=named)
def test_a_file_keeps_its_fingerprint(path):
    document, then = opened(path)
    assert fingerprint(document, then["model_version"]) == then["fingerprint"], NEW_FINGERPRINT


@pytest.mark.parametrize("path", FILES, ids=named)
def test_a_file_keeps_its_figures(path):
    document, then = opened(path)
    today = assess(document).model_dump(mode="json")
    assert [key for key in then if not agrees({key: then[key]}, today)] == []
    assert agrees(then["uncertainty"], today["uncertainty"])


def filled(data, prefix=""):
    """The paths that hold something."""
    if isinstance(data, list):
        return {path for item in data for path in filled(item, f"{prefix}[]")}
    if not isinstance(data, dict):
        return set()
    inner = {f"{prefix}.{key}": value for key, value in data.items() if value is not None}
    return set(inner).union(*(filled(value, path) for path, value in inner.items()))


def test_the_files_carry_every_released_record_and_all_its_parts():
    released = {path for each in DEFAULTS for path in pinned_defaults(each)}
    records = tuple(
        f"{path}."
        for path, field in document_fields()
        if any(isinstance(spec, Record) for spec in field.metadata)
    )
    parts = {path.rpartition(".")[0] for path in released if path.startswith(records)}
    carried = {path[1:] for file in FILES for path in filled(json.loads(file.read_text()))}
    assert "areas[].traffic_record.movements" in parts
    carried |= {path.rpartition(".")[0] for path in carried}  # the rows of lists
    carried |= {re.sub(r"\.(modes|peaks)\.[^.]+$", r".\1.*", path) for path in carried}
    assert parts - carried <= {"areas[].shielding.factor_record.near.leg"}  # obstacles have none
