"""Check each record of a measurement: is it this site's, and was it made for these inputs?"""

import json
import math
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from core.wording import with_and
from riskcalc.document.area import Area
from riskcalc.document.faa.factor_record import FactorRecord
from riskcalc.document.problems import dotted
from riskcalc.document.provenance import Record, Signed, TrafficRecord
from riskcalc.document.schema import Document
from riskcalc.document.specs import leaves_of
from riskcalc.document.stored import stored_document
from riskcalc.results.schema import InputWarning, Result
from riskcalc.results.standing import RecordCheck, RecordStatus
from riskcalc.results.traffic_warnings import is_wholly_applied
from riskcalc.signing import digest_of

RING = "lost_link.population_record"
SORA_RECORDS = ("sora.footprint_record", "flight.sora_data")
_EXAMPLES_WITH_RECORDS = ("valley-survey",)
# The warnings that an input no longer fits a record, and the inputs that each record fills.
_OF_EDITS = {"edited_by_hand", "other_region", "edited_factor", "factor_out_of_reach"}
_FILLS = {
    "traffic_record": ("min_altitude", "max_altitude"),
    "population_record": ("pedestrians.density", "structures.density"),
    RING: ("lost_link.pedestrian_density", "lost_link.structure_density"),
    "sora.footprint_record": ("sora.max_population_density", "sora.adjacent_density"),
    "shielding.factor_record": ("shielding.own_factor", "shielding.distance"),
}


class Placed(NamedTuple):
    """A record, and where it is in its document."""

    number: int  # of its area
    area: Area
    field: str  # within the area, dotted
    record: Signed

    @property
    def path(self) -> str:
        return f"areas.{self.number}.{self.field}"

    @property
    def is_for_sora(self) -> bool:
        return self.field in SORA_RECORDS

    @property
    def about(self) -> str:
        return "people in the ring" if self.field == RING else self.record.about


def records_in(document: Document) -> Iterator[Placed]:
    for number, area in enumerate(document.areas):
        for path, _, value in leaves_of(area, kind=Record):
            if isinstance(value, Signed):
                yield Placed(number, area, dotted(path), value)


def check_records(document: Document, warnings: Sequence[InputWarning]) -> tuple[RecordCheck, ...]:
    return tuple(_check(each, _status(document, each, warnings)) for each in records_in(document))


def checks_of(document: Document, result: Result) -> tuple[RecordCheck, ...]:
    """As they were found. Release 0.1.0 signed nothing, and stored none."""
    return result.records or tuple(
        _check(each, "operator" if each.record.is_operators else "unverified")
        for each in records_in(document)
    )


def record_warnings(
    document: Document, checks: Sequence[RecordCheck], others: Sequence[InputWarning]
) -> Iterator[InputWarning]:
    """For each area's unverified records together, with SORA's apart, and for each moved one."""
    unverified: dict[tuple[int, bool], list[Placed]] = {}
    for each, check in zip(records_in(document), checks, strict=True):
        if check.status == "unverified":
            unverified.setdefault((each.number, each.is_for_sora), []).append(each)
        elif _is_moved(each) and not any(w.understates for w in _edits(each, others)):
            message = f"The record of its {each.about} is for another place. Measure it again."
            yield _warning("other_region", [each], message)
    for found in unverified.values():
        message = (
            f"Declared, not measured here: {with_and(each.about for each in found)}. The record "
            "was edited, or comes from another site or an earlier release. Measure it again."
        )
        yield _warning("declared_record", found, message)


def _warning(code: str, found: list[Placed], message: str) -> InputWarning:
    """One about SORA stands in its block, so that its steps and the application repeat it."""
    first = found[0]
    return InputWarning(
        code=code,
        path=f"areas.{first.number}.sora.footprint_record" if first.is_for_sora else first.path,
        subject=first.area.name,
        message=message,
        understates=any(each.record.moves_risk or each.is_for_sora for each in found),
    )


def _check(placed: Placed, status: RecordStatus) -> RecordCheck:
    return RecordCheck(path=placed.path, about=placed.about, status=status)


def _status(document: Document, placed: Placed, warnings: Sequence[InputWarning]) -> RecordStatus:
    record, area = placed.record, placed.area
    if record.is_operators:
        return "operator"
    if not record.is_genuine:
        return "example" if area.flight and _digest(placed) in _shipped() else "unverified"
    if _is_moved(placed) or _edits(placed, warnings):
        return "changed"
    if isinstance(record, TrafficRecord) and not is_wholly_applied(
        record, document.typed_traffic_in(area)
    ):
        return "changed"
    return "upload" if record.is_from_upload else "verified"


def _edits(placed: Placed, warnings: Sequence[InputWarning]) -> list[InputWarning]:
    fields = [placed.field, *_FILLS.get(placed.field, ())]
    if placed.field == "traffic_record" and not placed.area.outline:
        fields.append("size")
    paths = {f"areas.{placed.number}.{field}" for field in fields}
    return [each for each in warnings if each.code in _OF_EDITS and each.path in paths]


def _is_moved(placed: Placed) -> bool:
    """A traffic record has its own region, which a warning holds against the outline."""
    record, area = placed.record, placed.area
    if isinstance(record, FactorRecord):
        return area.place is not None and not record.reaches(area.place)
    if not record.made_for:
        return False
    now = area.ring_identity if placed.field == RING else area.identity
    return now.keys() != record.made_for.keys() or not all(
        _is_same(value, record.made_for[name]) for name, value in now.items()
    )


def _is_same(now: float | str, then: float | str) -> bool:
    if isinstance(now, str) or isinstance(then, str):
        return now == then
    return math.isclose(now, then, rel_tol=1e-3)


def _digest(placed: Placed) -> str:
    return digest_of([placed.area.identity, placed.record.model_dump(mode="json")])


@cache
def _shipped() -> frozenset[str]:
    """No site signed the examples' records, but each has them to compare with."""
    folder = files("riskcalc") / "examples"
    texts = ((folder / f"{slug}.json").read_text("utf-8") for slug in _EXAMPLES_WITH_RECORDS)
    documents = (stored_document(json.loads(text)) for text in texts)
    return frozenset(_digest(each) for document in documents for each in records_in(document))
