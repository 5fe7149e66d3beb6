import pytest

from riskcalc.editor.calculation import calculate
from riskcalc.editor.filling import new_values, values_of
from riskcalc.editor.values import FormValues
from tests.support.documents import CASE_NAMES, document


def calculated(changes=None, without=None, name="wildfire-watch"):
    typed = values_of(document(name)).typed | (changes or {})
    kept = {key: text for key, text in typed.items() if not (without and key.startswith(without))}
    return calculate(FormValues(kept))


def remarks(calculation):
    return [(remark.input, remark.level) for remark in calculation.remarks]


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_document_comes_back_from_the_form_unchanged(name):
    assert calculated(name=name).document == document(name)


def test_a_new_form_has_no_result_and_no_errors_only_blanks():
    calculation = calculate(new_values())
    assert calculation.result is None
    assert {remark.level for remark in calculation.remarks} == {"blank"}


def test_models_follow_their_areas_even_when_the_names_are_swapped():
    swapped = calculated({"areas.0.name": "Southeast Washington", "areas.1.name": "Colville"})
    costs = [area.per_flight_hour.insurance_cost for area in swapped.result.areas]
    assert costs == pytest.approx([1.10, 2.47], abs=0.005)


def test_removing_an_area_leaves_the_others_tied():
    calculation = calculated({"transient_aircraft.1.areas": "0 1"}, without="areas.0.")
    tied = [model.areas for model in calculation.document.transient_aircraft]
    assert tied == [("Southeast Washington",)] * 2


def test_a_model_whose_only_area_is_removed_is_an_error_not_moved():
    assert remarks(calculated(without="areas.0.")) == [("transient_aircraft.1.areas", "error")]


def test_a_removed_type_is_not_replaced_by_another():
    calculation = calculated(without="uas.0.", name="mixed-fleet")
    assert remarks(calculation) == [("areas.0.fleet.0.uas", "blank")]


def test_a_unit_typed_after_the_number_is_not_mixed_with_the_selector():
    calculation = calculated({"uas.0.wingspan": "3 c"})
    assert remarks(calculation) == [("uas.0.wingspan", "error")]


def test_says_how_it_read_a_number_that_could_be_misread():
    [note] = calculated({"areas.0.size": "1,270"}).remarks
    assert (note.input, note.text) == ("areas.0.size", "Read as 1270.")


def test_a_warning_lands_on_its_row_whatever_the_keys():
    typed = values_of(document(changes={"uas.0.avoidance": 1})).typed
    rekeyed = {name.replace("uas.0.", "uas.k9."): text for name, text in typed.items()}
    rekeyed |= {"areas.0.fleet.0.uas": "k9", "areas.1.fleet.0.uas": "k9"}
    assert remarks(calculate(FormValues(rekeyed))) == [("uas.k9.avoidance", "warning")]
