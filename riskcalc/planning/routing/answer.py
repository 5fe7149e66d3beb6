"""A route beside the operator's own, as the site, the command and the API give it."""

from collections.abc import Iterator

from pydantic import BaseModel, Field

from core.quantities.formatting import distance, duration, figure, percent, rounded
from riskcalc.display.names import MOST_NAMED, few
from riskcalc.planning.routing.problem import RESERVE, Found, Problem
from riskcalc.planning.routing.scoring import Score


class ScoredRoute(BaseModel):
    length_km: float
    fatalities_per_flight: float = Field(description="on the ground and in the air")
    line: list[tuple[float, float]] = Field(description="longitudes and latitudes")
    height_m: float = Field(description="above the ground")
    speed_m_s: float

    @classmethod
    def of(cls, score: Score) -> "ScoredRoute":
        return cls(
            length_km=round(score.leg.length_m / 1000, 3),
            fatalities_per_flight=score.fatalities_per_flight,
            line=score.leg.track.as_json()["coordinates"],
            height_m=score.area.max_altitude.si,
            speed_m_s=score.document.flown_in(score.area).mean_speed.si,
        )


class Comparison(BaseModel):
    own: ScoredRoute
    safer: ScoredRoute | None = None  # it may have more risk, if the operator's own will not do
    is_safer: bool = False
    is_possible: bool = True  # False if no route can be flown, not even the operator's own
    summary: str
    notes: list[str] = []


class DirectComparison(BaseModel):
    """The straight line, and the route of least risk."""

    direct: ScoredRoute
    safer: ScoredRoute = Field(description="the direct line again, if none is better")
    is_safer: bool = Field(description="false too if zones force a route with more risk")
    summary: str
    notes: list[str]


def trade(own: Score, other: Score) -> str:
    """For example "62% less risk for 18% more distance (2.1 km longer)"."""
    risk = _change(other.fatalities_per_flight, own.fatalities_per_flight, "risk")
    length = _change(other.leg.length_m, own.leg.length_m, "distance")
    change_m = rounded(abs(other.leg.length_m - own.leg.length_m), 2)
    is_longer = other.leg.length_m > own.leg.length_m
    joint = (
        "for" if (other.fatalities_per_flight < own.fatalities_per_flight) == is_longer else "and"
    )
    return f"{risk} {joint} {length} ({distance(change_m)} {'longer' if is_longer else 'shorter'})"


def resting_on(*scores: Score) -> str:
    """Sentences to follow a summary, if the figures are not all measured in real data."""
    words = ""
    if rough := sorted({what for score in scores for what in score.rough}):
        words += f" This rests on a rough estimate of the {' and the '.join(rough)}."
    if any(score.is_simulated for score in scores):
        words += " It rests on simulated data."
    return words


def about_search(problem: Problem, found: Found) -> Iterator[str]:
    if names := [zone.name for zone in problem.zones]:
        yield f"The search kept out of {few(names, MOST_NAMED)}."
    if names := problem.needing_permission(found.route):
        yield (
            f"It needs permission for {few(names, MOST_NAMED)}. To go round, give that as a zone "
            "to avoid."
        )
    if "ground" in found.shuns_unknown:
        yield (
            "The search avoided ground with no population data. If that is water or empty land, "
            "give the density of people where there is no data."
        )
    if "sky" in found.shuns_unknown:
        yield "The search avoided sky that the traffic data does not cover."


def about_route(problem: Problem, found: Found, own: Score, other: Score) -> Iterator[str]:
    yield _by_cause(own, other)
    air = "in the wind given" if any(problem.cruise.wind) else "in still air"
    reserve = 1 - found.seconds / problem.endurance_s
    document = own.document
    its_endurance = "uas", document.uas.index(document.flown_in(own.area)), "endurance"
    whose = "an assumed" if its_endurance in document.assumptions() else "the"
    yield (
        f"It takes {max(found.seconds / 60, 1):.0f} min {air}, at "
        f"{figure(problem.cruise.airspeed_m_s)} m/s. "
        f"That leaves {_in_words(reserve)} of {whose} endurance of {duration(problem.endurance_s)}"
        + ("." if reserve >= RESERVE else f", less than the usual reserve of {RESERVE:.0%}.")
    )
    if own.leg.waypoints:
        yield (
            f"It is flown at {distance(other.area.max_altitude.si)} throughout, and not at the "
            "mission’s own heights and speeds."
        )
    if own.area.shielding:
        yield "The shielding that you claim for your own route was not claimed for this one."
    yield "Check it for terrain, obstacles and airspace that this site does not hold."


def _by_cause(own: Score, other: Score) -> str:
    """Less risk in all can hide more of one kind, and each kind has a target of its own."""
    (ground, air), (own_ground, own_air) = (
        [each.fatalities_per_flight * share for share in (1 - each.air_share, each.air_share)]
        for each in (other, own)
    )
    return (
        f"Each flight has {_change(ground, own_ground, 'risk')} on the ground, and "
        f"{_change(air, own_air, 'risk')} in the air."
    )


def _change(new: float, old: float, what: str) -> str:
    ratio = new / old if old else 1
    if ratio >= 2:
        return f"{figure(ratio, 2)} times the {what}"
    return f"{_in_words(abs(ratio - 1))} {'less' if ratio < 1 else 'more'} {what}"


def _in_words(share: float) -> str:
    return percent(share).replace("<", "under ").replace(">", "over ")
