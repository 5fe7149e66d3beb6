"""Expected values are those printed by Zhang et al. (2018)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from riskcalc.document.presets import UAS_PRESETS
from riskcalc.engine.impact import fatality_probability
from riskcalc.results import assess
from tests.support.documents import document, raw_document

# Tables 6 to 9: energy, casualty area, and for each zone its P_f, P and 1 / P.
TABLES = {
    "Firebird": (
        1411.2,
        11.83,
        [
            (0.19, 5.82e-8, 1.72e7),
            (0.17, 5.82e-7, 1.72e6),
            (0.11, 1.50e-7, 6.67e6),
            (0.26, 3.45e-7, 2.90e6),
            (0.18, 1.39e-7, 7.18e6),
            (0.37, 1.23e-7, 8.14e6),
        ],
    ),
    "X8": (
        4939.2,
        26.18,
        [
            (0.15, 3.26e-8, 3.07e7),
            (0.13, 3.32e-7, 3.01e6),
            (0.08, 9.07e-8, 1.10e7),
            (0.22, 1.82e-7, 5.50e6),
            (0.14, 7.89e-8, 1.27e7),
            (0.35, 5.95e-8, 1.68e7),
        ],
    ),
    "Typhoon H": (
        2508.9,
        2.63,
        [
            (0.17, 2.87e-7, 3.48e6),
            (0.15, 2.90e-6, 3.45e5),
            (0.10, 7.67e-7, 1.30e6),
            (0.24, 1.66e-6, 6.03e5),
            (0.16, 6.92e-7, 1.45e6),
            (0.36, 5.69e-7, 1.76e6),
        ],
    ),
    "Zenith ATX8": (
        13278.4,
        3.53,
        [
            (0.13, 2.91e-7, 3.44e6),
            (0.11, 3.01e-6, 3.32e5),
            (0.07, 8.63e-7, 1.16e6),
            (0.19, 1.55e-6, 6.47e5),
            (0.12, 7.12e-7, 1.40e6),
            (0.33, 4.69e-7, 2.13e6),
        ],
    ),
}
SHELTERING = (13.577, 14.903, 21.428, 10.501, 14.413, 7.741)  # Table 5


@pytest.mark.parametrize("zone", range(6))
@pytest.mark.parametrize("name", TABLES)
def test_the_presets_give_the_papers_tables_with_its_alpha(name, zone):
    energy_j, area_m2, rows = TABLES[name]
    preset = next(preset for preset in UAS_PRESETS if preset.name == name)
    changes = {f"uas.0.{field}": value for field, value in preset.values.items() if field != "name"}
    changes[f"areas.{zone}.impact.alpha"] = f"{energy_j} J"
    impact = assess(document("campus-atx8", changes)).areas[zone].fleet[0].impact
    probability, rate, hours = rows[zone]
    assert impact.energy_j == pytest.approx(energy_j, abs=0.06)
    assert impact.casualty_area_m2 == pytest.approx(area_m2, abs=0.006)
    assert impact.sheltering == pytest.approx(SHELTERING[zone], abs=0.002)
    assert impact.fatality_probability == pytest.approx(probability, abs=0.0051)
    assert impact.max_failure_rate == pytest.approx(rate, rel=0.01)
    assert impact.min_hours_between_failures == pytest.approx(hours, rel=0.01)


def test_it_is_never_added_to_the_main_model():
    without = {f"areas.{zone}.impact": None for zone in range(6)}
    people = {"areas.0.pedestrians": {"density": "100 /km2", "fatality_rate": 1}}
    both, alone = (assess(document("campus-atx8", people | more)) for more in ({}, without))
    assert both.total == alone.total
    assert both.areas[0].fleet[0].impact.fatalities > 0


def test_alpha_is_100_kj_unless_given():
    block = raw_document("campus-atx8")["areas"][0]["impact"]
    del block["alpha"]
    assert document("campus-atx8", {"areas.0.impact": block}).areas[0].impact.alpha.si == 1e5


def test_the_highest_failure_rate_meets_the_target_exactly():
    rate = assess(document("campus-atx8")).areas[0].fleet[0].impact.max_failure_rate
    again = assess(document("campus-atx8", {"uas.0.failure_rate": rate}))
    assert again.areas[0].fleet[0].impact.fatalities == pytest.approx(1e-8)


def test_the_ends_of_the_curve():
    assert fatality_probability(np.array([1, 34, 35, 1e9]), 0, 1e5).tolist() == [0, 0, 1, 1]
    # Alpha is defined as the energy that kills half at a sheltering of 6.
    assert fatality_probability(1e5, 6, 1e5) == pytest.approx(0.5, abs=1e-3)


@given(st.floats(1, 1e8), st.floats(0, 40), st.floats(100, 1e9))
def test_more_energy_or_less_shelter_never_kills_fewer(energy_j, sheltering, alpha_j):
    chance = fatality_probability(energy_j, sheltering, alpha_j)
    assert (
        0 <= chance <= fatality_probability(2 * energy_j, sheltering, alpha_j) + 1e-12 <= 1 + 1e-9
    )
    assert chance <= fatality_probability(energy_j, sheltering / 2, alpha_j) + 1e-12
