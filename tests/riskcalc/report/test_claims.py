"""A target that is met names the operator's claims that it rests on."""

import csv
import io

from riskcalc.display.report.claims import claims
from riskcalc.exports import FORMATS, Subject
from riskcalc.results import assess
from tests.support.flights import example
from tests.support.pdfs import pages_of

BOLD = {"uas.0.failure_rate": 1e-5, "uas.0.avoidance": 0.9985}


def claimed(changes):
    document = example(changes)
    return claims(document, assess(document))


def test_a_failure_rate_and_an_avoidance_are_named_with_their_evidence():
    assert claimed(BOLD).endswith(
        "a failure rate of 10⁻⁵ an hour (no logbook) and avoiding 99.85% of collisions."
    )


def test_a_looser_target_is_named_beside_the_usual_one():
    found = claimed({"uas.0.failure_rate": 0.02, "conditions.air_target": 0.001})
    assert found.endswith("word for a target of 0.001 in the air (SORA’s is 10⁻⁷).")


def test_nothing_is_claimed_for_a_target_that_is_not_met():
    assert claimed({"uas.0.failure_rate": 0.005, "uas.0.avoidance": 0.1}) == ""


def test_the_files_carry_the_claims_and_the_standing_of_the_inputs():
    document = example(BOLD | {"conditions.helicopter.frontal_area": "6 m2"})
    subject = Subject(document, assess(document), check_at="https://risk.example.org/check/")
    first = pages_of(FORMATS["pdf"].write(subject))[0]
    assert "rests on the operator’s word" in first
    assert "Check it at https://risk.example.org/check/" in first
    total = next(csv.DictReader(io.StringIO(FORMATS["csv"].write(subject).decode("utf-8-sig"))))
    assert "air traffic" in total["measured_inputs"]
    assert "size of crewed aircraft" in total["declared_inputs"]
