"""From the form to the plain data of a document."""

from typing import Any

from riskcalc.document.provenance import Record
from riskcalc.document.ranges import ENDS
from riskcalc.document.specs import (
    AreaChoice,
    Block,
    Group,
    Measure,
    Numeric,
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
        self.raw = self._section(section, join(prefix, ""), "")

    def _section(self, section: type[Section], names: str, paths: str) -> dict[str, Any]:
        """`names` begins the names of its inputs, and `paths` their paths in the document."""
        return {
            field: self._field(spec, names + field, paths + field)
            for field, spec in specs_of(section).items()
        }

    def _field(self, spec: Spec, name: str, path: str) -> Any:
        self.input_names[path] = name
        match spec:
            case Numeric():
                return self._number(spec, name)
            case Block() if not self._values.has_inputs_under(name):
                return None
            case Group():
                return self._section(spec.section, f"{name}.", f"{path}.")
            case Rows():
                return [
                    self._section(spec.section, f"{name}.{key}.", f"{path}.{index}.")
                    for index, key in enumerate(self._values.row_keys(name, spec))
                ]
        text = self._values.get(name)
        match spec:
            case UasChoice():
                return self._values.get(f"uas.{text}.name")
            case AreaChoice():
                return None if text == ALL_AREAS else self._area_names(text.split())
            case Record() if text:
                self.records[name] = spec, text
        return text

    def _number(self, spec: Numeric, name: str) -> Any:
        text = self.numbers[name] = self._values.get(name)
        if not self._values.has_inputs_under(name) and not isinstance(spec, Measure):
            return text
        unit = self._values.get(unit_name(name))

        def typed(number: str) -> Any:
            return TypedMeasure(number, unit) if isinstance(spec, Measure) else number

        ends = {end: self._values.get(f"{name}.{end}") for end in ENDS}
        if not any(ends.values()):
            return typed(text)
        return {"value": typed(text), **{end: typed(number) for end, number in ends.items()}}

    def _area_names(self, keys: list[str]) -> list[str]:
        # The keys of removed areas stay in the input, so that undoing a removal restores the tie.
        names = (self._values.typed.get(f"areas.{key}.name") for key in keys)
        return [name for name in names if name is not None]
