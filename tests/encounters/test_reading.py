import json
import subprocess
import sys
from pathlib import Path

import pytest

from core.errors import InputError
from encounters.categories import category
from tests.support.encounters import HEADER, ROWS, read, write_workbook
from tests.support.sites import environment, run
from tests.support.traffic import write_csv

EXPECTED = [(row[0], cell) for row, cell in zip(ROWS, ("A2", "B2", "E2", "E3"), strict=True)]


def gist(reading):
    return [(entry.date, category(entry.facts)) for entry in reading.entries.values()]


def dated(form):
    return [(f"{day:{form}}", *rest) for day, *rest in ROWS]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (HEADER, ROWS),
        (("Date of Sighitng", "STATE", "city ", "Sumary"), ROWS),
        (("Day of Sighting", *HEADER[1:]), dated("%m/%d/%Y")),
        (
            ("Event Date & Time", "Location State", "Location City", "Event Description"),
            dated("%d %b %Y 14:30"),
        ),
        ((*HEADER, *(f"Column{n}" for n in range(1, 16_381))), dated("%Y%m%d")),
    ],
    ids=["clean", "misspelt", "text dates", "other names", "filler"],
)
def test_workbooks_as_they_are_published(tmp_path, header, rows):
    assert gist(read(write_workbook(tmp_path / "a.xlsx", rows, header))) == EXPECTED


def test_the_old_format():
    assert gist(read(Path(__file__).with_name("simulated.xls"))) == EXPECTED


def test_overlapping_files_count_a_report_once_and_a_file_keeps_its_own_repeats(tmp_path):
    shouted = [(*row[:3], row[3].lower().replace(" ", "  ")) for row in ROWS[1:]]
    first = write_workbook(tmp_path / "a.xlsx", [ROWS[0], *ROWS[:3]])
    reading = read(first, write_csv(tmp_path / "b.csv", shouted, HEADER))
    assert gist(reading) == [EXPECTED[0], *EXPECTED]
    assert reading.skipped.lines() == [
        "2 reports that an earlier file has too (first: b.csv, row 2)"
    ]
    assert "repeat an earlier row" in reading.warnings[0]


def test_columns_of_facts_in_their_own_units(tmp_path):
    header = (
        "Date",
        "Horizontal separation (m)",
        "Vertical",
        "Distance from airport, NM",
        "NMAC",
        "Remark",
    )
    rows = [
        ("2024-01-13", "30,5", "0,1 mi", "0,5", "no", "x"),
        ("2024-01-14", "", "unknown", "7", "", ""),
        ("Total", "30,5", "", "7,5", "", ""),
    ]
    reading = read(write_csv(tmp_path / "a.csv", rows, header, delimiter=";"))
    first, second = (entry.facts for entry in reading.entries.values())
    assert first == pytest.approx(
        {"horizontal_ft": 100.066, "vertical_ft": 528, "airport_miles": 0.5, "nmac": False},
        rel=1e-5,
    )
    assert second == {"airport_miles": 7}
    assert reading.warnings == ["a.csv: no use was made of “Remark”."]


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        (
            ("Date", "Separation", "City"),
            ("2024-01-13", "close", "X"),
            "a.csv: Row 2, column “Separation”",
        ),
        (("Date", "Separation", "City"), ("2024-01-13", "-5", "X"), "from 0 to"),
        (
            ("Date", "Separation", "City"),
            ("4/1/2024", "5", "X"),
            "Row 2, column .*: the date .* more than one order",
        ),
        (("Date", "Separation (paces)", "City"), ("2024-01-13", "5", "X"), "under a column headed"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, header, row, cause):
    with pytest.raises(InputError, match=cause):
        read(write_csv(tmp_path / "a.csv", [row], header))


def test_a_report_with_a_bad_date_is_kept(tmp_path):
    reading = read(write_csv(tmp_path / "a.csv", [ROWS[1], ("2/30/2024", *ROWS[0][1:])], HEADER))
    assert gist(reading)[1] == (None, "A2")
    assert "no date that can be read" in reading.warnings[0]


def test_the_command_needs_no_database_and_its_export_reads_back(uasrisk, new_home, tmp_path):
    airports = write_csv(
        tmp_path / "ops.csv",
        [("KOPF", 400, "Class D")],
        ("Facility", "Operations per day", "Class"),
    )
    options = ("--json", "--airports", airports, "--xlsx", tmp_path / "out.xlsx")
    found = json.loads(
        run(
            uasrisk,
            new_home,
            "encounters",
            "analyse",
            write_workbook(tmp_path / "a.xlsx"),
            *options,
        ).stdout
    )
    assert [(r["date"], r["category"], r["severity"]) for r in found["reports"][:2]] == [
        ("2024-01-13", "A2", "major"),
        ("2024-01-20", "B2", "minor"),
    ]
    assert (len(found["matrix"]), found["matrix"]["E3"]) == (15, 1)
    assert found["reports"][3]["collision_probability"] == pytest.approx(31 / 397 / 400 * 0.006)
    assert not new_home.exists()
    assert gist(read(tmp_path / "out.xlsx")) == EXPECTED


def test_the_models_start_without_the_readers_of_tables(new_home):
    script = "import sys, django; django.setup(); sys.exit('pyarrow' in sys.modules)"
    variables = environment(new_home, DJANGO_SETTINGS_MODULE="config.settings")
    started = subprocess.run([sys.executable, "-c", script], env=variables, check=False)
    assert started.returncode == 0
