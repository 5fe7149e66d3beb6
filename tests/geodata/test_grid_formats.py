"""SRTM tiles, ASCII grids, voids, and what else lies in a publisher's zip."""

import gzip

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import CRS, Transformer

from core.errors import InputError
from geodata.elevation.voids import undeclared_voids
from geodata.grids import ascii_grid as ascii_reader
from geodata.grids.projections import prj_projection
from geodata.models import GroundPart
from tests.support.ground import (
    ascii_grid,
    box,
    command,
    import_ground,
    metres_in,
    people_in,
    write_grid,
    zipped,
)
from tests.support.traffic import write_csv

pytestmark = pytest.mark.django_db
PLAIN = ascii_grid([[1.5, 2], [4, -9999]])
NORTH_WEST = box(47.01, 8, 47.02, 8.01)


def written(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize(
    ("name", "south", "west", "shape"),
    [
        ("N39W105.hgt", 39, -105, (1201, 1201)),
        ("s34e018.HGT", -34, 18, (1201, 1201)),
        ("S01W001.SRTMGL3.hgt.gz", -1, -1, (1201, 1201)),
        ("N00E179 (1).hgt", 0, 179, (3601, 3601)),
        ("N60E010.hgt", 60, 10, (3601, 1801)),
    ],
)
def test_an_srtm_tile_is_placed_by_its_name(tmp_path, name, south, west, shape):
    heights = np.full(shape, 100, ">i2")
    heights[shape[0] // 4, shape[1] // 4] = 2345  # a quarter of a degree from the north-west
    heights[shape[0] // 2 :] = -32768
    data = heights.tobytes()
    (tmp_path / name).write_bytes(gzip.compress(data, 1) if name.endswith("gz") else data)
    import_ground(tmp_path / name, subject="elevation")
    y, x = south + 0.75, west + 0.25
    assert metres_in(box(y - 1e-4, x - 1e-4, y + 1e-4, x + 1e-4)) == pytest.approx((2345, 2345))
    with pytest.raises(InputError, match="no elevation"):
        metres_in(box(south + 0.1, x, south + 0.2, x + 0.1))


@pytest.mark.parametrize(
    ("name", "subject", "cause"),
    [
        ("hills.hgt", "elevation", "Only its name says"),
        ("N95E000.hgt", "elevation", "Only its name says"),
        ("N39W105.hgt", "elevation", "cut short"),
        ("N39W105.hgt", "population", "elevation and not people"),
    ],
)
def test_a_bad_tile_is_refused(tmp_path, name, subject, cause):
    (tmp_path / name).write_bytes(bytes(5000))
    with pytest.raises(InputError, match=cause):
        import_ground(tmp_path / name, subject=subject)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8"),
        (PLAIN.upper().replace("\n", "\r\n"), "utf-8-sig"),
        (PLAIN.replace(" ", "\t").replace(".", ","), "utf-16"),
        (PLAIN.replace("corner 8", "center 8.005").replace("corner 47", "center 47.005"), "ascii"),
        (PLAIN.replace("cellsize 0.01", "dx 0.01\ndy 0.01"), "ascii"),
        (PLAIN.replace("NODATA_value -9999\n", "").replace("2\n4", "2 4").rstrip(), "ascii"),
    ],
)
def test_an_ascii_grid_however_it_is_written(tmp_path, text, encoding):
    summary = import_ground(written(tmp_path / "a.txt", text, encoding), cells="people")
    assert (summary.people, people_in(NORTH_WEST).people) == pytest.approx((7.5, 1.5))
    assert "taken as WGS 84" in summary.warnings[0]


@pytest.mark.parametrize("seed", range(4))
def test_an_ascii_grid_is_the_same_wherever_it_is_cut(tmp_path, monkeypatch, seed):
    chance = np.random.default_rng(seed)
    monkeypatch.setattr(ascii_reader, "_CHUNK_CHARS", int(chance.integers(1, 90)))
    cells = chance.exponential(50, chance.integers(2, 12, 2)).round(2)
    import_ground(written(tmp_path / "a.asc", ascii_grid(cells)), cells="people")
    with rasterio.open(GroundPart.objects.get().path) as stored:
        assert stored.read(1) == pytest.approx(cells)


@pytest.mark.parametrize("given", ["zip", "zip, .prj first", "both", "beside", "option"])
def test_an_ascii_grid_takes_its_projection(tmp_path, given):
    grid = written(tmp_path / "a.asc", ascii_grid([[7]], 400_000, 300_000, 100))
    if given != "option":
        prj = written(tmp_path / "a.prj", CRS(27700).to_wkt("WKT1_ESRI"))
    arguments = {
        "zip": lambda: [zipped(tmp_path / "b.zip", grid, prj)],
        "zip, .prj first": lambda: [zipped(tmp_path / "b.zip", prj, grid)],
        "both": lambda: [grid, prj],
        "beside": lambda: [grid],
        "option": lambda: [grid, "--crs", "epsg:27700"],
    }[given]()
    printed = command("population", "import", *arguments, "--dataset", "test", "--cells", "people")
    assert "Warnings" not in printed
    x, y = Transformer.from_crs(27700, 4326, always_xy=True).transform(400_050, 300_050)
    assert people_in(box(y - 6e-4, x - 1e-3, y + 6e-4, x + 1e-3)).people == pytest.approx(7)


@pytest.mark.parametrize(
    "text",
    [
        "other.prj",
        "+init=a:1",
        CRS(4326).to_wkt("WKT1_ESRI")[:-1] + ',EXTENSION["PROJ4","+proj=longlat +nadgrids=a"]]',
        CRS(4326).to_wkt("WKT1_ESRI")[:-1] + ',MODEL["a"]]',
    ],
)
def test_a_prj_file_cannot_name_another_file(text):
    assert prj_projection(text) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ascii_grid([[7]], 400_000, 300_000, 100), "No .prj file came with it"),
        (ascii_grid([[7]], 0, 0, 1), "No .prj file came with it"),
        (PLAIN.replace("4 ", "n/a "), "Row 2, column 1 of its cells: “n/a”"),
        (PLAIN.removesuffix("-9999\n"), "ends in row 2 of its 2"),
        (PLAIN + "5 6", "more cells than"),
        (PLAIN.replace("cellsize 0.01\n", ""), "no cellsize"),
        (PLAIN.replace("ncols 2", "ncols 9e12"), "Crop it"),
        (PLAIN.replace("ncols 2", "ncols 0"), "whole numbers"),
    ],
)
def test_a_bad_ascii_grid_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"a\.asc: .*{cause}"):
        import_ground(written(tmp_path / "a.asc", text), cells="people")


