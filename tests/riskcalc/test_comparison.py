from riskcalc.display.comparison import compared_inputs, compared_results
from riskcalc.document import parse_document
from riskcalc.results import assess
from tests.support.documents import document, raw_document


def differences(after):
    return [
        (part.title, pair.label, pair.change)
        for part in compared_inputs(document(), after)
        for pair in part.pairs
        if pair.is_changed
    ]


def test_only_what_changed_is_marked():
    after = document(changes={"uas.0.failure_rate": 1e-4, "areas.0.max_altitude": "1 km"})
    assert [change[1:] for change in differences(after)] == [("Failure rate", "÷ 10")]


def test_a_new_range_is_a_change():
    ranged = {"uas.0.failure_rate": {"value": 1e-3, "low": 1e-4, "high": 1e-2}}
    assert [label for _, label, _ in differences(document(changes=ranged))] == ["Failure rate"]


def test_rows_are_matched_by_name_and_not_by_place():
    raw = raw_document()
    raw["areas"].reverse()
    removed = raw["transient_aircraft"].pop(0)
    states = {p.title: p.state for p in compared_inputs(document(), parse_document(raw)) if p.state}
    assert states == {f"Transient model: {removed['name']}": "removed"}


def test_results_give_their_factor():
    dearer = document(changes={"liability_per_fatality": 3e7})
    pairs = compared_results(assess(document()), assess(dearer))
    assert {pair.label: pair.change for pair in pairs if pair.change} == {"Insurance cost": "× 3"}
