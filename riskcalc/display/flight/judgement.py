"""An operation with planned flights against its two targets: in words, on scales and in tables."""

from dataclasses import dataclass

from core.quantities.formatting import (
    dollars,
    figure,
    in_full,
    in_words,
    percent,
    rounded,
    scientific,
    short_figure,
)
from riskcalc.display.charts.svg import Svg
from riskcalc.display.charts.target_scale import target_scale
from riskcalc.display.summary import one_every
from riskcalc.display.tables import Table
from riskcalc.engine.limits import meets
from riskcalc.results.flight.next_steps import (
    avoidance_in_words,
    crash_free_hours,
    failure_rate_in_words,
)
from riskcalc.results.flight.schema import Against, Judgement, Offer
from riskcalc.results.schema import Result

VERDICTS = {"met": "Met", "missed": "Missed", "not_shown": "Not shown"}
_WHERE = ("on the ground", "in the air")


@dataclass(frozen=True)
class Scale:
    title: str
    verdict: str
    verdict_label: str
    figure: str
    unit: str
    detail: str
    svg: Svg


def sentence(judged: Judgement) -> str:
    rates = dict(zip(_WHERE, (judged.ground, judged.air), strict=True))
    for verdict, words in (("missed", "misses"), ("not_shown", "is not yet shown to meet")):
        if found := [where for where, rate in rates.items() if rate.verdict == verdict]:
            both = "both targets" if verdict == "missed" else "either target"
            which = both if len(found) == 2 else f"the target {found[0]}"
            is_rough = all(rates[where].is_rough for where in found)
            return f"This operation {words} {which}{', on a rough estimate' if is_rough else ''}"
    return "This operation meets both targets, across the whole range"


def in_brief(judged: Judgement) -> str:
    ground, air = (_estimate_and_range(each) for each in (judged.ground, judged.air))
    return f"Per flight hour: {ground} deaths on the ground, and {air} collisions in the air."


def scales(judged: Judgement) -> list[Scale]:
    return [
        _scale("Deaths on the ground", judged.ground),
        _scale("Collisions with crewed aircraft", judged.air),
    ]


def requirement_tables(result: Result) -> list[Table]:
    if not (judged := result.judgement):
        return []
    rates, shares = (
        tuple(dict(each).values()) for each in (judged.max_failure_rate, judged.min_avoidance)
    )
    required = [
        ("Highest failure rate, per hour", *map(_failure_rate, rates)),
        ("Crash-free hours that show it", *(crash_free_hours(r) if r else "" for r in rates)),
        (
            "Collisions that must be avoided",
            *(avoidance_in_words(s) if s else "none" for s in shares),
        ),
    ]
    return [
        Table(
            "What must be shown",
            ("", "For the best estimate", "For the whole range"),
            required,
            "A target counts as met only if the top of the range meets it. The range runs from 5% "
            "to 95%, and the hours give 95% confidence.",
        ),
        Table(
            "What evidence would give",
            ("", "Best estimate", "Top of the range", "Within target"),
            [_offer_row(offer, judged) for offer in judged.offers],
            "Deaths on the ground for a failure rate, and collisions for an avoidance, per flight "
            "hour. The avoidances are SORA's risk ratios of 0.66, 0.33 and 0.1.",
        ),
    ]


def totals_table(result: Result) -> Table:
    total, hours = result.total, result.total.flight_hours
    rates, causes = total.per_flight_hour, total.fatalities_by_cause
    events = {
        "Collisions with crewed aircraft": rates.transient_collisions,
        "Collisions within the fleet": rates.fleet_collisions or None,
        "Strikes on people outdoors": rates.pedestrian_strikes,
        "Strikes on roofs over people": rates.building_strikes,
        "Deaths in other aircraft": causes.aircraft,
        "Deaths outdoors": causes.pedestrians,
        "Deaths indoors": causes.buildings,
        "All deaths": rates.fatalities,
    }
    rows = [
        (label, figure(rate, 2), figure(rate * hours, 2), one_every(rate))
        for label, rate in events.items()
        if rate is not None
    ]
    costs = (
        dollars(rounded(each.insurance_cost, 2)).removesuffix(".00")
        for each in (rates, total.expected)
    )
    note = ""
    if ends := result.uncertainty and result.uncertainty.fatalities:
        note = f"All deaths range from {figure(ends.low, 2)} to {figure(ends.high, 2)} an hour."
    return Table(
        "Best estimates",
        ("", "Per flight hour", f"Over {figure(hours)} h", "One every"),
        [*rows, ("Expected liability", *costs, "")],
        note,
    )


def _estimate_and_range(rate: Against) -> str:
    return f"{figure(rate.estimate, 2)} ({_ends(rate)})"


def _scale(title: str, rate: Against) -> Scale:
    unit = "per flight hour"
    if 0 < rate.estimate < 0.5:
        unit += f": 1 in {in_words(1 / rate.estimate)}"
    why = _beside_target(rate)
    if rate.is_rough:
        why = f"A rough estimate, {why[0].lower()}{why[1:]}"
    return Scale(
        title=title,
        verdict=rate.verdict,
        verdict_label=VERDICTS[rate.verdict],
        figure=figure(rate.estimate, 2),
        unit=unit,
        detail=f"{why} Range {_ends(rate)}.",
        svg=target_scale(rate),
    )


def _beside_target(rate: Against) -> str:
    """Why it has its verdict."""
    target, times = f"the target of {short_figure(rate.target)}", rate.estimate / rate.target
    if rate.verdict == "missed":
        return f"Just over {target}." if times < 1.1 else f"{figure(times, 2)} times {target}."
    if rate.verdict == "met":
        return f"Under {target}."
    if meets(rate.high, rate.target):
        return f"Under {target}, but on doubtful inputs."
    return f"Under {target}, but the top of its range is not."


def _ends(rate: Against) -> str:
    """Both in the same notation."""
    if rate.low >= 1e-3 or not rate.low:
        return f"{figure(rate.low, 2)} to {figure(rate.high, 2)}"
    return f"{scientific(rate.low, 2)} to {scientific(rate.high, 2)}"


def _failure_rate(limit: float | None) -> str:
    return failure_rate_in_words(limit) if limit else "none can"


def _offer_row(offer: Offer, judged: Judgement) -> tuple[str, ...]:
    label, target = f"Avoiding {percent(offer.value)} of collisions", judged.air.target
    if offer.input == "failure_rate":
        hours = crash_free_hours(offer.value)
        label = f"Failure rate {in_full(offer.value)}, shown by {hours} crash-free hours"
        target = judged.ground.target
    within = "Yes" if meets(offer.high, target) else "Estimate only"
    figures = figure(offer.estimate, 2), figure(offer.high, 2)
    return label, *figures, within if meets(offer.estimate, target) else "No"
