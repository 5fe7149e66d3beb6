from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import IntegrityError, connection

from accounts.models import User
from riskcalc.document import parse_document
from riskcalc.editor.filling import values_of
from riskcalc.models import Assessment, Draft, Revision
from riskcalc.revisions import StaleSaveError, create_assessment, save_revision
from tests.support.documents import CASE_NAMES, document, sized_document
from tests.support.forms import Tab, soup, text_of

pytestmark = pytest.mark.django_db


def names(assessment):
    return [revision.document.name for revision in assessment.revisions.order_by("number")]


@pytest.mark.parametrize("name", CASE_NAMES)
def test_reopening_and_saving_changes_nothing(owner, owner_client, name):
    changes = {
        "description": "One\ntwo",
        "uas.0.wingspan": "0.003 km",
        "areas.0.source": "A census",
    }
    assessment = create_assessment(owner, document(name, changes)).assessment
    assert Tab(owner_client, assessment.get_absolute_url()).save().status_code == 200
    second, first = assessment.revisions.all()
    assert (second.document_json, second.result_json) == (first.document_json, first.result_json)


def test_looking_stores_nothing(client):
    assert "$1.79" in Tab(client, "/examples/wildfire-watch/").calculate().json()["parts"]["panel"]
    assert not User.objects.exists()


def test_a_long_form_leaves_out_only_closed_folds_and_saves_a_whole_result(owner, owner_client):
    raw = sized_document(2, 80, 1)
    assessment = create_assessment(owner, parse_document(raw)).assessment
    tab = Tab(owner_client, assessment.get_absolute_url())
    folded = ("One input at a time", "UAS: mean speed")
    closed = tab.calculate().json()["parts"]["details"]
    opened = tab.calculate(unfolded=["fold-limits", "fold-tornado"]).json()["parts"]["details"]
    assert "Zone 1" in closed
    assert [(text in closed, text in opened) for text in folded] == [(False, True)] * 2
    tab.save()
    report = text_of(owner_client.get(f"{assessment.get_absolute_url()}revisions/2/"))
    assert all(text in report for text in folded)


def test_a_type_s_name_stays_text_in_the_results(client):
    tab = Tab(client, "/assessments/new/")
    tab.values = values_of(document("mixed-fleet")).typed | {"uas.0.name": "<b>Kite"}
    details = tab.calculate().json()["parts"]["details"]
    assert "<li>&lt;b&gt;Kite: " in details
    assert "<b>Kite" not in details


def test_a_draft_keeps_invalid_text_and_the_order_of_rows(client):
    tab = Tab(client, "/examples/wildfire-watch/")
    tab.values = {name.replace("areas.0.", "areas.zz."): text for name, text in tab.values.items()}
    answer = tab.type({"uas.0.wingspan": '3 "ish" <b>', "uas.0.length.unit": "ft"}).json()
    assert list(Tab(client, answer["draft_url"]).values.items()) == list(tab.values.items())


def test_an_invalid_form_shows_no_figures_and_is_not_saved(client):
    tab = Tab(client, "/examples/wildfire-watch/")
    parts = tab.type({"areas.1.pedestrians.density": ""}).json()["parts"]
    assert "No result yet" in parts["panel"]
    assert "$" not in "".join(parts.values())
    refused = tab.save()
    assert refused.status_code == 422
    assert [remark["input"] for remark in refused.json()["remarks"]] == [
        "areas.1.pedestrians.density"
    ]
    assert not Assessment.objects.exists()


def test_saving_clears_only_its_own_draft(owner_client, assessment):
    first, second = (Tab(owner_client, assessment.get_absolute_url()) for _ in range(2))
    first.type({"name": "First"})
    second.type({"name": "Second"})
    first.save()
    assert [draft.name for draft in Draft.objects.all()] == ["Second"]
    assert "You have unsaved changes" in text_of(owner_client.get(assessment.get_absolute_url()))


@pytest.fixture
def stale_tab(owner_client, assessment):
    fresh, stale = (Tab(owner_client, assessment.get_absolute_url()) for _ in range(2))
    fresh.values["name"], stale.values["name"] = "Fresh", "Stale"
    fresh.save()
    return stale


def test_a_stale_save_is_caught_and_kept_and_stays_stale_after_a_reload(stale_tab, assessment):
    refused = stale_tab.save()
    assert refused.status_code == 409
    reloaded = Tab(stale_tab.client, refused.json()["draft_url"])
    assert reloaded.values["name"] == "Stale"
    assert reloaded.save().status_code == 409
    assert names(assessment) == ["Wildfire watch", "Fresh"]


