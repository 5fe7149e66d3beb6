"""Ranges, the Monte Carlo against closed forms, the tornado chart and the advice."""

import math
from statistics import NormalDist

import pytest

from riskcalc.display.decision import advice
from riskcalc.document import DocumentError, parse_document
from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import values_of
from riskcalc.results import assess
from tests.support.documents import document

# The fatalities are then the failure rate × a building's deaths × a constant.
BUILDINGS_ONLY = {
    "transient_aircraft": [],
    "areas.0.fleet.0.count": 1,
    "areas.0.pedestrians.density": "0 /km2",
}
Z_95 = 1.644854


def within(value, factor):
    return {"value": value, "low": value / factor, "high": value * factor}


def assessed(changes):
    return assess(document("border-patrol", changes))


def test_a_product_of_log_normals_is_log_normal():
    ranges = {
        "uas.0.failure_rate": within(1e-4, 4),
        "areas.0.structures.fatality_rate": within(0.4, 2),
    }
    result = assessed(BUILDINGS_ONLY | ranges)
    median, sigma = (
        result.total.per_flight_hour.fatalities,
        math.hypot(math.log(4), math.log(2)) / Z_95,
    )
    found = result.uncertainty
    assert found.samples == 100_000
    assert list(vars(found.fatalities).values()) == pytest.approx(
        [median * math.exp(z * sigma) for z in (-Z_95, 0, Z_95)], rel=0.02
    )
    chance = NormalDist().cdf(math.log(1e-7 / median) / sigma)
    assert found.chance_of_meeting_target == pytest.approx(chance, abs=0.005)


def test_a_clean_logbook_is_exponential():
    log = {"uas.0.failure_rate": 1e-4, "uas.0.logbook_hours": 10_000, "uas.0.logbook_crashes": 0}
    result = assessed(BUILDINGS_ONLY | log)
    mean = result.total.per_flight_hour.fatalities
    assert result.uncertainty.fatalities.high == pytest.approx(mean * math.log(20), rel=0.02)
    chance = 1 - math.exp(-1e-7 / mean)
    assert result.uncertainty.chance_of_meeting_target == pytest.approx(chance, abs=0.005)


def test_a_range_survives_the_file_and_the_form_and_gives_the_same_figures():
    ranged = document(
        changes={
            "uas.0.wingspan": {"value": "3 m", "low": "250 cm", "high": "4 m"},
            "uas.0.avoidance": {"value": 0, "low": 0, "high": 0.5},
        }
    )
    assert ranged.as_json()["uas"][0]["wingspan"] == {"value": "3 m", "low": "2.5 m", "high": "4 m"}
    for again in (parse_document(ranged.as_json()), calculate(values_of(ranged)).document):
        assert assess(again) == assess(ranged)


def test_bands_whose_ranges_nearly_meet_stay_finite():
    changes = {
        "areas.0.min_altitude": {"value": "100 m", "low": "0 m", "high": "190 m"},
        "areas.0.max_altitude": {"value": "300 m", "low": "200 m", "high": "400 m"},
    }
    spread = assessed(changes).uncertainty.fatalities
    assert 0 < spread.low < spread.median < spread.high


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"value": 1e-3, "low": 1e-2, "high": 1e-1}, "within its range"),
        ({"value": 1e-3, "low": 1e-4}, "high end"),
        ({"value": 1e-3, "low": -1, "high": 1}, "low end"),
        ({"value": 1e-3, "min": 0, "max": 1}, "“low” and “high”"),
        ({"low": 0, "high": 1}, "needed"),
    ],
)
def test_a_bad_range_is_named(given, cause):
    with pytest.raises(DocumentError, match=f"uas.0.failure_rate.*{cause}"):
        document(changes={"uas.0.failure_rate": given})


def test_the_tornado_takes_a_range_or_else_half_and_double():
    result = assessed(BUILDINGS_ONLY | {"uas.0.failure_rate": within(1e-4, 10)})
    base = result.total.per_flight_hour.fatalities
    bars = {s.label: (s.at_low / base, s.at_high / base) for s in result.sensitivity}
    assert next(iter(bars.items())) == ("UAS: failure rate", pytest.approx((0.1, 10)))
    assert bars["Building density"] == pytest.approx((0.5, 2))


def test_each_piece_of_advice_is_what_making_the_change_gives():
    made = {
        "failure_rate": {"uas.0.failure_rate": 1e-4},
        "steep_descent": {"uas.0.glide_angle": "45 deg"},
        "fewer_people": {
            "areas.0.pedestrians.density": "207.5 /mi2",
            "areas.0.structures.density": "635 /mi2",
        },
    }
    result = assess(document("seattle-traffic"))
    assert {change.code: change.fatalities for change in result.changes} == pytest.approx(
        {
            code: assess(document("seattle-traffic", changes)).total.per_flight_hour.fatalities
            for code, changes in made.items()
        }
    )
    assert advice(result)[1].startswith("Crashing a tenth as often cuts ground risk 9.9-fold")


def test_the_impact_model_takes_a_range_on_the_wingspan():
    wingspan = {"value": "1.5 m", "low": "1 m", "high": "2 m"}
    result = assess(document("campus-firebird", {"uas.0.wingspan": wingspan}))
    found = result.uncertainty.impact_fatalities
    assert found.low < found.high
