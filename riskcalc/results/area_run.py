from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.engine import inputs
from riskcalc.engine.operation import MemberRisk, area_risks


@dataclass
class AreaRun:
    """One area and its run of the engine: what each method makes its outcomes from."""

    document: Document
    area: Area
    si: inputs.Area

    @cached_property
    def risks(self) -> Sequence[MemberRisk]:
        """Every term for each entry of the fleet. A method asks only if the area has its block."""
        return area_risks(self.si)
