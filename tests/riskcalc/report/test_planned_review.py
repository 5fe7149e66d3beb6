"""A planned flight has the same words and figures in its review and check as in its report."""

import copy

import pytest

from accounts.models import User
from core.quantities.formatting import figure
from riskcalc.display.comparison import compared_inputs, compared_results
from riskcalc.models import ShareLink
from riskcalc.results import assess
from riskcalc.review.checking import agrees
from riskcalc.revisions import create_assessment
from tests.support.flights import example
from tests.support.forms import soup, text_of
from tests.support.people import logged_in


@pytest.fixture
def link(owner):
    return ShareLink.objects.create(revision=create_assessment(owner, example()))


def test_the_check_page_says_what_flies_where_but_not_who_saved_it(client, link):
    page = text_of(client.post("/check/", {"fingerprint": link.revision.result.fingerprint}))
    for words in ("Trinity Pro", "Salinas", "Strikes on people outdoors"):
        assert words in page
    assert "Test Air" not in page


def test_rewording_the_rules_does_not_change_a_result(link):
    stored = link.revision.result_json
    fresh = copy.deepcopy(stored)
    fresh["areas"][0]["rules"]["jurisdictions"][0]["routes"][0]["conditions"][0]["reason"] = "New."
    assert agrees(stored, fresh)
    fresh["judgement"]["air"]["high"] *= 1.01
    assert not agrees(stored, fresh)


def test_a_reviewer_goes_from_an_assumption_to_a_comment_on_it(client, link):
    report = soup(client.get(link.get_absolute_url()))
    address = report.select_one("#assumptions [aria-label='Comment on Visitors']")["href"]
    assert "A review bears your name" in text_of(client.get(address, follow=True))

    reviewer = logged_in(User.objects.create_user("r@example.org"))
    form = soup(reviewer.get(address))
    assert form.select_one("option[selected]")["value"] == "conditions.visitors"
    offered = {each["value"] for each in form.select("option")}
    assert {"result.ground", "result.air"} <= offered
    assert "target_fatality_rate" not in offered

    reviewer.post(address, {"kind": "comment", "about": "result.air", "text": "Why?"})
    assert "From Test Air." in text_of(reviewer.get("/reviews/"))


def test_the_operator_sees_the_two_rates_listed_and_what_is_not_stated(owner_client, link):
    ground = link.revision.result.judgement.ground.estimate
    assert f"{figure(ground, 2)} deaths on the ground" in text_of(owner_client.get("/assessments/"))
    sharing = owner_client.get(f"{link.revision.assessment.get_absolute_url()}share/")
    assert "“Not stated” for who flies and the dates" in text_of(sharing)


def test_a_comparison_has_the_two_rates_and_any_change_of_target():
    before = example({"uas.0.avoidance": 0.5})
    after = example({"uas.0.avoidance": 0.9, "conditions.air_target": 1e-5})
    found = {each.label: each.change for each in compared_results(assess(before), assess(after))}
    assert found["Collisions with crewed aircraft: best estimate"] == "÷ 5"
    assert found["Collisions with crewed aircraft: top of the range"] == "÷ 5"
    assert found["Collisions with crewed aircraft: target"] == "× 100"


def test_a_record_that_reads_the_same_but_was_edited_says_so():
    edited = example({"areas.0.flight.ground.modes.ballistic.energy_j": 1.0})
    [pair] = [pair for part in compared_inputs(example(), edited) for pair in part.changed]
    assert pair.after == "It reads the same, but the record differs."
