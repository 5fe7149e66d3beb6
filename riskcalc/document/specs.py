"""The kinds of field that a document has.

A field's spec is its one definition: label, help, range and how to read it. Validation, the
form, the report and the guide all draw on it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple, TypeAlias

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler
from pydantic_core import core_schema

from core.errors import InputError, quoted
from core.quantities.formatting import in_full
from core.quantities.numbers import checked_size, parse_number
from core.quantities.units import Dimension, Quantity, Unit
from core.wording import tidy_text
from riskcalc.document.ranges import ENDS, range_of, ranged, with_range

Path: TypeAlias = tuple[str | int, ...]


class Section(BaseModel):
    """A part of a document. Unknown keys are refused: a misspelt one could hide a hazard."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class BlankError(InputError):
    """A value that is needed has not been given."""

    def __init__(self, message: str = "This is needed.") -> None:
        super().__init__(message)


@dataclass(frozen=True)
class Spec:
    kind: ClassVar[str]
    label: str
    help: str = ""


@dataclass(frozen=True, kw_only=True)
class Leaf(Spec):
    """A field that holds one value."""

    initial: str = ""  # in a new form; never a value that would lower the risk
    optional: bool = False  # a blank is then None

    def parse(self, raw: Any, among_decimal_commas: bool = False) -> Any:
        return None if self.optional and is_blank(raw) else self.read(raw, among_decimal_commas)

    def read(self, raw: Any, among_decimal_commas: bool) -> Any:
        raise NotImplementedError

    def load(self, stored: Any) -> Any:
        """The reverse of `dump`, with no checks."""
        return stored

    def write(self, value: Any) -> Any:
        return value

    def show(self, value: Any) -> str:
        return str(value)

    def dump(self, value: Any) -> Any:
        """As `write`, with any range."""
        return self.write(value)

    def describe(self, value: Any) -> str:
        """As `show`, with any range."""
        return self.show(value)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda raw, info: self.parse(
                raw, bool(info.context and info.context["decimal_commas"])
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(
                self.dump, when_used="unless-none"
            ),
        )


@dataclass(frozen=True, kw_only=True)
class Text(Leaf):
    kind = "text"
    max_length: int = 100
    required: bool = True
    multiline: bool = False

    def read(self, raw: Any, among_decimal_commas: bool) -> str:
        if not isinstance(raw, str | None):
            raise InputError("This must be text, in quotation marks.")
        if len(raw or "") > self.max_length:
            raise InputError(f"Use at most {self.max_length:,} characters.")
        text = tidy_text(raw or "", multiline=self.multiline)
        if self.required and not text:
            raise BlankError
        return text


@dataclass(frozen=True, kw_only=True)
class UasChoice(Text):
    """The name of one of the document's UAS types."""

    kind = "uas"


@dataclass(frozen=True, kw_only=True)
class Choice(Leaf):
    """One of a few fixed words."""

    kind = "choice"
    choices: tuple[tuple[str, str], ...]  # each word, with its label

    def read(self, raw: Any, among_decimal_commas: bool) -> str:
        _refuse_blank(raw)
        words = {word.lower(): word for word, _ in self.choices}
        if (typed := re.sub("[ -]", "_", str(raw).strip().lower())) not in words:
            raise InputError(f"{quoted(raw)} is not one of: {', '.join(words.values())}.")
        return words[typed]

    def show(self, value: str) -> str:
        return dict(self.choices)[value]


@dataclass(frozen=True, kw_only=True)
class YesNo(Leaf):
    """A question that has to be answered. A box left unticked could pass for a no."""

    kind = "choice"
    choices: ClassVar = (("yes", "Yes"), ("no", "No"))

    def read(self, raw: Any, among_decimal_commas: bool) -> bool:
        _refuse_blank(raw)
        if (word := str(raw).strip().lower()) not in ("yes", "true", "no", "false"):
            raise InputError(f"{quoted(raw)} is neither true nor false.")
        return word in ("yes", "true")

    def show(self, value: bool) -> str:
        return "Yes" if value else "No"


@dataclass(frozen=True, kw_only=True)
class Tick(YesNo):
    """For a claim, where saying nothing claims nothing."""

    kind = "tick"

    def read(self, raw: Any, among_decimal_commas: bool) -> bool:
        return not is_blank(raw) and super().read(raw, among_decimal_commas)


