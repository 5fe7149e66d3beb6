"""Each rule set on both sides of its thresholds. The figures are the rules' own."""

import pytest

from riskcalc.engine.which_rules import part_108
from riskcalc.engine.which_rules.eu import sts_01_buffer_m
from riskcalc.engine.which_rules.facts import UNKNOWN, Residents, Span
from riskcalc.engine.which_rules.jurisdictions import jurisdiction_of
from riskcalc.engine.which_rules.part_107 import FOOT_POUND_J, injury_speed_m_s
from tests.riskcalc.which_rules.flights import (
    FOOT_M,
    KNOT_M_S,
    POUND_KG,
    facts,
    found,
    residents,
    routes,
)

TOWN = {"residents": residents(2000)}
C0 = TOWN | {"class_label": "C0", "mass_kg": 0.249}
HOME_BUILT = TOWN | {"class_label": "home_built", "mass_kg": 0.2, "people": "passing"}
C1 = TOWN | {"class_label": "C1", "mass_kg": 0.899, "people": "close"}
C2 = {"class_label": "C2", "mass_kg": 3.5, "people": "beyond_30_m"}
C3 = {"class_label": "C3", "mass_kg": 24.9, "size_m": 2.99}
C5 = {"class_label": "C5", "mass_kg": 12, "height_m": 70, "site": "controlled", "people": "close"}
C6 = C5 | {"class_label": "C6", "sight": "within_1_km", "radius_m": 1000, "speed_m_s": 50}
WATCHED = {"class_label": "none", "sight": "observers", "radius_m": 5000, "height_m": 149}
UNWATCHED = WATCHED | {"sight": "beyond"}


@pytest.mark.parametrize(
    ("flight", "key", "fit"),
    [
        (C0 | {"people": "lingering"}, "a1", "fits"),
        (C0 | {"people": "crowd"}, "sora", "fits"),
        (C0 | {"mass_kg": 0.25}, "sora", "fits"),
        ({"class_label": "legacy", "mass_kg": 0.25}, "a3", "fits"),
        (HOME_BUILT | {"top_speed_m_s": 18.9}, "a1", "fits"),
        (HOME_BUILT | {"top_speed_m_s": 19}, "sora", "fits"),
        (C1, "a1", "fits"),
        (C1 | {"mass_kg": 0.9}, "a1", "may_fit"),  # by the test of 80 J
        (C1 | {"people": "passing"}, "sora", "fits"),
        (C2, "a2", "fits"),
        (C2 | {"height_m": 120}, "a2", "fits"),
        (C2 | {"height_m": 130}, "pdra_g01", "may_fit"),
        (C2 | {"mass_kg": 4}, "pdra_g01", "may_fit"),
        (C2 | {"people": "beyond_5_m"}, "a2", "fits"),
        (C2 | {"people": "close"}, "pdra_g01", "may_fit"),
        (C2 | {"people": "far"}, "a3", "fits"),
        (C2 | {"cargo": "drops"}, "pdra_g01", "may_fit"),
        (C3, "a3", "fits"),
        (C3 | {"mass_kg": 25}, "pdra_g01", "may_fit"),
        (C3 | {"size_m": 3}, "pdra_g01", "may_fit"),
        (C3 | {"size_m": 3.01}, "sora", "fits"),
        (C5, "sts_01", "fits"),
        (C5 | {"residents": residents(9000)}, "sts_01", "fits"),
        (C5 | {"speed_m_s": 5}, "pdra_s02", "may_fit"),
        (C5 | {"is_fixed_wing": True}, "pdra_s01", "may_fit"),
        (C5 | {"height_m": 121}, "pdra_s01", "may_fit"),
        (C5 | {"height_m": 150}, "sora", "fits"),
        (C5 | {"airspace": "controlled"}, "sts_01", "may_fit"),
        (C6, "sts_02", "fits"),
        (C6 | {"speed_m_s": 51}, "pdra_s02", "may_fit"),
        (C6 | {"radius_m": 1001}, "pdra_g01", "may_fit"),
        (C6 | {"radius_m": 2000, "sight": "observers_2_km"}, "sts_02", "fits"),
        (C6 | {"radius_m": 2001, "sight": "observers_2_km"}, "pdra_g01", "may_fit"),
        (C6 | {"residents": residents(500)}, "sts_02", "fits"),
        (C6 | {"residents": residents(501)}, "sora", "fits"),
        (C6 | {"residents": None}, "sts_02", "may_fit"),
        (WATCHED | {"is_over_town": True}, "sora", "fits"),
        (WATCHED | {"energy_j": 34_000}, "pdra_g01", "may_fit"),
        (WATCHED | {"energy_j": 34_100}, "sora", "fits"),
        (WATCHED | {"mapped_airspace": "controlled"}, "sora", "fits"),
        (UNWATCHED | {"airspace": "reserved"}, "pdra_g02", "may_fit"),
        (UNWATCHED | {"height_m": 30}, "pdra_g03", "may_fit"),
        (UNWATCHED, "sora", "fits"),
        (C0 | {"cargo": "high_risk"}, "certified", "fits"),
        ({"people": "crowd", "size_m": 3}, "certified", "fits"),
    ],
)
def test_the_eu(flight, key, fit):
    assert found("eu", **flight) == (key, fit)


