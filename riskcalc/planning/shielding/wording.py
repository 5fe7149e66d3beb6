"""A study in words, tables and charts, for the dialog and the terminal alike."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.quantities.formatting import duration, figure
from riskcalc.display.charts.shielding import Point, shielding_chart
from riskcalc.display.charts.svg import Svg
from riskcalc.display.tables import Table
from riskcalc.document.faa.factor_record import FactorRecord
from riskcalc.engine.faa.answers import BAND_MIDDLES_FT, Fit
from riskcalc.planning.shielding.survey import Curve, Survey
from riskcalc.planning.shielding.tracks import LOW_FT, REACH_FT, TrackStudy

_MADE_UP = "These answers are made up: not for a real flight."
_SIMULATED = "This data is simulated: not for a real flight."


@dataclass(frozen=True)
class Evidence:
    table: Table
    chart: Svg
    legend: str


@dataclass(frozen=True)
class Account:
    name: str
    evidence: list[Evidence]
    factors: Sequence[FactorRecord]
    warnings: list[str]

    @property
    def factor_table(self) -> Table:
        rows: list[tuple[str, ...]] = [
            (f"{each.within_ft} ft", _share(each.estimate), _share(each.factor), each.basis)
            for each in self.factors
        ]
        columns = ("Within", "Estimate", "To apply", "Why")
        return Table("Shielding factor", columns, rows, "", is_prose=True)


def survey_accounts(survey: Survey) -> list[Account]:
    return [
        Account(
            study.name,
            [_of_curve(curve) for curve in study.curves],
            study.factors,
            [*([_MADE_UP] if survey.made_up else []), *study.warnings, *survey.notes],
        )
        for study in survey.studies
    ]


def track_account(study: TrackStudy) -> Account:
    rows: list[tuple[str, ...]] = [
        (
            f"{each.distance_ft} ft{' (coarse)' if each.is_too_coarse else ''}",
            f"{each.passes:,}",
            _share(each.share),
            _ends(each.interval),
            _share(each.even_share),
            _share(each.share_of_low_flying),
        )
        for each in study.distances
    ]
    note = (
        f"Passes below {LOW_FT} ft and within {REACH_FT:,} ft: {study.passes:,}, lasting "
        f"{duration(study.low_hours * 3600)} in all. Each row is of the flying that is no more "
        "than its distance above the obstacle. The factor is its share over the even share."
    )
    columns = ("Within", "Passes", "Share", "95% interval", "If even", "Of all low flying")
    points = [
        Point(each.distance_ft, each.share, *each.interval)
        for each in study.distances
        if each.share is not None
    ]
    even = [(0, 0), *((each.distance_ft, each.even_share) for each in study.distances)]
    evidence = Evidence(
        Table("Share of the low flying", columns, rows, note),
        shielding_chart("The share of the low flying within each distance", points, even),
        "Points: the share, with its interval. Line: if pilots ignored the obstacle.",
    )
    simulated = [_SIMULATED] if study.factors[0].simulated else []
    name = f"{study.data.dataset}, near {study.obstacles}"
    return Account(name, [evidence], study.factors, [*simulated, *study.warnings, *study.notes])


def _of_curve(curve: Curve) -> Evidence:
    rows: list[tuple[str, ...]] = [
        (
            f"{b.within_ft} ft",
            f"{b.answers:,}",
            _share(b.mean),
            _share(b.deviation),
            _ends(b.interval),
        )
        for b in curve.bands
    ]
    note = (
        "The mean is how often pilots come that near, from 0 for never to 1 for always. "
        "Responses: {C:,} cumulative, {PN:,} normalised and {PU:,} unnormalised. "
    ).format(**curve.kinds)
    line: list[tuple[float, float]] = []
    legend = "Points: the mean, with one standard deviation."
    if curve.fit:
        fit = Fit(**curve.fit)
        line = [
            (x, float(fit.at(x)))
            for x in np.linspace(BAND_MIDDLES_FT[0], BAND_MIDDLES_FT[-1], 28).tolist()
        ]
        note += (
            f"Fit, for x in ft: {_term(fit.a).removeprefix('+ ')} {_term(fit.b)} × {fit.r:.5f}^x "
            f"{_term(fit.c)} × x, within {curve.largest_residual:.2f}. Behaviour changes at "
            f"{curve.change_ft:.0f} ft, by the curve’s {curve.change_rule}."
        )
        legend += " Line: the fit. Dashes: where behaviour changes."
    else:
        note += f"There is no fit, as {curve.why_no_fit}."
    points = [
        Point(b.middle_ft, b.mean, b.mean - (b.deviation or 0), b.mean + (b.deviation or 0))
        for b in curve.bands
        if b.mean is not None
    ]
    caption = f"{curve.direction} distance".strip().capitalize()
    return Evidence(
        Table(caption, ("Within", "Answers", "Mean", "Deviation", "95% interval"), rows, note),
        shielding_chart(f"The mean answer by {caption.lower()}", points, line, curve.change_ft),
        legend,
    )


def _share(share: float | None) -> str:
    return "unknown" if share is None else figure(share, 2)


def _ends(interval: tuple[float, float]) -> str:
    return " to ".join(map(_share, interval))


def _term(number: float) -> str:
    return f"{'−' if number < 0 else '+'} {figure(abs(number), 4)}"