@dataclass(frozen=True, kw_only=True)
class AreaChoice(Leaf):
    """The names of some of the document's areas, or None for all of them."""

    kind = "areas"

    def read(self, raw: Any, among_decimal_commas: bool) -> tuple[str, ...] | None:
        if raw is None:
            return None
        if not isinstance(raw, list) or not all(isinstance(name, str) for name in raw):
            raise InputError("This must be a list of area names. Leave it out for all areas.")
        if not raw:
            raise InputError("This model applies to no area. Choose one, or remove the model.")
        return tuple(dict.fromkeys(tidy_text(name) for name in raw))

    def load(self, stored: list[str]) -> tuple[str, ...]:
        return tuple(stored)

    def write(self, value: tuple[str, ...] | None) -> list[str] | None:
        return None if value is None else list(value)

    def show(self, value: tuple[str, ...] | None) -> str:
        return "All areas" if value is None else ", ".join(value)


@dataclass(frozen=True, kw_only=True)
class Numeric(Leaf):
    """A number that may carry a range: {"value": ..., "low": ..., "high": ...}."""

    exact: bool = False  # it takes no range

    def parse(self, raw: Any, among_decimal_commas: bool = False) -> Any:
        if not isinstance(raw, dict):
            return super().parse(raw, among_decimal_commas)
        if self.exact or raw.keys() - {"value", *ENDS}:
            form = "It takes no range" if self.exact else "A range has “value”, “low” and “high”"
            raise InputError(f"This is not a number. {form}.")
        value = super().parse(raw.get("value"), among_decimal_commas)
        if value is None or all(is_blank(raw.get(end)) for end in ENDS):
            return value
        ends = []
        for end in ENDS:
            try:
                ends.append(self.read(raw.get(end), among_decimal_commas))
            except InputError as error:
                raise InputError(f"The {end} end of its range: {error}") from None
        return with_range(value, *ends)

    def load(self, stored: Any) -> Any:
        if not isinstance(stored, dict):
            return self.load_number(stored)
        value, low, high = (self.load_number(stored[key]) for key in ("value", *ENDS))
        return ranged(value, low, high)

    def load_number(self, stored: Any) -> Any:
        return float(stored)

    def dump(self, value: Any) -> Any:
        if not (ends := range_of(value)):
            return self.write(value)
        return {"value": self.write(value), **dict(zip(ENDS, map(self.write, ends), strict=True))}

    def describe(self, value: Any) -> str:
        ends = range_of(value)
        return self.show(value) + (" ({} to {})".format(*map(self.show, ends)) if ends else "")

    @property
    def bounds_si(self) -> tuple[float, float]:
        """The lowest and highest possible values."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Number(Numeric):
    """A plain number: a count, a probability, a rate per flight hour or dollars."""

    kind = "number"
    low: float = 0
    high: float
    suffix: str = ""
    whole: bool = False

    @property
    def bounds_si(self) -> tuple[float, float]:
        return self.low, self.high

    def read(self, raw: Any, among_decimal_commas: bool) -> float:
        _refuse_blank(raw)
        if isinstance(raw, str):
            number = parse_number(raw, among_decimal_commas=among_decimal_commas)
        elif isinstance(raw, int | float) and not isinstance(raw, bool):
            number = checked_size(raw) if raw else 0.0
        else:
            raise InputError(f"{quoted(raw)} is not a number.")
        if not self.low <= number <= self.high:
            raise InputError(f"Enter a value from {in_full(self.low)} to {in_full(self.high)}.")
        if self.whole and not number.is_integer():
            raise InputError("Enter a whole number.")
        return number

    def write(self, value: float) -> float:
        return int(value) if value.is_integer() else float(value)

    def show(self, value: float) -> str:
        return f"{in_full(value)} {self.suffix}".strip()


@dataclass(frozen=True, kw_only=True)
class Probability(Number):
    high: float = 1
    suffix: str = "0 to 1"

    def show(self, value: float) -> str:
        return in_full(value)

    def read(self, raw: Any, among_decimal_commas: bool) -> float:
        if isinstance(raw, str) and raw.rstrip().endswith("%"):
            percentage = parse_number(raw.rstrip()[:-1], among_decimal_commas=among_decimal_commas)
            raw = float(f"{percentage / 100:.15g}")
        return super().read(raw, among_decimal_commas)


class TypedMeasure(NamedTuple):
    """A measure from a form, where the number and the unit have an input each."""

    number: str
    unit: str


@dataclass(frozen=True, kw_only=True)
class Measure(Numeric):
    """A number with its unit."""

    kind = "measure"
    dimension: Dimension
    offered: tuple[str, ...]  # the form's units, its default first; files may use any other
    possible: tuple[str, str]  # outside this range is an error
    usual: tuple[str, str] | None = None  # outside this range is a warning: wrong unit?

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        return tuple(self.dimension.unit(symbol) for symbol in self.offered)

    def read(self, raw: Any, among_decimal_commas: bool) -> Quantity:
        if isinstance(raw, TypedMeasure):
            _refuse_blank(raw.number)
            number = parse_number(raw.number, among_decimal_commas=among_decimal_commas)
            quantity = Quantity(number, self.dimension.unit(raw.unit))
        else:
            _refuse_blank(raw)
            quantity = self.dimension.parse(str(raw), among_decimal_commas=among_decimal_commas)
        if not self.is_within(self.possible, quantity):
            raise InputError(f"Enter a value from {self.show_range(self.possible)}.")
        return quantity

    def load_number(self, stored: str) -> Quantity:
        return self.dimension.parse(stored)

    @cached_property
    def bounds_si(self) -> tuple[float, float]:
        low, high = _quantities(self.dimension, self.possible)
        return low.si, high.si

    def is_within(self, bounds: tuple[str, str], quantity: Quantity) -> bool:
        low, high = _quantities(self.dimension, bounds)
        # The slack lets a bound pass when it is given in another unit.
        return low.si - abs(low.si) * 1e-5 <= quantity.si <= high.si * (1 + 1e-5)

    def show_range(self, bounds: tuple[str, str]) -> str:
        return " to ".join(self.show(bound) for bound in _quantities(self.dimension, bounds))

    def write(self, value: Quantity) -> str:
        return str(value)

    def show(self, value: Quantity) -> str:
        return f"{in_full(value.number)} {value.unit.label}"


@dataclass(frozen=True, kw_only=True)
class Group(Spec):
    """A section inside another."""

    kind = "group"
    section: type[Section]
    names_its_fields: bool = False  # otherwise their own labels say which group they are in


@dataclass(frozen=True, kw_only=True)
class Block(Group):
    """A section that may be left out, and is then None."""

    kind = "block"
    names_its_fields: bool = True
    at_least: ClassVar[int] = 0
    at_most: ClassVar[int] = 1


@dataclass(frozen=True, kw_only=True)
class Rows(Spec):
    """A list of sections. The label names one row."""

    kind = "rows"
    section: type[Section]
    at_least: int = 1
    at_most: int
    starts_empty: bool = False  # in a new form

    def check_length(self, raw: Any) -> Any:
        if not isinstance(raw, list):
            raise InputError("This must be a list, in square brackets.")
        if len(raw) < self.at_least:
            raise InputError("At least one is needed.")
        if len(raw) > self.at_most:
            raise InputError(f"There are {len(raw):,}, and the limit is {self.at_most}.")
        return raw

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.check_length, handler(source))


@cache
def specs_of(section: type[Section]) -> dict[str, Spec]:
    return {
        name: spec
        for name, field in section.model_fields.items()
        for spec in field.metadata
        if isinstance(spec, Spec)
    }


def leaves_of(
    section: Section, path: Path = (), kind: type = Leaf
) -> Iterator[tuple[Path, Leaf, Any]]:
    """Every single value in a section, or those of one kind, with its place and its spec."""
    for name, spec in _specs_holding(type(section), kind):
        value = getattr(section, name)
        if value is None and is_left_out(spec, value):
            continue
        if isinstance(spec, Leaf):
            yield (*path, name), spec, value
        elif isinstance(spec, Group):
            yield from leaves_of(value, (*path, name), kind)
        else:
            for index, row in enumerate(value):
                yield from leaves_of(row, (*path, name, index), kind)


@cache
def _specs_holding(section: type[Section], kind: type) -> list[tuple[str, Spec]]:
    """The fields of this kind, and those that have one somewhere inside."""
    return [
        (name, spec)
        for name, spec in specs_of(section).items()
        if isinstance(spec, kind)
        or (isinstance(spec, Group | Rows) and _specs_holding(spec.section, kind))
    ]


def is_left_out(spec: Spec, value: Any) -> bool:
    return value is None and (isinstance(spec, Group) or (isinstance(spec, Leaf) and spec.optional))


def is_blank(raw: Any) -> bool:
    if isinstance(raw, str):
        return not raw.strip()
    raw = raw.get("value") if isinstance(raw, dict) else raw
    text = raw.number if isinstance(raw, TypedMeasure) else raw
    return text is None or (isinstance(text, str) and not text.strip())


def _refuse_blank(raw: Any) -> None:
    if is_blank(raw):
        raise BlankError


@cache
def _quantities(dimension: Dimension, bounds: tuple[str, str]) -> tuple[Quantity, Quantity]:
    return dimension.parse(bounds[0]), dimension.parse(bounds[1])


def notes_field(label: str, help: str) -> Text:
    return Text(label, help, max_length=2000, required=False, multiline=True)
