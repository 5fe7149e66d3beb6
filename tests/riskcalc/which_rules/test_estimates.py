"""Findings that rest on a figure which the catalogue only estimates."""

from riskcalc.document.aircraft import UasType
from riskcalc.document.catalogue import aircraft_named, estimated_fields
from riskcalc.document.specs import specs_of
from riskcalc.engine.which_rules.jurisdictions import JURISDICTIONS
from riskcalc.results.which_rules.estimates import resting_on_estimates
from tests.riskcalc.which_rules.flights import facts


def test_a_figure_is_an_estimate_until_it_is_typed_over():
    def estimated(**own):
        entry = aircraft_named("Agras T25") | own
        fields = ("source", "wingspan", "max_speed", "endurance")
        specs = specs_of(UasType)
        return estimated_fields(
            UasType.model_construct(**{f: specs[f].parse(entry[f]) for f in fields})
        )

    assert estimated() == {"wingspan", "max_speed", "endurance"}
    assert estimated(wingspan="3.3 m") == {"max_speed", "endurance"}
    assert estimated(source="Its manual") == set()


def test_only_an_estimate_near_a_limit_is_marked():
    def marked(size_m, estimated):
        known = facts(size_m=size_m, class_label="C3")
        return {
            key for key, _ in resting_on_estimates(JURISDICTIONS["eu"].routes, known, estimated)
        }

    assert "a3" in marked(2.9, {"wingspan"})  # a C3 is under 3 m
    assert marked(0.6, {"wingspan"}) == set()
    assert marked(2.9, {"endurance"}) == set()
