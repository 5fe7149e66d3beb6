"""Units of measure, and quantities that remember the unit they were given in."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from core.errors import InputError, quoted
from core.quantities.numbers import parse_number, split_number, write_number

FOOT_M = 0.3048
MILE_M = 1609.344
NAUTICAL_MILE_M = 1852.0
SECONDS_PER_HOUR = 3600.0
SECONDS_PER_DAY = 86_400
KNOT_M_S = NAUTICAL_MILE_M / SECONDS_PER_HOUR


@dataclass(frozen=True)
class Unit:
    symbol: str  # ASCII, as written in documents
    in_si: float
    aliases: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """The symbol as people print it."""
        return self.symbol.replace("2", "²")


@dataclass(frozen=True)
class Quantity:
    number: float
    unit: Unit

    @property
    def si(self) -> float:
        return self.number * self.unit.in_si

    def __str__(self) -> str:
        return f"{write_number(self.number)} {self.unit.symbol}"


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    units: tuple[Unit, ...]

    @cached_property
    def _by_symbol(self) -> dict[str, Unit]:
        return {unit.symbol: unit for unit in self.units}

    def unit(self, text: str) -> Unit:
        """Find a unit by its symbol or any common spelling of it."""
        if text in self._by_symbol:
            return self._by_symbol[text]
        spelling = _normalised(text)
        for unit in self.units:
            if spelling == unit.symbol or spelling in unit.aliases:
                return unit
        cause = f"{quoted(text)} is not a unit of {self.name}" if text else "The unit is missing"
        raise InputError(f"{cause}. Use one of: {', '.join(u.symbol for u in self.units)}.")

    def parse(self, text: str, *, among_decimal_commas: bool = False) -> Quantity:
        """Read text such as "162 kt". The unit is never assumed."""
        number, unit = split_number(text)
        return Quantity(
            parse_number(number or text, among_decimal_commas=among_decimal_commas),
            self.unit(unit),
        )


def _normalised(text: str) -> str:
    text = " ".join(text.lower().split()).replace("²", "2").replace("^", "")
    text = re.sub(r"\b(?:sq\.?|square) ?(\w+)$", r"\g<1>2", text)
    return re.sub(r"\bper ", "/", text).replace(" ", "")


def _per(unit: Unit) -> Unit:
    return Unit(f"/{unit.symbol}", 1 / unit.in_si, tuple(f"/{alias}" for alias in unit.aliases))


LENGTH = Dimension(
    "length",
    (
        Unit("m", 1.0, ("metre", "metres", "meter", "meters")),
        Unit("ft", FOOT_M, ("foot", "feet")),
        Unit("km", 1000.0),
        Unit("cm", 0.01),
        Unit("mm", 0.001),
        Unit("in", 0.0254, ("inch", "inches")),
        Unit("mi", MILE_M, ("mile", "miles")),
        Unit("nmi", NAUTICAL_MILE_M, ("nm",)),
    ),
)
AREA = Dimension(
    "area",
    (
        Unit("m2", 1.0),
        Unit("ft2", FOOT_M**2),
        Unit("cm2", 1e-4),
        Unit("km2", 1e6),
        Unit("mi2", MILE_M**2, ("mile2", "miles2")),
        Unit("nmi2", NAUTICAL_MILE_M**2, ("nm2",)),
        Unit("ha", 1e4, ("hectare", "hectares")),
        Unit("acre", 43_560 * FOOT_M**2, ("acres",)),
    ),
)
DENSITY = Dimension("density", tuple(_per(unit) for unit in AREA.units))
SPEED = Dimension(
    "speed",
    (
        Unit("m/s", 1.0),
        Unit("kt", KNOT_M_S, ("kts", "kn", "knot", "knots")),
        Unit("km/h", 1000 / SECONDS_PER_HOUR, ("km/hr", "kph", "kmh")),
        Unit("mph", MILE_M / SECONDS_PER_HOUR, ("mi/h",)),
        Unit("ft/s", FOOT_M),
    ),
)
DURATION = Dimension(
    "time",
    (
        Unit("s", 1.0, ("sec", "second", "seconds")),
        Unit("min", 60.0, ("minute", "minutes")),
        Unit("h", SECONDS_PER_HOUR, ("hr", "hour", "hours")),
    ),
)
MASS = Dimension(
    "mass",
    (Unit("kg", 1.0), Unit("g", 0.001), Unit("lb", 0.45359237, ("lbs", "pound", "pounds"))),
)
ENERGY = Dimension(
    "energy",
    (
        Unit("J", 1.0, ("j", "joule", "joules")),
        Unit("kJ", 1000.0, ("kj",)),
        Unit("ft-lb", FOOT_M * 4.4482216152605, ("ftlb", "ft-lbf", "ftlbf")),
    ),
)
ANGLE = Dimension(
    "angle",
    (
        Unit("deg", math.pi / 180, ("°", "degree", "degrees")),
        Unit("rad", 1.0, ("radian", "radians")),
    ),
)
