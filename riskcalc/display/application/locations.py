"""The areas that have a SORA, and which of them can share one set of answers."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass

from riskcalc.display.sora.findings import doubtful_areas
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import AirspaceRecord
from riskcalc.document.provenance import Provenance
from riskcalc.document.sora.answers import settled
from riskcalc.document.sora.fields import MITIGATIONS, Sora
from riskcalc.document.specs import Path
from riskcalc.engine.sora.sail import NUMERALS
from riskcalc.results import Result
from riskcalc.results.sora.schema import SoraOutcome

VLOS, WITH_OBSERVERS, BVLOS = "VLOS", "BVLOS with AOs", "BVLOS"
WHO_WATCHES = "The aircraft is kept in sight, but the assessment does not place who watches it."
_CLASSES = ("row", "igrc", "final_grc", "initial_arc", "residual_arc", "sail", "containment")


@dataclass(frozen=True)
class Location:
    index: int  # of its area in the document
    area: Area
    block: Sora
    outcome: SoraOutcome
    is_doubtful: bool  # its data looks measured, but the site could not verify that

    @property
    def name(self) -> str:
        return self.area.name

    @property
    def beyond_buffer_m(self) -> float:
        """The adjacent area's width as field 3.8 counts it. Step 8 includes the buffer."""
        return max(self.outcome.adjacent_width_m - self.outcome.buffer_m, 0)

    @property
    def line_of_sight(self) -> str | None:
        """None if it is in sight but nobody is placed, so that who watches it is not known."""
        crew = self.block.crew
        if not self.outcome.is_in_sight:
            return BVLOS
        if crew and crew.observers:
            return WITH_OBSERVERS
        return VLOS if crew and crew.pilot else None

    @property
    def airspace(self) -> AirspaceRecord | None:
        """Of the operational volume, if any data covers it."""
        data = self.area.flight.sora_data if self.area.flight else None
        return data.airspace if data and data.airspace.data else None

    @property
    def cargo(self) -> str | None:
        """As answered for “Which rules apply?”."""
        return self.area.flight.rules.cargo if self.area.flight else None

    def described(self, record: Provenance) -> str:
        doubt = "Declared by the operator, and not verified. The record says: "
        return (doubt if self.is_doubtful else "") + record.describe()

    def flies(self, uas_name: str) -> bool:
        return any(entry.uas == uas_name for entry in self.area.fleet)


def locations_of(document: Document, result: Result) -> list[Location]:
    doubtful = doubtful_areas(document, result)
    return [
        Location(index, area, settled(document, area), outcome.sora, index in doubtful)
        for index, (area, outcome) in enumerate(zip(document.areas, result.areas, strict=True))
        if area.sora and outcome.sora
    ]


def alike(locations: Iterable[Location]) -> list[list[Location]]:
    """Groups with the same classes and claims, the most demanding first.

    The worst of each step over unlike places would be a SORA that none of them has.
    """
    groups: dict[Hashable, list[Location]] = {}
    for each in sorted(locations, key=_demand, reverse=True):
        groups.setdefault(_answers(each), []).append(each)
    return [sorted(group, key=lambda each: each.index) for group in groups.values()]


def marked(answer: str, assumed: Collection[Path], *paths: Path) -> str:
    return f"{answer} (assumed)" if any(path in assumed for path in paths) else answer


def _demand(location: Location) -> tuple[int, int]:
    sail = location.outcome.sail
    return NUMERALS.index(sail) if sail else len(NUMERALS), location.outcome.final_grc or 0


def _answers(location: Location) -> Hashable:
    block = location.block
    return (
        *(getattr(location.outcome, name) for name in _CLASSES),
        location.outcome.limits,
        *(getattr(block.mitigations, name) for name in MITIGATIONS),
        block.ground,
        block.local_density_rating,
        block.airspace.atypical,
        block.assemblies,
        location.line_of_sight,
    )
