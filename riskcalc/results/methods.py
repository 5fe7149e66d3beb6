"""The methods that an area may have: what each adds to a result. Each does nothing where absent."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.results.area_run import AreaRun
from riskcalc.results.birds import about_birds, bird_outcome
from riskcalc.results.collision_limits import about_collision_limits, collision_limits
from riskcalc.results.faa.outcome import shielding_outcome
from riskcalc.results.faa.warnings import about_shielding
from riskcalc.results.findings import Finding
from riskcalc.results.flight.outcome import flight_outcome
from riskcalc.results.flight.schema import FlightOutcome
from riskcalc.results.flight.warnings import about_flight
from riskcalc.results.impact import about_impact, impact_outcome
from riskcalc.results.losses import about_losses, loss_outcome
from riskcalc.results.lost_link import about_lost_link, lost_link_outcome
from riskcalc.results.scattered import about_scattered, scattered_outcomes
from riskcalc.results.schema import AreaOutcome, FleetOutcome
from riskcalc.results.sora.outcome import sora_outcome
from riskcalc.results.sora.warnings import about_sora
from riskcalc.results.track import about_track, site_outcomes, tracking_loss_outcome
from riskcalc.results.which_rules.outcome import rules_outcome

Fleet = Sequence[FleetOutcome]


@dataclass(frozen=True)
class Method:
    warnings: Callable[[Document, Area, AreaOutcome], Iterable[Finding]] = lambda *_: ()
    # How it fills in its fields of a FleetOutcome, and of an AreaOutcome.
    of_member: Mapping[str, Callable[[AreaRun, int], Any]] = field(default_factory=dict)
    of_area: Mapping[str, Callable[[AreaRun, Fleet], Any]] = field(default_factory=dict)


def _flight(run: AreaRun) -> FlightOutcome | None:
    if not run.area.flight:
        return None
    return flight_outcome(run.document, run.area, run.si, run.risks[0])


METHODS = (
    Method(about_flight, of_area={"flight": lambda run, _: _flight(run)}),
    Method(about_impact, of_member={"impact": impact_outcome}),
    Method(about_scattered, of_member={"shelters": scattered_outcomes}),
    Method(about_track, of_member={"sites": site_outcomes, "tracking_loss": tracking_loss_outcome}),
    Method(about_lost_link, of_member={"lost_link": lost_link_outcome}),
    Method(about_birds, of_member={"birds": bird_outcome}),
    Method(about_losses, of_member={"losses": loss_outcome}),
    Method(
        about_collision_limits,
        of_area={"collision_limits": lambda run, _: collision_limits(run.area)},
    ),
    Method(
        about_shielding,
        of_area={"shielding": lambda run, fleet: shielding_outcome(run.document, run.area, fleet)},
    ),
    Method(about_sora, of_area={"sora": lambda run, _: sora_outcome(run.document, run.area)}),
    Method(of_area={"rules": lambda run, _: rules_outcome(run.document, run.area)}),
)


def member_fields(run: AreaRun, index: int) -> dict[str, Any]:
    return {name: make(run, index) for each in METHODS for name, make in each.of_member.items()}


def area_fields(run: AreaRun, fleet: Fleet) -> dict[str, Any]:
    return {name: make(run, fleet) for each in METHODS for name, make in each.of_area.items()}
