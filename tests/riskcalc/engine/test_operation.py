"""Properties that the model must have, whatever the inputs."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from riskcalc.engine import ground
from riskcalc.engine.inputs import Area, FleetMember, Traffic, Uas
from riskcalc.engine.operation import area_risks, fleet_mean, fleet_rates, mean_rates

between = st.floats
avoidance = between(0, 0.99)
types = st.builds(
    Uas,
    between(1, 200),
    between(0.01, 30),
    between(0.2, 40),
    between(0.2, 20),
    between(0.02, 1.5),
    between(1e-6, 1e-1),
    avoidance,
    avoidance,
)
traffic = st.builds(
    Traffic, between(1e-14, 1e-8), between(20, 250), between(5, 200), between(1, 300), avoidance
)
members = st.builds(FleetMember, types, st.integers(1, 50).map(float), between(1, 1e4))
areas = st.builds(
    Area,
    between(1e5, 1e10),
    between(50, 5000),
    st.lists(members, min_size=1, max_size=3),
    st.lists(traffic, min_size=1, max_size=3),
    st.builds(ground.pedestrians, between(1e-8, 1e-2), between(0.01, 1)),
    st.builds(
        ground.buildings, between(1e-8, 1e-3), between(20, 500), between(2, 30), between(0.01, 2)
    ),
)


def first_rates(area):
    return area_risks(area)[0].rates


def with_first_uas(area, **changes):
    first, *others = area.fleet
    return replace(area, fleet=[replace(first, uas=replace(first.uas, **changes)), *others])


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


@given(areas)
def test_one_type_follows_the_thesis_own_form_of_the_equations(area):
    """Equations 3.3 and 3.6 to 3.8 as printed, in kilometres and hours, but with N - 1."""
    member, model = area.fleet[0], area.traffic[0]
    uas, band_km = member.uas, area.band_m / 1e3
    phi_ua, phi_o = uas.frontal_area_m2 / 1e6, model.frontal_area_m2 / 1e6
    v_ua, v_o = uas.speed_m_s * 3.6, model.speed_m_s * 3.6
    phi_col = phi_ua + phi_o + 2 * math.sqrt(phi_ua * phi_o)
    rho_o = model.density_per_m2 * 1e6 / band_km
    rho_ua = (member.count - 1) / (area.size_m2 / 1e6 * band_km)

    rates = first_rates(replace(area, fleet=[member], traffic=[model]))

    unavoided = (1 - uas.avoidance) * (1 - model.avoidance)
    assert rates.transient_collisions == close(rho_o * phi_col * math.hypot(v_ua, v_o) * unavoided)
    in_fleet = 2 * rho_ua * phi_ua * math.sqrt(2) * v_ua * (1 - uas.fleet_avoidance)
    assert rates.fleet_collisions == close(in_fleet)


@given(areas)
def test_worse_inputs_never_lower_the_risk(area):
    uas = area.fleet[0].uas
    worse = [
        with_first_uas(area, failures_per_hour=uas.failures_per_hour * 2),
        with_first_uas(area, wingspan_m=uas.wingspan_m * 2),
        with_first_uas(area, speed_m_s=uas.speed_m_s * 2),
        with_first_uas(area, glide_angle_rad=uas.glide_angle_rad / 2),
        with_first_uas(area, avoidance=uas.avoidance / 2),
        with_first_uas(area, fleet_avoidance=uas.fleet_avoidance / 2),
        replace(area, traffic=[*area.traffic, area.traffic[0]]),
        replace(area, band_m=area.band_m / 2),
    ]
    assert min(first_rates(each).fatalities for each in worse) >= first_rates(area).fatalities > 0


@given(areas)
def test_splitting_a_type_or_a_model_in_two_changes_nothing(area):
    member, model = area.fleet[0], area.traffic[0]
    half = replace(model, density_per_m2=model.density_per_m2 / 2)
    whole = replace(area, fleet=[replace(member, count=member.count * 2)], traffic=[model])
    split = replace(area, fleet=[member, member], traffic=[half, half])
    assert astuple(first_rates(split)) == close(astuple(first_rates(whole)))


@given(areas)
def test_arrays_give_what_their_values_give_one_by_one(area):
    def varied(factor):
        first, *others = area.traffic
        models = [replace(first, density_per_m2=first.density_per_m2 * factor), *others]
        changed = replace(area, traffic=models, band_m=area.band_m * factor)
        risks = area_risks(with_first_uas(changed, speed_m_s=10 * factor, wingspan_m=factor))
        hours = [member.flight_hours * factor for member in area.fleet]
        return mean_rates([risk.rates for risk in risks], hours).fatalities

    factors = [0.5, 1.0, 3.0]
    assert varied(np.array(factors)) == close([varied(factor) for factor in factors])


@given(areas)
def test_whole_fleets_at_once_give_exactly_what_each_type_gives(area):
    faster = with_first_uas(area, speed_m_s=np.array([5.0, 20.0, 90.0]))
    # The second shares the first's traffic and types, and the third has other traffic.
    several = [faster, replace(faster, band_m=70.0), replace(area, traffic=area.traffic[1:])]
    for each, by_member in zip(several, fleet_rates(several), strict=True):
        one_by_one = [risk.rates for risk in area_risks(each)]
        hours = [member.flight_hours for member in each.fleet]
        for name, rows in vars(by_member).items():
            for row, rates in zip(rows, one_by_one, strict=True):
                assert np.all(row == getattr(rates, name))
        mean = mean_rates(one_by_one, hours)
        assert np.all(fleet_mean(by_member, hours).fatalities == mean.fatalities)


@given(areas)
def test_a_vertical_descent_sweeps_only_its_own_length(area):
    uas = replace(area.fleet[0].uas, glide_angle_rad=math.pi / 2)
    swept_m2 = ground.glide_area_m2(uas, area.pedestrians)
    assert swept_m2 == close((uas.wingspan_m + 0.5) * uas.length_m)
