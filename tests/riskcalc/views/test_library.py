import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from riskcalc.models import Assessment
from riskcalc.revisions import create_assessment, save_revision
from riskcalc.tasks import empty_trash
from tests.support.documents import document, raw_document
from tests.support.forms import soup, text_of


def listed(client, **query):
    return [link.text for link in soup(client.get("/assessments/", query)).select(".item-title")]


def upload(client, content):
    file = SimpleUploadedFile("mine.json", content)
    return client.post("/assessments/import/", {"file": file}, follow=True)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("", ["Überflug 100%", "Wildfire watch"]),
        ("WILD", ["Wildfire watch"]),
        ("colville scaneagle", ["Wildfire watch"]),
        ("Überflug", ["Überflug 100%"]),
        ("%", ["Überflug 100%"]),
        ("'; --\0", []),
    ],
)
def test_search_finds_names_areas_and_aircraft(owner, owner_client, assessment, query, found):
    create_assessment(owner, document("border-patrol", {"name": "Überflug 100%"}))
    assert listed(owner_client, q=query) == found


def test_the_list_shows_the_latest_figures_with_their_warnings(owner_client, assessment):
    save_revision(assessment, document("seattle-traffic"), 1)
    text = text_of(owner_client.get("/assessments/"))
    assert "3.33 × 10⁻⁵ fatalities and $333 per flight hour Target missed 1 warning" in text
    assert "Wildfire" not in text


def test_a_long_list_comes_in_pages(owner, owner_client):
    for index in range(26):
        create_assessment(owner, document(changes={"name": f"Survey {index}"}))
    assert (len(listed(owner_client)), listed(owner_client, page=2)) == (25, ["Survey 0"])


def test_a_duplicate_has_the_inputs_but_not_the_links(owner_client, assessment, link):
    owner_client.post(f"{assessment.get_absolute_url()}duplicate/")
    copy = Assessment.objects.exclude(pk=assessment.pk).get().latest
    assert copy.document == document(changes={"name": "Copy of Wildfire watch"})
    assert not copy.links.exists()


def test_deleting_closes_the_links_and_can_be_undone(owner_client, client, assessment, link):
    page = soup(owner_client.post(f"{assessment.get_absolute_url()}delete/", follow=True))
    assert listed(owner_client) == []
    assert client.get(link.get_absolute_url()).status_code == 404

    owner_client.post(page.find("button", string="Undo").parent["action"])
    assert listed(owner_client) == ["Wildfire watch"]
    assert client.get(link.get_absolute_url()).status_code == 200


@pytest.mark.parametrize(("days", "is_kept"), [(29, True), (31, False)])
def test_the_trash_is_emptied_after_thirty_days(owner_client, assessment, days, is_kept):
    Assessment.objects.update(deleted=timezone.now() - timedelta(days=days))
    empty_trash()
    assert ("Wildfire watch" in text_of(owner_client.get("/assessments/deleted/"))) == is_kept


def test_an_export_imports_as_the_same_assessment(owner_client, client, assessment):
    exported = owner_client.get(f"{assessment.get_absolute_url()}revisions/1/export/")
    assert (
        exported["Content-Disposition"] == 'attachment; filename="wildfire-watch-revision-1.json"'
    )
    assert "$1.79" in text_of(upload(client, exported.content))
    assert [each.latest.document for each in Assessment.objects.all()] == [document()] * 2


def test_a_bad_import_names_every_problem_and_stores_nothing(owner_client):
    raw = raw_document(changes={"uas.0.wingspan": 3, "areas.1.size": "-1 km2"})
    text = text_of(upload(owner_client, json.dumps(raw).encode()))
    assert "mine.json was not imported" in text
    assert "UAS type “ScanEagle”, Wingspan (uas.0.wingspan): The unit is missing" in text
    assert "Area “Southeast Washington”, Size" in text
    assert not Assessment.objects.exists()


@pytest.mark.parametrize(
    ("size", "message"),
    [(0, "empty"), (20_000_001, "limit of 20 MB"), (22_000_000, "20 MB at most")],
)
def test_an_empty_or_oversized_file_is_refused(owner_client, size, message):
    assert message in text_of(upload(owner_client, b" " * size))
