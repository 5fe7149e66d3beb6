"""Targets, the limits that meet them, and the logbook."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskcalc.display.decision import verdict
from riskcalc.display.limits import limit_tables
from riskcalc.document import DocumentError
from riskcalc.engine import logbook
from riskcalc.results import assess
from tests.support.documents import document, raw_document


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


def member(changes):
    return assess(document("border-patrol", changes)).areas[0].fleet[0]


def with_traffic(per_km2):
    models = raw_document("border-patrol")["transient_aircraft"]
    return {
        f"transient_aircraft.{i}.density": f"{per_km2 / len(models)} /km2"
        for i in range(len(models))
    }


@settings(max_examples=60)
@given(powers(-6, -3), powers(-2, 1), powers(-8, -5), st.floats(0.001, 0.99), st.floats(0.2, 3))
def test_a_solved_limit_put_back_gives_the_target(rate, people, traffic, avoidance, factor):
    changes = {
        "uas.0.failure_rate": rate,
        "uas.0.avoidance": avoidance,
        "areas.0.pedestrians.density": f"{people} /km2",
        **with_traffic(traffic),
    }
    changes["target_fatality_rate"] = target = member(changes).per_flight_hour.fatalities * factor
    limits = member(changes).limits
    solved = [
        limits.failure_rate and {"uas.0.failure_rate": limits.failure_rate},
        limits.avoidance and {"uas.0.avoidance": limits.avoidance},
        limits.traffic_density_per_km2 and with_traffic(limits.traffic_density_per_km2),
        limits.pedestrian_density_per_km2
        and {
            "areas.0.pedestrians.density": f"{limits.pedestrian_density_per_km2} /km2",
            "areas.0.structures.density": f"{limits.structure_density_per_km2} /km2",
        },
        limits.together
        and {
            "uas.0.failure_rate": limits.together.failure_rate,
            "uas.0.avoidance": limits.together.avoidance,
        },
    ]
    assert any(solved)
    for values in filter(None, solved):
        again = member(changes | values)
        assert again.per_flight_hour.fatalities == pytest.approx(target, rel=1e-8)
        assert again.meets_target


def test_the_limit_of_a_type_holds_over_all_its_areas():
    loose = {"target_fatality_rate": 1e-5}
    limit = assess(document("mixed-fleet", loose)).uas[0].max_failure_rate
    total = assess(document("mixed-fleet", loose | {"uas.0.failure_rate": limit})).total
    assert total.per_flight_hour.fatalities == pytest.approx(1e-5)


def test_where_no_value_can_the_table_says_so():
    table = limit_tables(assess(document("seattle-traffic")))[0]
    assert set(table.rows[0][1:]) == {"none can"}
    assert "other hazards alone miss the target" in table.note


def test_a_hazard_that_is_left_out_has_no_limit():
    limits = member({"transient_aircraft": [], "target_fatality_rate": 1e-5}).limits
    assert (limits.avoidance, limits.reasons["avoidance"]) == (None, "not_counted")


@pytest.mark.parametrize(
    ("changes", "state", "words"),
    [
        ({}, "missed", "6 times the target"),  # 5.94e-7, rounded up
        ({"target_fatality_rate": 1e-5}, "met", "by a factor of 16"),  # 16.8, rounded down
        ({"target_fatality_rate": 1e-5, "transient_aircraft": []}, "doubtful", "doubtful inputs"),
        (
            {"transient_aircraft": [], "uas.0.failure_rate": 0, "areas.0.fleet.0.count": 1},
            "unknown",
            "not judged",
        ),
    ],
)
def test_the_verdict_never_flatters(changes, state, words):
    judged = verdict(assess(document("border-patrol", changes)))
    assert judged.state == state
    assert words in str(judged)


# The 95th percentile of chi-squared with 2k + 2 degrees of freedom, from the usual table.
@pytest.mark.parametrize(("crashes", "chi2"), [(0, 5.991), (1, 9.488), (4, 18.307), (49, 124.342)])
def test_the_logbook_bound(crashes, chi2):
    assert logbook.upper_bound(crashes, 500) == pytest.approx(chi2 / 1000, rel=1e-4)


def test_a_clean_logbook_is_no_rate_of_zero_and_says_what_is_still_needed():
    clean = {"uas.0.logbook_hours": 1000, "uas.0.logbook_crashes": 0}
    shown = assess(document("limits-border-patrol", clean)).uas[0].logbook
    assert shown.estimate == pytest.approx(0.6931e-3, rel=1e-4)
    assert shown.hours_still_needed == pytest.approx(2.9957 / 2.222819e-5 - 1000, rel=1e-4)


def test_a_rate_that_the_logbook_does_not_bear_out_is_warned_of():
    result = assess(document(changes={"uas.0.logbook_hours": 100, "uas.0.logbook_crashes": 3}))
    assert [doubt.path for doubt in result.warnings if doubt.understates] == ["uas.0.failure_rate"]


def test_half_a_logbook_is_refused():
    with pytest.raises(DocumentError, match="both hours and crashes"):
        document(changes={"uas.0.logbook_hours": 100})
