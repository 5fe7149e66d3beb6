"""Reports as release 0.1.0 stored them gain from today's rules, and keep what people entered."""

from importlib import import_module

from django.apps import apps
from django.db.migrations.loader import MigrationLoader

from encounters.categories import category
from encounters.reading import Entry
from encounters.rereading import REREAD_FIELDS, reread

MIGRATION = import_module("encounters.migrations.0002_reread_reports")
TWO_ALTITUDES = "A UAS AT 2,200 FEET WHILE S BOUND AT 2,500 FEET."
AS_READ = {"clues": [["altitude_ft", 2500.0, 37, 47]], "facts": {"altitude_ft": 2500.0}}


def test_stored_reports(owner):
    collection = owner.collections.create(name="Old")
    stored = {
        "missed": {"narrative": "A C172 AND A UAS COLLIDED.", "state": "Texas."},
        "denied": {"narrative": "A C172 AND A UAS COLLIDED.", "corrections": {"collision": False}},
        "given": {"narrative": TWO_ALTITUDES, **AS_READ, "facts": {"vertical_ft": 900}},
        "subtracted": {"narrative": TWO_ALTITUDES, **AS_READ, "note": "Seen", "is_excluded": True},
        "corrected": {"narrative": TWO_ALTITUDES, **AS_READ, "corrections": {"separation_ft": 50}},
    }
    for key, fields in stored.items():
        collection.reports.create(key=key, **fields)
    MIGRATION.reread_reports(apps, None)
    reports = {report.key: report for report in collection.reports.all()}
    assert {key: category(report.corrected) for key, report in reports.items()} == {
        "missed": "collision",
        "denied": "E3",
        "given": "C3",
        "subtracted": "B3",
        "corrected": "A3",
    }
    assert reports["missed"].state == "Texas"
    assert (reports["subtracted"].note, reports["subtracted"].is_excluded) == ("Seen", True)


def test_rereading_needs_only_the_first_schema():
    first = MigrationLoader(None).project_state(("encounters", "0001_initial")).apps
    report = first.get_model("encounters", "Report")(narrative=TWO_ALTITUDES)
    reread(report)
    assert report.facts["vertical_ft"] == 300
    assert set(REREAD_FIELDS) <= {field.name for field in report._meta.fields}


def test_stored_tables(owner):
    own = {"knots": 70, "kind": "small", "source": "the analyst"}
    airports = {"ABI": {"airspace_class": "D", "source": "the analyst"}}
    collection = owner.collections.create(
        name="Old", assumptions={"airports": airports, "aircraft": {"C172S": own}}
    )
    MIGRATION.update_tables(apps, None)
    collection.refresh_from_db()
    tables = collection.assumptions
    assert [tables["airports"][code]["airspace_class"] for code in ("ABI", "MDT")] == ["D", "C"]
    assert tables["aircraft"]["C172"] == own


def test_a_report_of_facts_alone_keeps_its_key():
    entry = Entry(None, "Pr", "Ponce", "", {"nmac": True}, "")
    # The SHA-256 of ["None", "pr", "ponce", {"nmac": true}].
    assert (entry.state, entry.identity) == ("Puerto Rico", "0125a31138491cbc068e5235147de5a0")
