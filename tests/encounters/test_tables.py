"""Tables of airports as the FAA publishes them, and the names of types and states."""

import zipfile

import pytest

from core.errors import InputError
from encounters.aircraft_types import designator
from encounters.analysis import Case, analyse
from encounters.assumptions import starting_assumptions
from encounters.locating import locate
from encounters.states import state_name
from tests.support.encounters import (
    FORECAST_HEADER,
    FORECAST_ROWS,
    NASR_HEADER,
    NASR_ROWS,
    facts_of,
    read_table,
    write_workbook,
)
from tests.support.traffic import write_csv

TOWERS = ([("OPF", "FL", 1), ("X51", "FL", 0)], ("LOCID", "STATE", "ATCT_FLAG"))


def terms_at(code, rows):
    assumptions = starting_assumptions() | {"airports": rows}
    return analyse([Case(1, None, "", "", {"place": code})], assumptions)[0].risk.terms


@pytest.mark.parametrize("order", [1, -1])
def test_the_forecast_gives_the_last_counted_year_without_overflights(tmp_path, order):
    found = read_table(write_csv(tmp_path / "a.csv", FORECAST_ROWS[::order], FORECAST_HEADER))
    # 1,000 + 20,000 + 100,000 + 5,000 + 19,000 + 1,000 is 146,000, which is 400 a day.
    assert found.rows == {
        "OPF": {"operations": 400, "source": "the FAA"},
        "DJT": {"operations": 200, "source": "the FAA"},
    }
    assert {reason: each.count for reason, each in found.skipped.reasons.items()} == {
        "rows of forecasts": 1,
        "rows of earlier years": 1,
        "airports with no operations counted": 1,
    }
    assert found.notes == ["a.csv: 2 rows (operations a day), up to 2024."]


def test_the_forecasts_zip(tmp_path):
    books = {
        "Airports.xlsx": TOWERS,
        "AirportsOperations.xlsx": (FORECAST_ROWS, FORECAST_HEADER),
        "Enplanements.xlsx": ([("OPF ", 0, 2024, 9)], ("locid", "scenario", "ayear", "aac")),
        "Tracon.xlsx": ([("OPF ", 0, 2024, *[9] * 7)], FORECAST_HEADER),
    }
    with zipfile.ZipFile(tmp_path / "taf.zip", "w") as archive:
        for name, book in books.items():
            archive.write(write_workbook(tmp_path / name, *book), name)
    found = read_table(tmp_path / "taf.zip")
    assert (found.skipped.count("files of other kinds"), found.warnings) == (2, [])
    frequency, near_collisions, *_ = terms_at("OPF", found.rows)
    assert (frequency.value, near_collisions.value) == pytest.approx((1 / 400, 31 / 397))
    assert "has a tower" in near_collisions.assumed[0]
    assert terms_at("X51", found.rows)[1].value == pytest.approx(39 / 281)


def test_nasr_gives_the_innermost_class_which_counts_before_a_tower(tmp_path):
    classes = write_csv(tmp_path / "CLS_ARSP.csv", NASR_ROWS, NASR_HEADER)
    found = read_table(classes, write_csv(tmp_path / "towers.csv", *TOWERS))
    assert {code: row["airspace_class"] for code, row in found.rows.items()} == {
        "MIA": "B",
        "OPF": "C",
        "X51": "E",
    }
    assert terms_at("OPF", found.rows)[1].value == pytest.approx(21 / 302)


@pytest.mark.parametrize(
    ("header", "rows", "warning"),
    [
        (["Total Operations"], [["146,000"]], "is taken as one year’s"),
        (["Operations per year"], [[146_000]], ""),
        (["Total Operations", "Days"], [[12_400, 31]], ""),
        (["Calendar Year", "Total Operations"], [[2024, 146_000], [2023, 9]], ""),
        (["Local Operations", "Daily operations"], [[9, 400]], "no use was made of “Local"),
    ],
)
def test_totals_become_operations_a_day(tmp_path, header, rows, warning):
    rows = [["KOPF", *row] for row in rows] + [["Total:", *rows[0]]]
    found = read_table(write_csv(tmp_path / "a.csv", rows, ["Facility", *header]))
    assert found.rows == {"OPF": {"operations": 400, "source": "the analyst"}}
    assert [warning in each for each in found.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        (("Facility", "Date", "Total Operations"), ("OPF", "Jan-24", 9), "go by “Date”"),
        (("Facility", "Total Operations"), ("ATL", 1_600_000), "Row 2: no airport has"),
        (("Facility", "Total Operations"), ("ATL", "791.067"), "could be thousands"),
        (("Facility", "Local Operations"), ("OPF", 9), "no rows under the headings"),
        (FORECAST_HEADER[:-2], FORECAST_ROWS[0][:-2], "need the columns “loc_mil”"),
        (FORECAST_HEADER, ("OPF", 0, 2024, "many", *[1] * 6), "Row 2, column “itn_Ac”"),
        (FORECAST_HEADER, ("OPF.", 0, 2024, *[1] * 7), "not an airport’s code"),
        (FORECAST_HEADER, FORECAST_ROWS[2], "only 1 rows of forecasts"),
        (NASR_HEADER[:-2], NASR_ROWS[0][:-2], "need the columns “CLASS_E_AIRSPACE”"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, header, row, cause):
    with pytest.raises(InputError, match=f"a.csv: .*{cause}"):
        read_table(write_csv(tmp_path / "a.csv", [row], header))


def test_the_class_c_list_has_the_military_fields():
    airports = starting_assumptions()["airports"]
    assert {airports[code]["airspace_class"] for code in ("ABI", "MDT", "BAB", "TIK")} == {"C"}


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("A319-100", "A319"),
        ("Airbus A321-200", "A321"),
        ("A320neo", "A20N"),
        ("A330-300", "A333"),
        ("A350-1000", "A35K"),
        ("A220-300", "BCS3"),
        ("B787-9", "B789"),
        ("Boeing 787-10", "B78X"),
        ("B737 MAX 8", "B38M"),
        ("737 MAX 9", "B39M"),
        ("B737-800", "B738"),
        ("Boeing 777-300ER", "B77W"),
        ("CRJ-900", "CRJ9"),
        ("Cessna 172S", "C172"),
        ("Bell 407", "B407"),
        ("PA-28-181", "P28A"),
        ("F-35", "F35"),
    ],
)
def test_types(name, code):
    assert designator(name) == designator(code) == code
    assert facts_of(f"Tower advised, {name}, ATL - MIA, reported a UAS.")["aircraft"] == code


def test_states():
    written = ["Pr", "Texas.", " tx ", "NEW  YORK", "Washington, D.C.", "Washington", "Ontario"]
    assert [state_name(each) for each in written] == [
        "Puerto Rico", "Texas", "Texas", "New York", "District of Columbia", "Washington", "Ontario"
    ]  # fmt: skip
    assert locate("", "San Juan", state_name("Pr")).code == "SJU"


@pytest.mark.parametrize(
    "limit", ["encounters.tables.reading.MOST_FILE_ROWS", "geodata.forecast.reading._MOST_AIRPORTS"]
)
def test_a_forecast_has_limits_on_its_rows(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limit, 2)
    with pytest.raises(InputError, match=" 2 rows"):
        read_table(write_csv(tmp_path / "a.csv", FORECAST_ROWS, FORECAST_HEADER))
