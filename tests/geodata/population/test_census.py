import math

import pytest
import xlsxwriter

from core.errors import InputError
from core.geo.regions import Box
from geodata.models import GroundData
from geodata.population.layer import density_layer
from tests.support.ground import box, import_ground, people_in, town_grid
from tests.support.traffic import write_csv

pytestmark = pytest.mark.django_db
# A lattice of 10 by 10 units on the equator, each 0.02° or 2.22 km across.
UNIT_KM2 = 2.2239**2
UNITS = [
    (round(0.01 + 0.02 * y, 2), round(30.01 + 0.02 * x, 2), 1500)
    for y in range(10)
    for x in range(10)
]
PLAIN = ("lat", "lon", "population")
EVERYTHING = box(-1, 29, 1, 31)


def gazetteer(path):
    header = (
        "USPS",
        "GEOID",
        "POP10",
        "HU10",
        "ALAND",
        "AWATER",
        "ALAND_SQMI",
        "INTPTLAT",
        "INTPTLONG   ",
    )
    rows = [
        ("XX", "01", n, 500, round(UNIT_KM2 * 1e6), 9, 1.9, f"+{y}", f"+0{x}  ")
        for y, x, n in UNITS
    ]
    return write_csv(path, rows, header, delimiter="\t")


def german(path):
    rows = [";".join(map(str, (*unit, f"{UNIT_KM2:.4f}"))).replace(".", ",") for unit in UNITS]
    lines = [
        "Zensus, Stand 2022",
        "",
        "LATITUDE;Longitude;People;Land area (km²)",
        *rows,
        ";;;",
        ";;150000;",
    ]
    path.write_text("\r\n".join(lines), encoding="cp1252")
    return path


def workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(
            [(*PLAIN, "area_ha"), *((*unit, UNIT_KM2 * 100) for unit in UNITS)]
        ):
            sheet.write_row(number, 0, row)
    return path


def without_areas(path):
    return write_csv(path, [*((y, x, "1,500") for y, x, _ in UNITS), (10, 3010, 150_000)], PLAIN)


@pytest.mark.parametrize("write", [gazetteer, german, workbook, without_areas])
def test_any_table_gives_the_same_people(tmp_path, write):
    summary = import_ground(write(tmp_path / "units.dat"))
    assert (summary.people, summary.warnings) == (150_000, [])
    assert people_in(EVERYTHING).people == pytest.approx(150_000)
    inner = people_in(box(0.03, 30.03, 0.17, 30.17))  # through the middles of the outer units
    assert inner.people == pytest.approx(49 * 1500, rel=0.01)
    assert inner.peak_density_per_km2 == pytest.approx(1500 / UNIT_KM2, rel=0.01)
    assert inner.warnings == []


def test_homes_are_counted_where_the_table_has_them(tmp_path):
    import_ground(gazetteer(tmp_path / "a.txt"))
    assert people_in(EVERYTHING).homes == pytest.approx(50_000)


def test_a_region_between_the_centres_is_not_empty(tmp_path):
    import_ground(gazetteer(tmp_path / "a.txt"))
    corner = people_in(box(0.0995, 30.0995, 0.1005, 30.1005))  # outside every disc
    assert corner.density_per_km2 == pytest.approx(1500 / UNIT_KM2, rel=1e-3)
    rim = people_in(box(0.097, 30.097, 0.103, 30.103))
    assert (
        rim.density_per_km2
        < rim.planning_density_per_km2
        == pytest.approx(1500 / UNIT_KM2, rel=1e-3)
    )
    assert "coarse here: its units" in corner.warnings[0]


def test_beyond_the_table_is_unknown(tmp_path):
    import_ground(gazetteer(tmp_path / "a.txt"))
    assert people_in(box(0, 31, 0.2, 31.2)).people is None
    assert "partly outside" in people_in(box(0, 30.1, 0.2, 30.5)).warnings[0]
    _, rows = density_layer(GroundData.objects.get(), Box(0.05, 30.1, 0.15, 30.5))
    assert {(row[0], row[-1]) for row in rows} == {("3", "-")}


def test_a_unit_on_the_date_line_counts_on_both_sides(tmp_path):
    import_ground(
        write_csv(tmp_path / "a.csv", [(-17, 180, 1000, math.pi * 25)], (*PLAIN, "area_km2"))
    )
    for west, east, people in ((179, 180, 500), (-180, -179, 500), (179, -179, 1000)):
        assert people_in(box(-18, west, -16, east)).people == pytest.approx(people)


def test_people_who_are_left_out_stay_as_a_warning(tmp_path):
    rows = [*UNITS, ("", "", 5000), (0.5, 30, "n/a"), (0.6, 30, -999)]
    summary = import_ground(write_csv(tmp_path / "a.csv", rows, PLAIN))
    assert summary.skipped.lines() == [
        "2 rows with no number of people (first: row 103)",
        "1 rows with no position (first: row 102)",
    ]
    answer = people_in(box(0.03, 30.03, 0.17, 30.17))
    assert answer.may_understate
    assert "no position for 5,000 people (3%)" in answer.warnings[0]


def test_importing_a_table_again_counts_nobody_twice(tmp_path):
    import_ground(gazetteer(tmp_path / "a.txt"))
    import_ground(write_csv(tmp_path / "b.csv", UNITS[::-1], PLAIN))
    assert people_in(EVERYTHING).people == pytest.approx(150_000)
    with pytest.raises(InputError, match="a data set of its own"):
        import_ground(town_grid(tmp_path / "a.tif"))


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        (("INTPTLAT", "INTPTLONG", "ALAND"), UNITS, "no population column"),
        (
            ("lat", "lon", "pop2010", "pop2020"),
            [(*u, 1) for u in UNITS],
            "could each be the population",
        ),
        ((*PLAIN, "area"), [(*u, 5) for u in UNITS], "does not say what its unit is"),
        ((*PLAIN, "area_km2"), [(*u, 5e8) for u in UNITS], "Check its unit"),
        (PLAIN, [(-121.5, 36.5 + n / 10, 9) for n in range(5)], "probably swapped"),
        (PLAIN, [(5_247_000 + n, 465_000, 9) for n in range(5)], "projected"),
        (
            PLAIN,
            [(1, 30, 950), (1.1, 30, "1.500")],
            "Row 3, column “population”: “1.500” could be thousands",
        ),
        (PLAIN, [(1, 30, 5), ("x", 30, 5), ("y", 30, 5)], "Too few rows"),
        (PLAIN, [(1, 30, 5)], "no density"),
    ],
)
def test_what_cannot_be_told_is_asked(tmp_path, header, rows, cause):
    with pytest.raises(InputError, match=rf"a\.csv: .*{cause}"):
        import_ground(write_csv(tmp_path / "a.csv", rows, header))
    assert not GroundData.objects.exists()


def test_columns_can_be_named(tmp_path):
    path = write_csv(tmp_path / "a.csv", [(*u, 1.9) for u in UNITS], ("N", "E", "Seelen", "Größe"))
    columns = {"latitude": "n", "longitude": "E", "people": "Seelen", "area": "Größe"}
    import_ground(path, columns=columns, area_unit="mi2")
    assert people_in(EVERYTHING).peak_density_per_km2 == pytest.approx(1500 / (1.9 * 2.589988))
