"""The outcomes and warnings of sites beside a track."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.engine.track import off_track_area_m2
from riskcalc.results.area_run import AreaRun
from riskcalc.results.findings import Finding, if_zero
from riskcalc.results.frozen import Frozen
from riskcalc.results.scattered import StrikeOutcome

if TYPE_CHECKING:
    from riskcalc.results.schema import AreaOutcome


class SiteOutcome(StrikeOutcome):
    strike_per_pass_on_track: float
    strike_per_pass_off_track: float


class TrackingLossOutcome(Frozen):
    """The part of the strikes on the area's buildings that follows a loss of tracking."""

    building_strikes: float
    max_building_density_per_km2: float | None  # that keeps those strikes within the target


def site_outcomes(run: AreaRun, index: int) -> list[SiteOutcome]:
    if not run.area.track:
        return []
    return [
        SiteOutcome(
            name=site.name,
            strikes=float(risk.per_hour),
            fatalities=float(risk.per_hour) * site.fatality_rate,
            strike_per_pass_on_track=float(risk.on_track),
            strike_per_pass_off_track=float(risk.off_track),
        )
        for site, risk in zip(run.area.track.sites, run.risks[index].sites, strict=True)
    ]


def tracking_loss_outcome(run: AreaRun, index: int) -> TrackingLossOutcome | None:
    si, target = run.si, run.document.target_fatality_rate
    if not si.track:
        return None
    area_m2 = off_track_area_m2(si.fleet[index].uas, si.buildings)
    m2_per_hour = float(si.track.losses_per_hour * area_m2)
    return TrackingLossOutcome(
        building_strikes=m2_per_hour * float(si.buildings.density_per_m2),
        max_building_density_per_km2=target / m2_per_hour * 1e6 if m2_per_hour else None,
    )


def about_track(document: Document, area: Area, outcome: "AreaOutcome") -> Iterator[Finding]:
    if not (track := area.track):
        return
    yield from if_zero("track.loss_rate", track.loss_rate, "The track is taken never to be lost")
    for index, site in enumerate(track.sites):
        field = f"track.sites.{index}.fatality_rate"
        yield from if_zero(field, site.fatality_rate, f"Strikes on “{site.name}” kill nobody")
