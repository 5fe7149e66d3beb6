"""Functions that release 0.1.0 offered and nothing here still calls. aliases.py leads to them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.document.specs import Path
from riskcalc.engine import inputs
from riskcalc.engine.operation import MemberRisk
from riskcalc.results.area_run import AreaRun
from riskcalc.results.collision_limits import about_collision_limits
from riskcalc.results.faa.warnings import about_shielding
from riskcalc.results.findings import Finding
from riskcalc.results.impact import about_impact
from riskcalc.results.lost_link import about_lost_link
from riskcalc.results.methods import member_fields
from riskcalc.results.scattered import about_scattered
from riskcalc.results.schema import AreaOutcome
from riskcalc.results.sora.warnings import about_sora
from riskcalc.results.sweeps import Input, SweepPoint, run_sweep
from riskcalc.results.track import about_track


def further_outcomes(
    document: Document, area: Area, si: inputs.Area, index: int, risk: MemberRisk
) -> dict[str, Any]:
    run = AreaRun(document, area, si)
    run.risks = [risk] * len(area.fleet)
    return member_fields(run, index)


def about_further_models(area: Area, outcome: AreaOutcome) -> Iterator[Finding]:
    document: Any = None  # none of these reads it
    for about in (
        about_impact,
        about_scattered,
        about_track,
        about_lost_link,
        about_collision_limits,
    ):
        yield from about(document, area, outcome)


def about_frameworks(document: Document, area: Area, outcome: AreaOutcome) -> Iterator[Finding]:
    yield from about_shielding(document, area, outcome)
    yield from about_sora(document, area, outcome)


def run_trials(
    document: Document, inputs: Mapping[Path, Input], trials: Sequence[SweepPoint]
) -> tuple[Any, Any]:
    return run_sweep(document, inputs, trials)