@pytest.mark.parametrize("unit_m", [1, 0.3048])
@pytest.mark.parametrize("mark", [-9999, -32767, -99999, -3.4e38, -999, -99, -5555, 32767, 9999])
@pytest.mark.parametrize("lowest", [120, 1650])
def test_an_undeclared_mark_is_a_void(mark, unit_m, lowest):
    heights = np.array([mark, mark, lowest, lowest + 10, np.nan])
    assert undeclared_voids(heights, unit_m).tolist() == [True, True, False, False, False]


@pytest.mark.parametrize(
    "heights", [np.arange(-3000.0, 50), np.arange(-99.0, 0), [-415, -415, 800], [-1, -1, 0, 2]]
)
def test_low_ground_and_the_floor_of_the_sea_are_not_voids(heights):
    assert not undeclared_voids(np.array(heights, float), 1).any()


def test_zeros_amid_high_ground_are_warned_of(tmp_path):
    path = write_grid(tmp_path / "a.tif", [[0, 1650]], 8, 47, 0.1, unit="m")
    assert "no others below 1,650 m" in import_ground(path, subject="elevation").warnings[0]
    assert import_ground(path, subject="elevation", nodata=0).warnings == []
    assert GroundPart.objects.count() == 1


def bands(path, count, dtype):
    transform = Affine(0.1, 0, 8, 0, -0.1, 47)
    with rasterio.open(path, "w", "GTiff", 2, 2, count, "EPSG:4326", transform, dtype):
        return path


def test_what_lies_beside_the_data_in_a_zip_is_passed_over(tmp_path):
    data = write_grid(tmp_path / "landscan-global-2023.tif", [[1, 2], [3, 4]], 8, 47, 0.1)
    others = [
        bands(tmp_path / "landscan-global-2023-colorized.tif", 4, "uint8"),
        bands(tmp_path / "indicators.tif", 3, "float32"),
        write_grid(tmp_path / "landscan-global-2023.tif.ovr", [[2.5]], 8, 47, 0.2),
        write_csv(tmp_path / "countries.csv", [("A", 1, 5)], ("name", "code", "population")),
        written(tmp_path / "README.txt", 'a,b,c\n"d,e,f\ng,h,i\nj,k,l\n'),
    ]
    summary = import_ground(zipped(tmp_path / "a.zip", *others, data))
    assert (summary.people, summary.skipped.count("files of other kinds")) == (10, 5)
    assert ["indicators" in summary.warnings[0], "countries" in summary.warnings[1]] == [True] * 2


def test_a_table_that_cannot_be_placed_still_stops_an_import_of_tables(tmp_path):
    good = write_csv(tmp_path / "a.csv", [(47, 8, 5), (47.1, 8, 6)], ("lat", "lon", "population"))
    bad = write_csv(tmp_path / "b.csv", [(48, 8, 5), (48.1, 8, 6)], ("N", "E", "population"))
    with pytest.raises(InputError, match=r"b\.csv: It has no latitude column"):
        import_ground(zipped(tmp_path / "a.zip", good, bad))
