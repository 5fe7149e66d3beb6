"""The changes that would lower the risk most. Each is tried on the engine, alone."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from riskcalc.document.schema import Document
from riskcalc.document.specs import Path
from riskcalc.engine.limits import meets
from riskcalc.results.distributions import measured_models
from riskcalc.results.schema import AreaOutcome, Change, Outcome
from riskcalc.results.sweeps import Input, Inputs, SweepPoint, numeric_inputs, run_sweep

MOST_CHANGES = 3
LEAST_GAIN = 0.02
QUIET_HOURS = "quiet_hours"
STEEP_RAD = math.radians(45)


@dataclass(frozen=True)
class _Candidate:
    code: str
    action: str
    hazard: Literal["midair", "ground"]
    point: SweepPoint


def best_changes(
    document: Document, total: Outcome, areas: Sequence[AreaOutcome], inputs: Inputs | None = None
) -> tuple[Change, ...]:
    """The best three, and after them the quietest hours if those help but are not among them."""
    inputs, causes = inputs or numeric_inputs(document), total.fatalities_by_cause
    candidates = [each for each in _candidates(document, inputs, areas) if each.point]
    air, ground = run_sweep(document, inputs, [each.point for each in candidates])
    before = {"midair": causes.aircraft, "ground": causes.pedestrians + causes.buildings}
    changes = [
        Change(
            code=each.code,
            action=each.action,
            hazard=each.hazard,
            hazard_ratio=(aloft if each.hazard == "midair" else below) / before[each.hazard],
            fatalities=aloft + below,
            meets_target=meets(aloft + below, document.target_fatality_rate),
        )
        for each, aloft, below in zip(candidates, air.tolist(), ground.tolist(), strict=True)
        if before[each.hazard]
    ]
    changes += _without_the_worst(document, total, areas)
    ranked = sorted((c for c in changes if c.fatalities), key=lambda change: change.fatalities)
    enough = total.per_flight_hour.fatalities * (1 - LEAST_GAIN)
    best = [change for change in ranked if change.fatalities < enough][:MOST_CHANGES]
    quiet = [
        c
        for c in ranked
        if c.code == QUIET_HOURS and c.hazard_ratio < 1 - LEAST_GAIN and c not in best
    ]
    return (*best, *quiet)


def _candidates(
    document: Document, inputs: Inputs, areas: Sequence[AreaOutcome]
) -> Iterator[_Candidate]:
    alike: dict[str, list[Input]] = defaultdict(list)
    for each in inputs.values():
        alike[".".join(each.kind)].append(each)

    def changing(change: Callable[[float], float], *kinds: str) -> SweepPoint:
        return {each.path: change(each.si) for kind in kinds for each in alike[kind]}

    def tenth_left(share: float) -> float:
        return 1 - (1 - share) / 10

    yield _Candidate(
        "failure_rate",
        "Crashing a tenth as often",
        "ground",
        changing(
            lambda rate: rate / 10,
            "uas.failure_rate",
            "areas.track.loss_rate",
            "areas.birds.crash_share",
        ),
    )
    yield _Candidate(
        "fewer_birds",
        "Flying when half as many birds are aloft",
        "ground",
        changing(lambda density: density / 2, "areas.birds.density"),
    )
    yield _Candidate(
        "steep_descent",
        "Ending a failed flight at 45°, rather than gliding on,",
        "ground",
        changing(lambda angle: max(angle, STEEP_RAD), "uas.glide_angle"),
    )
    yield _Candidate(
        "fewer_people",
        "Flying over half as many people and buildings",
        "ground",
        changing(
            lambda density: density / 2, "areas.pedestrians.density", "areas.structures.density"
        ),
    )
    yield _Candidate(
        "avoidance",
        "Avoiding nine in ten of the collisions that now remain",
        "midair",
        changing(tenth_left, "uas.avoidance"),
    )
    yield _Candidate(
        "quieter_airspace",
        "Flying in airspace with half the traffic",
        "midair",
        changing(lambda density: density / 2, "transient_aircraft.density"),
    )
    yield _Candidate(
        "fleet_avoidance",
        "Preventing nine in ten of the collisions within the fleet",
        "ground",
        changing(tenth_left, "uas.fleet_avoidance"),
    )
    yield _Candidate(
        "lost_link",
        "A lost-link procedure that fails a tenth as often",
        "ground",
        changing(tenth_left, "areas.lost_link.reliability"),
    )
    yield _Candidate(
        "sites",
        "Passing the named sites 100 m further off",
        "ground",
        changing(lambda offset: offset + 100, "areas.track.sites.offset"),
    )
    yield from _quiet_hours(document, inputs, areas)


def _quiet_hours(
    document: Document, inputs: Inputs, outcomes: Sequence[AreaOutcome]
) -> Iterator[_Candidate]:
    point, windows = dict[Path, float](), dict[tuple[float, str], str]()
    for area, outcome in zip(document.areas, outcomes, strict=True):
        record, paths = area.traffic_record, list(measured_models(document, area))
        if (
            record
            and record.quietest
            and paths
            and (ratio := record.quietest.density_per_km2 / record.density_per_km2) < 1
        ):
            point |= {path: inputs[path].si * ratio for path in paths}
            start, end = record.quietest.hours
            deaths = outcome.fatalities_by_cause.aircraft * outcome.flight_hours
            windows[deaths, area.name] = f"{start:02}:00 to {end:02}:00 ({record.query.timezone})"
    if windows:
        worst = max(windows)
        action = f"Flying from {windows[worst]}"
        if len(set(windows.values())) > 1:
            action = (
                f"Flying each area in its quietest hours, such as “{worst[1]}” from "
                f"{windows[worst]},"
            )
        yield _Candidate(QUIET_HOURS, action, "midair", point)


def _without_the_worst(
    document: Document, total: Outcome, areas: Sequence[AreaOutcome]
) -> Iterator[Change]:
    if len(areas) < 2 or not total.per_flight_hour.fatalities:
        return

    def without(left_out: AreaOutcome) -> float:
        deaths = max(total.expected.fatalities - left_out.expected.fatalities, 0)
        return deaths / (total.flight_hours - left_out.flight_hours)

    worst = min(areas, key=without)
    yield Change(
        code="leave_out",
        action=f"Leaving out “{worst.name}”",
        hazard="all",
        hazard_ratio=without(worst) / total.per_flight_hour.fatalities,
        fatalities=without(worst),
        meets_target=meets(without(worst), document.target_fatality_rate),
    )