@pytest.mark.parametrize(
    ("height_m", "mass_kg", "buffer_m"),
    [(70, 12, 45), (30, 10, 10), (30.1, 10, 15), (60, 10.1, 30), (120, 24, 60), (121, 1, None)],
)
def test_the_buffer_of_sts_01(height_m, mass_kg, buffer_m):
    assert sts_01_buffer_m(height_m, mass_kg) == buffer_m


def test_sts_01_names_its_buffer():
    assert any("a 45 m buffer" in c.requirement for c in routes("eu", **C5)["sts_01"].conditions)


TINY = {"people": "lingering", "faa_category": "category_1"}


@pytest.mark.parametrize(
    ("flight", "key", "fit"),
    [
        ({"mass_kg": 54.9 * POUND_KG, "height_m": 400 * FOOT_M}, "part_107", "fits"),
        ({"mass_kg": 55 * POUND_KG}, "waiver", "fits"),
        ({"height_m": 401 * FOOT_M}, "waiver", "fits"),
        ({"speed_m_s": 87 * KNOT_M_S, "top_speed_m_s": 60}, "part_107", "fits"),
        ({"speed_m_s": 88 * KNOT_M_S, "top_speed_m_s": 60}, "waiver", "fits"),
        ({"sight": "observers"}, "waiver", "fits"),
        ({"mapped_airspace": "controlled"}, "part_107", "may_fit"),
        ({"mapped_airspace": "controlled", "airspace": "authorised"}, "part_107", "fits"),
        ({"mapped_zone": "prohibited", "airspace": "authorised"}, "part_107", "may_fit"),
        (TINY | {"mass_kg": 0.55 * POUND_KG}, "category_1", "fits"),
        (TINY | {"mass_kg": 0.250}, "waiver", "fits"),
        (TINY | {"mass_kg": 0.2, "people": "crowd"}, "category_1", "may_fit"),
        ({"people": "lingering", "faa_category": "category_2"}, "category_2", "fits"),
        ({"people": "passing", "faa_category": "category_3"}, "category_3", "fits"),
        ({"people": "lingering", "faa_category": "category_3"}, "waiver", "fits"),
        (TINY | {"faa_category": "category_3", "site": "notified"}, "category_3", "fits"),
        ({"people": "crowd", "faa_category": "category_3", "site": "notified"}, "waiver", "fits"),
        ({"people": "lingering", "faa_category": "category_4"}, "category_4", "fits"),
        ({"people": "passing"}, "category_2", "may_fit"),  # energy alone never decides
    ],
)
def test_part_107(flight, key, fit):
    assert found("us", **flight) == (key, fit)


def test_the_energies_of_part_107():
    assert pytest.approx((14.914, 33.895), abs=1e-3) == (11 * FOOT_POUND_J, 25 * FOOT_POUND_J)
    assert [injury_speed_m_s(n, 0.9) for n in (2, 3)] == pytest.approx([5.76, 8.68], abs=0.005)


def test_a_landscan_cell_at_40_north():
    assert part_108.cell_km2(40) * 1e6 == pytest.approx(6584, abs=2)
    assert 10 / part_108.cell_km2(40) == pytest.approx(1519, abs=1)


