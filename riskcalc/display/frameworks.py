"""The shape in which a regulator's framework is shown, on the page, in the PDF and as text."""

from dataclasses import dataclass, field

from riskcalc.display.further import Table
from riskcalc.display.map_frame import AreaMap
from riskcalc.display.matrix import Matrix
from riskcalc.results import Result


@dataclass(frozen=True)
class Judgement:
    """Of one area."""

    name: str
    finding: str
    tables: list[Table]
    warnings: list[str]
    matrix: Matrix | None = None


@dataclass(frozen=True)
class Framework:
    key: str
    title: str
    finding: str  # in a line, for the summary
    is_alarming: bool
    caveat: str
    areas: list[Judgement]
    checklist: Table | None = None
    maps: list[AreaMap] = field(default_factory=list)


def warnings_about(result: Result, index: int, block: str) -> list[str]:
    return [w.message for w in result.warnings if w.path.startswith(f"areas.{index}.{block}.")]


def coverage(judged: int, result: Result) -> str:
    return "" if judged == len(result.areas) else f", for {judged} of the {len(result.areas)} areas"
