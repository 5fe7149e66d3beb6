"""From the form to the plain data of a document."""

from typing import Any

from riskcalc.document.problems import dotted
from riskcalc.document.provenance import Record
from riskcalc.document.ranges import ENDS
from riskcalc.document.specs import (
    AreaChoice,
    Block,
    Group,
    Measure,
    Numeric,
    Path,
    Rows,
    Section,
    Spec,
    TypedMeasure,
    UasChoice,
    specs_of,
)
from riskcalc.editor.values import ALL_AREAS, FormValues, join, unit_name


class FormReading:
    """A section's data as typed, and the input that each of its values came from."""

    def __init__(self, section: type[Section], values: FormValues, prefix: str = "") -> None:
        self._values = values
        self.input_names: dict[str, str] = {}  # by dotted path in the document
        self.numbers: dict[str, str] = {}  # the text of each numeric input
        self.records: dict[str, tuple[Record, str]] = {}
        self.raw = self._section(section, prefix, ())

    def _section(self, section: type[Section], prefix: str, path: Path) -> dict[str, Any]:
        return {
            field: self._field(spec, join(prefix, field), (*path, field))
            for field, spec in specs_of(section).items()
        }

    def _field(self, spec: Spec, name: str, path: Path) -> Any:
        self.input_names[dotted(path)] = name
        text = self._values.get(name)
        if isinstance(spec, Record) and text:
            self.records[name] = spec, text
        match spec:
            case Group():
                is_left_out = isinstance(spec, Block) and not self._values.has_inputs_under(name)
                return None if is_left_out else self._section(spec.section, name, path)
            case Rows():
                return [
                    self._section(spec.section, join(name, key), (*path, index))
                    for index, key in enumerate(self._values.row_keys(name, spec))
                ]
            case Numeric():
                return self._number(spec, name)
            case UasChoice():
                return self._values.get(f"uas.{text}.name")
            case AreaChoice():
                return None if text == ALL_AREAS else self._area_names(text.split())
            case _:
                return text

    def _number(self, spec: Numeric, name: str) -> Any:
        def typed(input_name: str) -> Any:
            text, unit = self._values.get(input_name), self._values.get(unit_name(name))
            return TypedMeasure(text, unit) if isinstance(spec, Measure) else text

        self.numbers[name] = self._values.get(name)
        if not any(self._values.get(join(name, end)) for end in ENDS):
            return typed(name)
        return {"value": typed(name), **{end: typed(join(name, end)) for end in ENDS}}

    def _area_names(self, keys: list[str]) -> list[str]:
        # The keys of removed areas stay in the input, so that undoing a removal restores the tie.
        names = (self._values.typed.get(f"areas.{key}.name") for key in keys)
        return [name for name in names if name is not None]
