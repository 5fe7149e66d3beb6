import hashlib
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from riskcalc.models import Assessment, Revision
from tests.support.documents import raw_document
from tests.support.forms import text_of


@pytest.fixture
def check(client):
    def checking(fingerprint, file=None):
        upload = {"file": SimpleUploadedFile("a.json", json.dumps(file).encode())} if file else {}
        return text_of(client.post("/check/", {"fingerprint": fingerprint, **upload}))

    return checking


def saved_by_an_older_model(revision, factor, fingerprint=None):
    text = json.dumps(["0.9", revision.document_json], sort_keys=True, separators=(",", ":"))
    result = revision.result_json | {
        "fingerprint": fingerprint or hashlib.sha256(text.encode()).hexdigest()
    }
    result["total"]["per_flight_hour"]["fatalities"] *= factor
    Revision.objects.create(
        assessment=revision.assessment,
        number=2,
        document_json=revision.document_json,
        result_json=result,
        model_version="0.9",
    )
    return result["fingerprint"]


def test_a_fingerprint_is_found_as_it_is_copied_from_a_page(check, assessment):
    whole = assessment.latest.result.fingerprint
    page = check(f" Fingerprint {whole[:30].upper()} {whole[30:]}")
    assert "it gives the same result" in page
    assert "Colville" not in page  # it shows no inputs


@pytest.mark.parametrize(
    ("factor", "words"), [(1, "gives the same result"), (0.5, "now gives another result")]
)
def test_it_says_whether_a_newer_model_agrees(check, assessment, factor, words):
    page = check(saved_by_an_older_model(assessment.latest, factor))
    assert words in page
    assert ("× 2" in page) == (factor == 0.5)


def test_a_revision_whose_inputs_do_not_give_its_fingerprint(check, assessment):
    assert "Do not rely on it" in check(saved_by_an_older_model(assessment.latest, 1, "a" * 64))


def test_an_unknown_deleted_or_mistyped_fingerprint_is_no_match(check, assessment):
    Assessment.objects.update(deleted=timezone.now())
    assert "No revision here" in check(assessment.latest.result.fingerprint)
    assert "No revision here" in check("0" * 64)
    assert "has 64 characters" in check("0" * 63)


def test_a_file_is_checked_against_the_fingerprint(check, assessment):
    fingerprint = assessment.latest.result.fingerprint
    assessment.delete()
    assert "holds the inputs behind" in check(fingerprint, raw_document())
    assert "does not give this fingerprint" in check(
        fingerprint, raw_document(changes={"uas.0.failure_rate": 1e-9})
    )
