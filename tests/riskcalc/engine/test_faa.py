"""ASSURE A45's tables."""

from itertools import product

import pytest

from riskcalc.engine.faa import chain, matrix, shielding, survey
from riskcalc.engine.faa.activity import activity_score

# At night and then by day; each outside the growing season and then in it.
TABLE_9 = {
    ("B", "congested"): (1.781538, 1.781538, 1.973846, 1.973846),
    ("B", "open"): (1.82, 1.82, 2.050769, 2.050769),
    ("C", "congested"): (1.723846, 1.723846, 2.083077, 2.140769),
    ("C", "open"): (1.704615, 1.704615, 2.102308, 2.217692),
    ("D", "congested"): (1.762308, 1.762308, 2.179231, 2.236923),
    ("D", "open"): (1.743077, 1.743077, 2.294615, 2.602308),
    ("E", "congested"): (1.781538, 1.781538, 2.198462, 2.256154),
    ("E", "open"): (1.82, 1.82, 2.448462, 2.775385),
    ("G", "congested"): (1.723846, 1.723846, 2.140769, 2.198462),
    ("G", "open"): (1.781538, 1.781538, 2.41, 2.788462),
}
# Tables 12, 13 and 18: the factor, the hours between collisions, and the ratios needed for E and D.
LEVELS = {
    "SL1": (0.1366209, 14_969_025, 0.014969025, 1.0),
    "SL2": (0.3070232, 6_660_999, 0.006660999, 0.67),
    "SL3": (0.5003421, 4_087_366, 0.004087366, 0.41),
    "NS": (1, 2_045_081, 0.002045081, 0.2),
}


@pytest.mark.parametrize("place", TABLE_9)
def test_table_9(place):
    times = list(product(("night", "day"), ("non_growing", "growing")))
    scores = [activity_score({*place, *time, "vmc"}) for time in times]
    assert scores == pytest.approx(TABLE_9[place], abs=1e-6)
    assert {activity_score({*place, *time, "imc"}) for time in times} == {0}


@pytest.mark.parametrize("level", LEVELS)
def test_tables_12_13_and_18(level):
    factor, hours, for_e, for_d = LEVELS[level]
    modes = [chain.Mode(1, shielding.expert_factor(level), (1, 1, 1))]
    assert modes[0].shielding_factor == pytest.approx(factor, rel=2e-6)
    assert 1 / chain.mitigated(chain.background(), modes)[-1] == pytest.approx(hours, rel=2e-6)
    needed = [chain.required_risk_ratio(chain.background(), modes, goal) for goal in (1e-9, 1e-7)]
    assert needed == [pytest.approx(for_e, rel=2e-6), pytest.approx(for_d, abs=0.005)]


def test_a_mix_of_one_operation_gives_its_row_of_table_12():
    assert shielding.expert_factor("SL2", {"spraying": 7, "news": 0}) == pytest.approx(0.657143)


@pytest.mark.parametrize(
    ("feet", "level"), [(50, "SL1"), (50.1, "SL2"), (100, "SL2"), (200, "SL3"), (200.1, "NS")]
)
def test_the_levels_end_at_their_distances(feet, level):
    assert shielding.level(feet * 0.3048) == level


def test_an_encounter_loses_well_clear_as_often_as_the_report_says():
    assert chain.background().violations / chain.background().encounters == pytest.approx(
        0.0137, abs=5e-5
    )


def test_a_moving_intruder_sweeps_far_more_than_the_background_allows_for():
    moving = chain.from_traffic([chain.Intruder(1.084794e-3 / 1609.344**2, 61.733)], 0, 120)
    # 120 kt for an hour is 138.1 mi, in a strip 0.7576 mi wide, against 0.45076 mi².
    assert moving.violations / chain.background().violations == pytest.approx(232.1, rel=1e-3)


def test_failure_modes_mix_in_by_time():
    modes = [chain.Mode(0.9, 0.2, (0.5, 0.5, 1)), chain.Mode(0.1, 1, (1, 1, 1))]
    exposure = chain.Exposure(10, 1)
    assert chain.mitigated(exposure, modes) == pytest.approx((0.55, 0.0325, 0.145e-3))
    assert chain.required_risk_ratio(exposure, modes, 0.109e-3) == pytest.approx(0.05)
    assert chain.required_risk_ratio(exposure, modes, 0.09e-3) is None


def test_the_survey_contradicts_the_experts_for_crop_sprayers_at_power_lines():
    assert survey.contradicting("SL1", "power_lines")["agricultural"] == pytest.approx(
        0.81, abs=0.005
    )
    assert "air_ambulance" not in survey.contradicting("SL1", "power_lines")
    # Here the survey is sure of more shielding, which is nothing to warn of.
    assert survey.contradicting("SL3", "wind_turbines") == {}
    assert survey.survey_factor("SL2", "inspection", "trees", "beside") == pytest.approx(
        0.75, abs=1e-3
    )


@pytest.mark.parametrize(
    ("rate", "letters"), [(1e-3, "AB"), (1e-5, "BC"), (1e-7, "CD"), (1e-9, "DE")]
)
def test_a_likelihood_starts_at_its_bound(rate, letters):
    assert matrix.likelihood(rate) + matrix.likelihood(rate * 0.999) == letters


@pytest.mark.parametrize(
    ("name", "split", "medium", "high"),
    [
        ("general_aviation", "1D", "4A 4B 3B 3C 2C 2D 1E", "3A 2A 1A 2B 1B 1C"),
        ("ato", "1E", "4A 4B 4C 3C 3D 2D 2E", "3A 2A 1A 3B 2B 1B 2C 1C 1D"),
    ],
)
def test_figure_4(name, split, medium, high):
    for severity, letter, is_single in product(range(1, 6), "ABCDE", (False, True)):
        levels = dict.fromkeys(medium.split(), "medium") | dict.fromkeys(high.split(), "high")
        levels[split] = "high" if is_single else "medium"
        expected = levels.get(f"{severity}{letter}", "low")
        assert matrix.risk_level(name, severity, letter, is_single) == expected
