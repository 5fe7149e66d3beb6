import pytest

from riskcalc.display.warnings import grouped
from riskcalc.document import parse_document
from riskcalc.document.problems import dotted
from riskcalc.document.specs import Measure, Number, leaves_of
from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import values_of
from riskcalc.examples import examples
from riskcalc.results import assess
from tests.support.documents import REMOVE, changed, document, problems

OCEAN = examples()["ocean-crossing"].document
IMPACT = {
    "population_density": "3 /km2",
    "cover": {"buildings": 0, "trees": 0, "sparse_trees": 0.5, "open": 0.5},
}
BLOCKS = ("shelters", "track", "lost_link", "collision_limits", "impact")


def ocean(changes=None):
    raw = changed(OCEAN.as_json(), {"areas.1.impact": {**IMPACT, "cover": dict(IMPACT["cover"])}})
    return changed(raw, changes)


NUMERIC = [
    dotted(path)
    for path, spec, _ in leaves_of(parse_document(ocean()))
    if isinstance(spec, Number | Measure)
    and (set(path) & {*BLOCKS, "mass", "max_speed"})
    and path[-1] != "alpha"
]


@pytest.mark.parametrize("path", NUMERIC)
def test_no_number_of_a_block_may_be_missing(path):
    for value in (REMOVE, None, "", "-1e6", "-1e6 m"):
        assert list(problems(ocean({path: value}))) == [path], value


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("areas.1.impact.cover.open", 0.3, "must add up to 1, and they make 0.8"),
        ("uas.0.kind", "balloon", "fixed_wing, rotary"),
        ("uas.0.kind", None, "The impact model needs this."),
        ("areas.1.track.sites", [], "At least one"),
        ("areas.0.outline", {"polygons": [[[[0, 0], [1, 1], [1, 0], [0, 1]]]]}, "damaged"),
    ],
)
def test_faults(path, value, message):
    assert message in problems(ocean({path: value}))[path]


@pytest.mark.parametrize(
    ("path", "value", "code"),
    [
        ("areas.1.impact.population_density", "0 /km2", "left_out"),
        ("areas.1.impact.population_density", "0.1 /km2", "few_people"),
        ("areas.1.impact.population_density", "9000 /km2", "models_disagree"),
        ("areas.1.impact.alpha", "1e5 kJ", "unusual_value"),
        ("uas.0.mass", "1 g", "unusual_value"),
        ("uas.0.max_speed", "10 kt", "low_top_speed"),
        ("areas.0.shelters.0.density", "0 /km2", "left_out"),
        ("areas.0.shelters.0.fatality_rate", 0, "left_out"),
        ("areas.1.track.loss_rate", 0, "left_out"),
        ("areas.1.track.sites.0.fatality_rate", 0, "left_out"),
        ("areas.1.lost_link.rate", 0, "left_out"),
        ("areas.1.lost_link.reliability", 1, "perfect_procedure"),
        ("areas.1.lost_link.pedestrian_density", "0 /km2", "left_out"),
    ],
)
def test_an_input_that_drops_a_hazard_is_marked_in_the_form(path, value, code):
    def at_path(calculation):
        return [(w.code, w.understates) for w in calculation.result.warnings if w.path == path]

    assert at_path(calculate(values_of(parse_document(ocean())))) == []
    assert at_path(calculate(values_of(parse_document(ocean({path: value}))))) == [(code, True)]


def test_an_impact_that_cannot_kill_has_no_limit_and_a_warning():
    result = assess(parse_document(ocean({"uas.0.mass": "1 g"})))
    assert result.areas[1].fleet[0].impact.max_failure_rate is None
    assert "harmless_impact" in {warning.code for warning in result.warnings}


@pytest.mark.parametrize("example", examples().values(), ids=examples())
def test_every_example_survives_the_form_and_a_file(example):
    assert calculate(values_of(example.document)).document == example.document
    assert parse_document(example.document.as_json()) == example.document


def test_a_warning_that_legs_share_is_said_once():
    warnings = [
        ("Run, leg 1", "Only 14 passes."),
        ("Run, leg 3", "Only 4 passes."),
        ("A", "“X 1 a” is."),
        ("B", "“X 2 a” is."),
    ]
    assert grouped(warnings) == [("Run, legs 1, 3", "Only 4 to 14 passes."), *warnings[2:]]


def impact_of(kind, cover):
    """20 kg falls from 2.04 m, at 6.32 m/s, and flies at 10.2 m/s: 1,440 J for a rotorcraft."""
    changes = {
        "uas.0.kind": kind,
        "uas.0.mass": "20 kg",
        "uas.0.max_speed": f"{104**0.5} m/s",
        "areas.0.max_altitude": f"{40 / 19.6} m",
        "areas.0.impact": {"population_density": "100 /km2", "cover": cover},
    }
    return assess(document(changes=changes)).areas[0].fleet[0].impact


def test_the_mean_over_cover_stands_beside_the_papers_figure():
    found = impact_of("rotary", {"buildings": 0.1, "trees": 0.1, "sparse_trees": 0, "open": 0.8})
    assert found.fatality_probability == pytest.approx(0.09376684, rel=1e-5)
    assert found.mean_fatality_probability == pytest.approx(0.8020024, rel=1e-5)
    assert found.mean_fatalities == pytest.approx(found.fatalities * 0.8020024 / 0.09376684, 1e-5)


def test_a_vtol_takes_the_worse_of_the_two_impacts():
    cover = {"buildings": 0, "trees": 0, "sparse_trees": 0, "open": 1}
    wing, rotor, vtol = (impact_of(k, cover).fatalities for k in ("fixed_wing", "rotary", "vtol"))
    assert vtol == rotor > wing
