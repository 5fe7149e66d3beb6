"""Sweeps: run a document with other values in its inputs, many at once, as arrays."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from core.quantities.units import Quantity
from riskcalc.document.ranges import in_si
from riskcalc.document.schema import Document
from riskcalc.document.si import operation_inputs
from riskcalc.document.specs import Numeric, Path, leaves_of
from riskcalc.engine.inputs import Area, Array, Value
from riskcalc.engine.operation import Rates, area_risks, fleet_mean, fleet_rates, mean_rates

NodeT = TypeVar("NodeT")
SweepPoint: TypeAlias = Mapping[Path, float]  # the values that differ, in SI


@dataclass(frozen=True)
class Input:
    path: Path
    spec: Numeric
    value: Any

    @property
    def si(self) -> float:
        return in_si(self.value)

    @property
    def kind(self) -> tuple[str, ...]:
        """The same for this field in every row."""
        return tuple([step for step in self.path if isinstance(step, str)])

    def possible(self, values: Any) -> Any:
        return np.clip(values, *self.spec.bounds_si)


Inputs: TypeAlias = Mapping[Path, Input]


def numeric_inputs(document: Document) -> dict[Path, Input]:
    """Finding them is slow in a large document, so a caller that has them passes them on."""
    return {
        path: Input(path, spec, value)
        for path, spec, value in leaves_of(document, kind=Numeric)
        if isinstance(spec, Numeric) and not spec.exact
    }


def with_values(node: NodeT, values: Mapping[Path, Value]) -> NodeT:
    """A copy with these SI values in place, unchecked. It is fit only for the engine."""
    old: Any = node
    if () in values:
        new: Any = values[()]
        return cast(
            NodeT, Quantity(new / old.unit.in_si, old.unit) if isinstance(old, Quantity) else new
        )
    inner: dict[Any, dict[Path, Value]] = defaultdict(dict)
    for path, value in values.items():
        inner[path[0]][path[1:]] = value
    if isinstance(old, tuple):
        new = tuple(with_values(row, inner[i]) if i in inner else row for i, row in enumerate(old))
    else:
        new = old.model_copy(update={k: with_values(getattr(old, k), v) for k, v in inner.items()})
    return cast(NodeT, new)


def total_rates(document: Document) -> Rates:
    return overall_rates(operation_inputs(document))


def overall_rates(areas: Iterable[Area]) -> Rates:
    """One type at a time, which bounds the memory that many samples take."""
    rates, hours = [], []
    for area in areas:
        own_hours = [member.flight_hours for member in area.fleet]
        rates.append(mean_rates([risk.rates for risk in area_risks(area)], own_hours))
        hours.append(sum(own_hours))
    return mean_rates(rates, hours)


def run_sweep(
    document: Document, inputs: Inputs, points: Sequence[SweepPoint]
) -> tuple[Array, Array]:
    """The fatalities per flight hour of each point: in the air, and on the ground."""
    changed: dict[Path, dict[int, float]] = defaultdict(dict)
    for index, point in enumerate(points):
        for path, value in point.items():
            changed[path][index] = value
    columns = np.repeat([[inputs[path].si] for path in changed], len(points), axis=-1)
    for column, values in zip(columns, changed.values(), strict=True):
        for index, value in values.items():
            column[index] = value
    areas = list(operation_inputs(with_values(document, dict(zip(changed, columns, strict=True)))))
    hours = [[member.flight_hours for member in area.fleet] for area in areas]
    means = list(map(fleet_mean, fleet_rates(areas), hours))
    rates, each = mean_rates(means, [sum(own) for own in hours]), np.ones(len(points))
    return each * rates.aircraft_fatalities, each * rates.ground_fatalities


def workload(document: Document) -> int:
    """Roughly how many terms one run has."""
    return sum(
        len(area.fleet)
        * (
            10
            + len(area.fleet)
            + len(document.traffic_in(area))
            + len(area.shelters)
            + 30 * (len(area.track.sites) if area.track else 0)
        )
        for area in document.areas
    )