@pytest.mark.parametrize(
    ("people", "away_m", "category"),
    [
        *((30, 1500, 3), (120, 900, 3), (120, 700, 4), (9, 0, 1), (10, 1600, 2), (24, 0, 2)),
        *((25, 0, 3), (99, 0, 3), (100, 0, 4), (2499, 0, 4), (2500, 800, 5), (9000, 1700, 1)),
    ],
)
def test_the_population_category_of_part_108(people, away_m, category):
    per_km2 = people / part_108.cell_km2(40)
    near = residents(
        within_half_mile=per_km2 * (away_m <= 804.672), within_mile=per_km2 * (away_m <= 1609.344)
    )
    assert part_108.category_range(near, 40) == (category, category)


def test_the_permits_and_limits_of_part_108():
    assert part_108.permits(3, 56 * POUND_KG) == ["aerial survey", "civic interest"]
    assert part_108.permits(4, 1) == []
    assert len(part_108.requirements(4)) == 3
    conditions = part_108.conditions(facts(mass_kg=1321 * POUND_KG, size_m=25 * FOOT_M))
    assert [c.requirement for c in conditions if c.check.state != "met"] == ["At most 1,320 lb"]
    assert all(each.is_indicative for each in conditions)


@pytest.mark.parametrize(
    ("mass_kg", "under", "around", "more", "key", "fit"),
    [
        (6, 20, 20, {}, "level_1_b", "fits"),
        (40, 20, 20, {}, "special", "fits"),
        (40, 3, 3, {}, "level_1_a", "fits"),
        (6, 39, 39, {}, "special", "fits"),
        (150, 5, 5, {}, "level_1_a", "fits"),
        (151, 0, 0, {}, "special", "fits"),
        (25, 25, 900, {}, "level_1_b", "fits"),
        (25.1, 0, 5.1, {}, "special", "fits"),
        (0.2, 0, 0, {}, "level_1_a", "may_fit"),
        (6, 20, 20, {"canada_declaration": "declared"}, "special", "fits"),
        (6, 0, 0, {"height_m": 123}, "special", "fits"),
        (6, 0, 0, {"airspace": "controlled"}, "special", "fits"),
        (6, 0, 0, {"airfield_m": 9200}, "level_1_a", "may_fit"),
        (6, 0, 0, {"airfield_m": 9200, "airport_m": 9200}, "special", "fits"),
        (6, 900, 900, {"sight": "in_sight"}, "in_sight", "may_fit"),
    ],
)
def test_canada(mass_kg, under, around, more, key, fit):
    flight = {"sight": "beyond", "canada_declaration": "pre_validated", **more}
    near = residents(around, under=under)
    assert found("canada", mass_kg=mass_kg, residents=near, **flight) == (key, fit)


@pytest.mark.parametrize(
    "doubt",
    [
        {"height_m": UNKNOWN},
        {"height_m": Span(100, 130)},
        {"mass_kg": Span(3, 5)},
        {"class_label": None},
        {"sight": None},
        {"radius_m": 1501},
        {"cargo": None},
        {"is_by_border": True},
        {"mapped_zone": "restricted"},
    ],
)
def test_nothing_fits_on_a_doubt(doubt):
    assert routes("eu", **C2 | doubt)["a2"].fit == "may_fit"


def test_a_long_flight_is_presumed_out_of_sight_unless_the_pilot_moves():
    assert routes("eu", **C2, radius_m=9000, sight=None)["a2"].fit == "ruled_out"
    assert routes("eu", **C2, radius_m=9000, sight="in_stages")["a2"].fit == "fits"


def test_data_that_shows_a_town_outweighs_the_answer_for_a3():
    town = residents(3000)
    assert routes("eu", **C3, residents=town)["a3"].fit == "may_fit"
    assert routes("eu", **C3, residents=town, people=None)["a3"].fit == "ruled_out"
    coarse = Residents(within_150_m=Span(3000, 3000))
    assert routes("eu", **C3, residents=coarse, people=None)["a3"].fit == "may_fit"


@pytest.mark.parametrize(
    ("countries", "key"),
    [
        ("DE IE CH NO IS LI RE GF AX", "eu"),
        ("US PR GU", "us"),
        ("CA", "canada"),
        ("GB", "uk"),
        ("KE AU GL FO SJ NC BQ GI RS", "other"),
    ],
)
def test_whose_rules(countries, key):
    assert set(map(jurisdiction_of, countries.split())) == {key}
