"""The outcome and warnings of lost link."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.results.area_run import AreaRun
from riskcalc.results.findings import Finding, if_zero
from riskcalc.results.frozen import Frozen
from riskcalc.results.ground_warnings import about_count, if_edited

if TYPE_CHECKING:
    from riskcalc.results.schema import AreaOutcome

HIGHEST_CREDIBLE_RELIABILITY = 0.9999  # this project's own judgement


class LostLinkOutcome(Frozen):
    """Per flight hour. These are counted in the strikes and the fatalities."""

    fly_aways: float
    pedestrian_strikes: float
    building_strikes: float
    fatalities: float


def lost_link_outcome(run: AreaRun, index: int) -> LostLinkOutcome | None:
    if not (run.area.lost_link and (away := run.risks[index].fly_away)):
        return None
    people, buildings = run.area.ground
    outdoors, indoors = float(away.pedestrian_strikes), float(away.building_strikes)
    return LostLinkOutcome(
        fly_aways=float(away.per_hour),
        pedestrian_strikes=outdoors,
        building_strikes=indoors,
        fatalities=outdoors * people.fatality_rate + indoors * buildings.fatality_rate,
    )


def about_lost_link(document: Document, area: Area, outcome: "AreaOutcome") -> Iterator[Finding]:
    if not (link := area.lost_link):
        return
    pedestrians, buildings = link.pedestrian_density.si * 1e6, link.structure_density.si * 1e6
    yield from if_zero("lost_link.rate", link.rate, "The link is taken never to be lost")
    yield from if_zero("lost_link.pedestrian_density", pedestrians, "The ring has no pedestrians")
    yield from if_zero("lost_link.structure_density", buildings, "The ring has no buildings")
    if link.reliability > HIGHEST_CREDIBLE_RELIABILITY:
        message = "A perfect or near-perfect lost-link procedure leaves out fly-aways."
        yield Finding("perfect_procedure", "lost_link.reliability", message, understates=True)
    if record := link.population_record:
        for finding in about_count(record, "lost_link.population_record"):
            yield finding._replace(message=f"In the ring: {finding.message}")
        yield from if_edited(
            "lost_link.pedestrian_density", pedestrians, record.pedestrians_per_km2
        )
        yield from if_edited("lost_link.structure_density", buildings, record.homes_per_km2)
