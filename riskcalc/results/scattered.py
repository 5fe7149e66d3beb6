"""The outcomes and warnings of scattered targets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.results.area_run import AreaRun
from riskcalc.results.findings import Finding, if_zero
from riskcalc.results.frozen import Frozen

if TYPE_CHECKING:
    from riskcalc.results.schema import AreaOutcome


class StrikeOutcome(Frozen):
    """Per flight hour. These are counted in the building strikes and the fatalities."""

    name: str
    strikes: float
    fatalities: float


def scattered_outcomes(run: AreaRun, index: int) -> list[StrikeOutcome]:
    if not run.area.shelters:
        return []
    strikes = map(float, run.risks[index].scattered)
    return [
        StrikeOutcome(name=kind.name, strikes=per_hour, fatalities=per_hour * kind.fatality_rate)
        for kind, per_hour in zip(run.area.shelters, strikes, strict=True)
    ]


def about_scattered(document: Document, area: Area, outcome: "AreaOutcome") -> Iterator[Finding]:
    for index, kind in enumerate(area.shelters):
        its, name = f"shelters.{index}", f"“{kind.name}”"
        yield from if_zero(f"{its}.density", kind.density.si, f"{name} has a density of 0")
        yield from if_zero(
            f"{its}.fatality_rate", kind.fatality_rate, f"Strikes on {name} kill nobody"
        )
