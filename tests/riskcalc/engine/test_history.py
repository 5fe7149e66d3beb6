"""Against Tables 3.1 to 3.3 of Waggoner (2010)."""

from statistics import fmean

import pytest

from riskcalc.engine import history


def test_table_3_1_avoidance():
    years = history.years_1969_to_1978()
    individual = [0.04, -0.11, -0.04, 0.08, 0.17, 0.08, 0.16, 0.18, 0.17, 0.20]
    net = [0.07, -0.22, -0.08, 0.14, 0.31, 0.16, 0.29, 0.32, 0.31, 0.36]
    assert [year.individual_avoidance for year in years] == pytest.approx(individual, abs=0.01)
    assert [year.net_avoidance for year in years] == pytest.approx(net, abs=0.01)


def test_table_3_2():
    years = history.years_1995_to_2005()
    predicted = [49.7, 53.5, 56.1, 56.1, 76.1, 73.0, 55.6, 56.1, 57.8, 53.0, 46.0]
    assert [year.predicted for year in years] == pytest.approx(predicted, rel=0.01)
    mean = history.mean_year(years)
    assert (mean.individual_avoidance, mean.net_avoidance) == pytest.approx((0.36, 0.59), abs=0.005)


def test_table_3_3():
    years = history.years_1995_to_2005()
    predicted = [24.8, 26.7, 28.0, 28.0, 38.0, 36.5, 27.8, 28.0, 28.9, 26.5, 23.0]
    assert [year.predicted_with(0.5) for year in years] == pytest.approx(predicted, rel=0.01)
    assert fmean(year.error_with(0.5) for year in years) == pytest.approx(7.5, abs=0.15)
