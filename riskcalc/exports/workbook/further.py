"""The further models that are added to the main one, as formulas: a row for each thing struck."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.errors import InputError
from riskcalc.document.area import Area
from riskcalc.engine.hazards import SLOWEST_PASS_M_S
from riskcalc.exports.workbook.formulas import (
    ABS,
    MAX,
    NORMSDIST,
    PI,
    SQRT,
    SUM,
    TAN,
    Formula,
    span,
)
from riskcalc.exports.workbook.sheets import Sheet

MOST_ROWS = 50_000
_TITLES = (
    "Area",
    "UAS type",
    "What is struck",
    "Pedestrian strikes per hour",
    "Building strikes per hour",
    "Fatalities per hour",
)


@dataclass(frozen=True)
class Member:
    """One UAS type in one area, and its cells."""

    area: Area
    name: str
    inputs: dict[str, Formula]  # of the area
    uas: dict[str, Formula]
    midair: Formula
    area_hours: Formula


class Further:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._rows = sheet, 0
        sheet.head(_TITLES, (26, 18, 30, 28), frozen=3)

    def write(self, member: Member, person_m2: Formula, house_m2: Formula) -> list[Formula]:
        """The sums of its pedestrian strikes, building strikes and fatalities, if it has any."""
        written = []
        for what, is_outdoors, strikes, deaths_each in _struck(member, person_m2, house_m2):
            self._rows += 1
            if self._rows > MOST_ROWS:
                raise InputError(
                    f"The workbook would need over {MOST_ROWS:,} rows for sites and structures."
                )
            for column, name in enumerate((member.area.name, member.name, what)):
                self._sheet.text(self._rows, column, name)
            pair = (strikes, Formula("0", 0.0))[:: 1 if is_outdoors else -1]
            outdoors, indoors = (
                self._sheet.put(self._rows, 3 + n, f, "rate") for n, f in enumerate(pair)
            )
            deaths = self._sheet.put(self._rows, 5, (outdoors + indoors) * deaths_each, "rate")
            written.append((outdoors, indoors, deaths))
        return [SUM(span(column)) for column in zip(*written, strict=True)]


def _struck(
    member: Member, person_m2: Formula, house_m2: Formula
) -> Iterator[tuple[str, bool, Formula, Formula]]:
    area, cells, uas = member.area, member.inputs, member.uas
    for index, kind in enumerate(area.shelters):
        its = f"shelters.{index}"
        length, width = _size(member, its)
        strikes = (uas["failure_rate"] + member.midair) * length * width * cells[f"{its}.density"]
        yield kind.name, False, strikes, cells[f"{its}.fatality_rate"]
    for index, site in enumerate(area.track.sites if area.track else ()):
        its = f"track.sites.{index}"
        passes_per_hour = cells[f"{its}.passes"] / member.area_hours
        for how, chance in zip(("on track", "track lost"), _one_pass(member, its), strict=True):
            yield (
                f"{site.name}, {how}",
                False,
                chance * passes_per_hour,
                cells[f"{its}.fatality_rate"],
            )
    if area.lost_link:
        away = cells["lost_link.rate"] * (1 - cells["lost_link.reliability"])
        outdoors = away * person_m2 * cells["lost_link.pedestrian_density"]
        indoors = away * house_m2 * cells["lost_link.structure_density"]
        yield "Pedestrians in the ring", True, outdoors, cells["pedestrians.fatality_rate"]
        yield "Buildings in the ring", False, indoors, cells["structures.fatality_rate"]


def _size(member: Member, its: str) -> tuple[Formula, Formula]:
    """Its exposed length, and its width with the wingspan."""
    cells, slope = member.inputs, ABS(TAN(member.uas["glide_angle"]))
    return MAX(cells[f"{its}.length"], cells[f"{its}.height"] / slope), cells[
        f"{its}.width"
    ] + member.uas["wingspan"]


def _one_pass(member: Member, its: str) -> tuple[Formula, Formula]:
    cells, uas = member.inputs, member.uas
    (length, width), offset, error = (
        _size(member, its),
        cells[f"{its}.offset"],
        cells["track.error"],
    )
    metres_per_hour = MAX(uas["mean_speed"], SLOWEST_PASS_M_S) * 3600
    # By the lower tail, where small chances keep their digits.
    crossing = NORMSDIST((width / 2 - offset) / error) - NORMSDIST((0 - width / 2 - offset) / error)
    footprint = (length + uas["wingspan"]) * width
    height = cells["max_altitude"] + MAX(0 - cells["min_altitude"], 0)
    reach = MAX(height / ABS(TAN(uas["glide_angle"])), SQRT(footprint / PI))
    chord = SQRT(MAX(1 - (offset / reach) ** 2, 0))
    off_track = (
        cells["track.loss_rate"]
        * 2
        * footprint
        / (metres_per_hour * reach)
        * chord
        / (PI + chord * 4)
    )
    return uas["failure_rate"] * length / metres_per_hour * crossing, off_track
