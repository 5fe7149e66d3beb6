"""The guide's list of fields, drawn from their definitions."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.formatting import in_full
from riskcalc.document.specs import Group, Leaf, Measure, Number, Rows, Section, specs_of


@dataclass(frozen=True)
class GlossaryEntry:
    label: str
    help: str
    accepts: str


def glossary(section: type[Section]) -> Iterator[GlossaryEntry]:
    for spec in specs_of(section).values():
        if isinstance(spec, Leaf):
            yield _entry(spec)
        elif isinstance(spec, Group | Rows):
            yield from glossary(spec.section)


def own_fields(section: type[Section]) -> list[GlossaryEntry]:
    """Without the fields of the sections inside it."""
    return [_entry(spec) for spec in specs_of(section).values() if isinstance(spec, Leaf)]


def _entry(spec: Leaf) -> GlossaryEntry:
    accepts = ""
    if isinstance(spec, Measure):
        units = ", ".join(unit.label for unit in spec.units)
        accepts = f"From {spec.show_range(spec.possible)}. Units: {units}."
    elif isinstance(spec, Number):
        accepts = f"From {in_full(spec.low)} to {spec.show(spec.high)}."
    return GlossaryEntry(spec.label, spec.help, accepts)
