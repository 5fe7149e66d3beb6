"""The verdict, the range and the requirements, on the planned example."""

import pytest

from riskcalc.display.flight.judgement import scales
from riskcalc.display.text import result_as_text
from riskcalc.exports import FORMATS, Subject
from riskcalc.results import assess
from tests.support.documents import document
from tests.support.flights import example
from tests.support.pdfs import pages_of

JUDGED = assess(example()).judgement
LIMIT, SHARE = JUDGED.max_failure_rate, JUDGED.min_avoidance


def result_with(failure_rate, avoidance):
    return assess(example({"uas.0.failure_rate": failure_rate, "uas.0.avoidance": avoidance}))


def test_the_headline_is_the_best_estimate_and_not_the_top_of_the_range():
    result = assess(example())
    causes, spread = result.total.fatalities_by_cause, result.uncertainty.fatalities
    assert JUDGED.ground.estimate == pytest.approx(causes.pedestrians + causes.buildings)
    assert JUDGED.air.estimate == result.total.per_flight_hour.transient_collisions
    assert 2 * spread.low < result.total.per_flight_hour.fatalities < spread.high / 2
    assert spread.median == pytest.approx(result.total.per_flight_hour.fatalities, rel=0.4)


def test_the_collisions_are_the_gas_model_in_the_measured_traffic():
    planned = example()
    uas, air, by_hand = planned.uas[0], planned.areas[0].flight.air, {}
    for key, per_km2 in air.estimate.by_class.items():
        frontal_m2 = getattr(planned.conditions, key).frontal_area.si
        speed_m_s = (uas.mean_speed.si**2 + air.estimate.speeds_m_s[key] ** 2) ** 0.5
        swept_m3 = (uas.frontal_area.si**0.5 + frontal_m2**0.5) ** 2 * speed_m_s * 3600
        by_hand[key] = per_km2 / 1e6 / 120 / 0.5 * swept_m3
    killed = {"helicopter": 3, "general_aviation": 1.8, "regional": 13.5, "commercial": 40.5}
    assert JUDGED.air.estimate == pytest.approx(sum(by_hand.values()))
    deaths = sum(rate * killed[key] for key, rate in by_hand.items())
    assert assess(planned).total.fatalities_by_cause.aircraft == pytest.approx(deaths)


def test_each_requirement_just_meets_its_target():
    best = (
        result_with(LIMIT.estimate, 0).judgement.ground,
        result_with(1e-3, SHARE.estimate).judgement.air,
    )
    assert [each.estimate for each in best] == pytest.approx([1e-6, 1e-7])
    top = (  # one at a time: avoiding collisions spares the ground their wreckage too
        result_with(LIMIT.whole_range, 0).judgement.ground,
        result_with(1e-3, SHARE.whole_range).judgement.air,
    )
    assert [each.high for each in top] == pytest.approx([1e-6, 1e-7], rel=0.005)


@pytest.mark.parametrize(
    ("failure_rate", "avoidance", "verdict", "meets_target", "steps"),
    [
        (LIMIT.whole_range, SHARE.whole_range, "met", True, 0),
        (LIMIT.whole_range * 1.1, SHARE.whole_range, "not_shown", None, 1),
        (LIMIT.estimate, SHARE.estimate, "not_shown", None, 2),
        (LIMIT.estimate * 1.1, SHARE.whole_range, "missed", False, 1),
        (LIMIT.whole_range, SHARE.estimate * 0.99, "missed", False, 1),
        (0, 1, "not_shown", None, 1),  # leaving the hazards out meets nothing
    ],
)
def test_the_verdict(failure_rate, avoidance, verdict, meets_target, steps):
    result = result_with(failure_rate, avoidance)
    assert (result.verdict, result.total.meets_target) == (verdict, meets_target)
    assert len(result.judgement.next_steps) == steps


@pytest.mark.parametrize(
    ("failure_rate", "words"),
    [
        (LIMIT.whole_range, "Under the target of 10⁻⁶. Range"),
        (LIMIT.estimate * 0.9, "Under the target of 10⁻⁶, but the top of its range is not."),
        (LIMIT.estimate * 1.02, "Just over the target of 10⁻⁶."),
        (LIMIT.estimate * 30, "30 times the target of 10⁻⁶."),
    ],
)
def test_a_scale_says_why_it_has_its_verdict(failure_rate, words):
    ground, _ = scales(result_with(failure_rate, SHARE.whole_range).judgement)
    assert ground.detail.startswith(words)


def test_what_is_offered_is_what_claiming_it_gives():
    for offer in JUDGED.offers:
        judged = assess(example({f"uas.0.{offer.input}": offer.value})).judgement
        part = judged.ground if offer.input == "failure_rate" else judged.air
        assert (part.estimate, part.high) == pytest.approx((offer.estimate, offer.high))


def test_giving_a_value_takes_it_off_the_assumptions_and_narrows_the_range():
    before, after = assess(example()), assess(example({"conditions.people_per_resident": 1.001}))
    assert before.assumptions[0].path == "conditions.people_per_resident"
    assert before.assumptions[0].swing == pytest.approx(9, rel=0.05)
    assert [a.path for a in after.assumptions][:3] == [a.path for a in before.assumptions][1:4]
    assert after.judgement.ground.high < 0.8 * before.judgement.ground.high


def test_the_thesis_form_has_no_such_verdict():
    result = assess(document())
    assert (result.verdict, result.judgement, result.assumptions) == (None, None, ())


def test_the_pdf_and_the_terminal_say_the_same():
    planned, result = example(), assess(example())
    first, *rest = pages_of(FORMATS["pdf"].write(Subject(planned, result)))
    text = " ".join(result_as_text(planned, result).split())
    for words in ("misses both targets", "Deaths on the ground"):
        assert words in first
        assert words in text
    for words in (
        "Highest failure rate",
        "People there for each resident",
        "On the ground, along",
        "adsb.lol",
    ):
        assert words in " ".join(rest)
        assert words in text
    assert "People in one crash" in " ".join(rest)