def test_a_stale_save_can_go_on_top(stale_tab, assessment):
    stale_tab.save(base_number=2)
    assert names(assessment) == ["Wildfire watch", "Fresh", "Stale"]


def test_a_stale_save_can_become_its_own_assessment(stale_tab):
    stale_tab.save(assessment=None)
    assert sorted(Assessment.objects.values_list("name", flat=True)) == ["Fresh", "Stale"]


def test_work_on_an_assessment_deleted_meanwhile_is_kept(owner_client, assessment):
    tab = Tab(owner_client, assessment.get_absolute_url())
    owner_client.post(f"{assessment.get_absolute_url()}delete/")
    refused = tab.save().json()
    assert "was deleted" in refused["notice"]
    assert Tab(owner_client, refused["draft_url"]).values == tab.values


@pytest.mark.django_db(transaction=True)
def test_of_saves_at_the_same_instant_exactly_one_wins(assessment):
    start = Barrier(4)

    def save(_):
        try:
            start.wait()
            return save_revision(assessment, document(), base_number=1).number
        except StaleSaveError:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(save, range(4))) == [0, 0, 0, 2]


def test_the_database_refuses_to_change_a_revision(assessment):
    with pytest.raises(IntegrityError, match="cannot be changed"):
        Revision.objects.update(result_json={})


def test_an_old_revision_can_be_edited_into_a_new_one(owner_client, assessment):
    save_revision(assessment, document(changes={"name": "Second"}), 1)
    Tab(owner_client, f"{assessment.get_absolute_url()}revisions/1/edit/").save()
    assert names(assessment) == ["Wildfire watch", "Second", "Wildfire watch"]


@pytest.mark.parametrize(
    "values",
    [
        "text",
        {"name": 1},
        {'"><script>': "x"},
        {"a." * 50 + "b": "x"},
        {f"areas.{index}.name": "x" for index in range(201)},
        {f"x{index}": "" for index in range(60_001)},
    ],
    ids=range(6),
)
def test_a_form_that_the_page_cannot_send_is_refused(client, values):
    response = Tab(client, "/assessments/new/").calculate(values=values, keep=True)
    assert response.status_code == 400
    assert not Draft.objects.exists()


def test_odd_characters_do_not_stop_a_draft_being_kept(client):
    answer = Tab(client, "/assessments/new/").type({"name": "a\0b 🛩"}).json()
    assert Tab(client, answer["draft_url"]).values["name"] == "a b 🛩"


def test_every_input_has_a_label_and_help(client):
    page = soup(client.get("/examples/wildfire-watch/"))
    controls = page.select(".field [aria-describedby]")
    assert len(controls) > 50
    for control in controls:
        assert page.find(id=control["aria-describedby"]).text
        assert page.find("label", {"for": control["id"]}) or control["aria-labelledby"]


# The expected values are those worked by hand in chapter 5 of the thesis.
@pytest.mark.parametrize(
    ("aid", "typed", "expected"),
    [
        ("glide", {"lift_to_drag": "25"}, {"glide_angle": 2.3}),
        ("glide", {"lift_to_drag": "15"}, {"glide_angle": 3.8}),
        ("schedule", {"count": "4", "hours_per_day": "8", "days": "365"}, {"flight_hours": 11680}),
        (
            "population",
            {
                **{"residents": "2,6", "residents.unit": "/km2", "share_outdoors": "10%"},
                **{"homes": "0.014", "homes.unit": "/ha", "share_killed": "0.25"},
            },
            {"pedestrians.density": 0.26, "structures.fatality_rate": 0.42},
        ),
    ],
)
def test_the_aids_reach_the_thesis_figures(client, aid, typed, expected):
    answer = client.post(f"/aids/{aid}/", {"values": typed}, content_type="application/json").json()
    assert {name: float(answer["values"][name]) for name in expected} == pytest.approx(
        expected, rel=0.01
    )


def test_an_aid_names_its_bad_inputs(client):
    typed = {"count": "4", "hours_per_day": "25"}
    answer = client.post(
        "/aids/schedule/", {"values": typed}, content_type="application/json"
    ).json()
    assert [remark["input"] for remark in answer["remarks"]] == ["hours_per_day", "days"]
