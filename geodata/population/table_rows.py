"""What the readers of population tables share: the figures, and the rows that are left out."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from core.errors import InputError
from core.files import cells
from core.files.columns import naming_the_cell
from core.files.tables import Batch
from core.files.tally import Tally
from core.quantities.formatting import percent
from core.quantities.numbers import POINT_OR_THOUSANDS, PointOrThousandsError
from geodata.grids.converting import blank_nodata
from geodata.grids.reading import Cells
from geodata.importing.task import Task

_NO_POSITION, _NO_PEOPLE = "rows with no position", "rows with no number of people"


def counts_in(batch: Batch, column: str, task: Task, *, has_commas: bool = False) -> Cells:
    """Numbers of people or homes."""
    with naming_the_cell(batch, column):
        _refuse_grouping_points(batch.cells[column])
        counts = cells.amounts(batch.cells[column], among_decimal_commas=has_commas)
    blank_nodata(counts, task)
    return counts


@dataclass
class LeftOut:
    skipped: Tally = field(default_factory=Tally)
    _unplaced: list[Cells] = field(default_factory=list)

    def usable(self, batch: Batch, is_placed: NDArray[np.bool_], people: Cells) -> Any:
        """Which rows can be used. The others are counted."""
        has_people = people >= 0
        for reason, faulty in ((_NO_POSITION, ~is_placed), (_NO_PEOPLE, is_placed & ~has_people)):
            self._count(reason, batch.row_numbers[faulty].tolist())
        self._count("rows with too few or too many cells", batch.misshapen_rows)
        self._unplaced.append(people[~is_placed & has_people])
        return is_placed & has_people

    def check(self, kept: int) -> None:
        if kept <= self.skipped.count(*self.skipped.reasons):
            reasons = "; ".join(self.skipped.lines()) or "it is empty"
            raise InputError(f"Too few rows can be used: {reasons}.")

    def cautions(self, name: str, people: float) -> list[str]:
        unplaced = np.concatenate(self._unplaced)
        is_total = np.isclose(unplaced, people, rtol=1e-3)  # a last row that adds up the others
        lost = float(unplaced[~is_total].sum())
        unread = self.skipped.count(*self.skipped.reasons) - self.skipped.count(_NO_POSITION)
        cautions = []
        if lost:
            share = percent(lost / (lost + people))
            cautions.append(
                f"{name} gives no position for {lost:,.0f} people ({share}), who are left out."
            )
        if unread:
            cautions.append(f"The people of {unread:,} of the rows of {name} could not be read.")
        return cautions

    def _count(self, reason: str, row_numbers: list[int]) -> None:
        self.skipped.add(reason, len(row_numbers), f"row {row_numbers[0]:,}" if row_numbers else "")


def _refuse_grouping_points(column: Any) -> None:
    """Read as a decimal, the 1.775 of a German table would lose 999 in every 1,000 people."""
    texts = cells.texts(column)
    is_grouped = pc.match_substring_regex(texts, POINT_OR_THOUSANDS)
    shows_decimals = pc.match_substring_regex(texts, r"^(0\.|[0-9]{4})|\.([0-9]{1,2}|[0-9]{4,})$")
    if pc.any(is_grouped).as_py() and not pc.any(shows_decimals).as_py():
        index = pc.index(is_grouped, True).as_py()
        raise cells.CellError(index, str(PointOrThousandsError(texts[index].as_py())))
