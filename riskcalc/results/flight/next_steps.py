"""What would settle or change a verdict, in sentences. Each figure is rounded to its safe side."""

from collections.abc import Iterator

from core.quantities.formatting import figure, in_full, in_words, rounded_down, rounded_up
from riskcalc.engine import logbook
from riskcalc.engine.limits import meets
from riskcalc.results.flight.schema import Against, Judgement

BEST_USUAL_AVOIDANCE = 0.9  # SORA's lowest risk ratio is 0.1


def next_steps(judged: Judgement, may_understate: bool) -> Iterator[str]:
    """A rough estimate calls for data, and not for evidence against the top of its wide range."""
    ground, air = judged.ground, judged.air
    if ground.is_rough or air.is_rough:
        yield from _while_rough(ground, air)
    elif may_understate:
        yield "Deal with the warnings. While one stands, its target cannot count as met."
    if not (ground.is_rough or meets(ground.high, ground.target)):
        yield _on_the_ground(judged)
    if not (air.is_rough or meets(air.high, air.target)):
        yield _in_the_air(judged)


def failure_rate_in_words(limit: float) -> str:
    return figure(rounded_down(limit, 2), 2)


def crash_free_hours(failure_rate: float) -> str:
    """To show this rate, as it is printed, with 95% confidence."""
    return in_words(rounded_up(logbook.hours_still_needed(0, 0, rounded_down(failure_rate, 2)), 2))


def avoidance_in_words(share: float) -> str:
    """Rounded so that the share not avoided has two significant figures."""
    return f"{in_full(round(100 - 100 * rounded_down(1 - share, 2), 12))}%"


def _while_rough(ground: Against, air: Against) -> Iterator[str]:
    sides = (
        (ground, "the people", "over fewer people"),
        (air, "the traffic", "further from airfields"),
    )
    lacking = " and ".join(what for rate, what, _ in sides if rate.is_rough)
    yield f"Get data on {lacking}. A rough estimate can be 20 times out, and never meets a target."
    if safer := [where for rate, _, where in sides if rate.is_rough and rate.verdict == "missed"]:
        yield f"To lower the risk, fly {' and '.join(safer)}."


def _on_the_ground(judged: Judgement) -> str:
    if not (limit := judged.max_failure_rate.whole_range):
        return (
            "On the ground: fly over fewer people, or avoid more collisions. The falls after "
            "them, and after any bird strikes, could miss the target by themselves."
        )
    step = (
        "On the ground: fly over fewer people, or show a failure rate of at most "
        f"{failure_rate_in_words(limit)} an hour, by {crash_free_hours(limit)} logged hours "
        "without a crash."
    )
    if judged.ground.verdict == "not_shown":
        step += " Or narrow the range with figures of your own."
    return step


def _in_the_air(judged: Judgement) -> str:
    share = judged.min_avoidance.whole_range or 0
    step = (
        "In the air: fly further from airfields or in quieter hours, or show that observers or "
        f"detect-and-avoid prevent {avoidance_in_words(share)} of collisions."
    )
    if share > BEST_USUAL_AVOIDANCE:
        step += f" SORA's highest level is {BEST_USUAL_AVOIDANCE:.0%}."
    if judged.air.verdict == "not_shown":
        step += " More recorded traffic would narrow the range."
    return step
