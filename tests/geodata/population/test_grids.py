import gzip
import zipfile

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyproj import Transformer

from core.errors import InputError
from core.geo.regions import Box
from geodata.models import GroundData, GroundPart
from geodata.population.layer import density_layer
from tests.support.ground import GEOD, box, import_ground, people_in, town_grid, write_grid

pytestmark = pytest.mark.django_db
INSIDE = box(47.3, 8.4, 47.4, 8.6)
INSIDE_KM2 = (
    abs(GEOD.polygon_area_perimeter([8.4, 8.6, 8.6, 8.4], [47.3, 47.3, 47.4, 47.4])[0]) / 1e6
)
PROJECTIONS = [
    ("EPSG:4326", 0.002),
    ("ESRI:54009", 200),
    ("EPSG:32632", 200),
    ("EPSG:3857", 300),
    ("EPSG:3035", 200),
    ("EPSG:2056", 200),
]


def around_zurich(path, cells, crs="EPSG:4326", size=0.002, **profile):
    x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(8.5, 47.35)
    rows, columns = np.shape(cells)
    return write_grid(
        path, cells, x - columns * size / 2, y + rows * size / 2, size, crs, **profile
    )


@pytest.mark.parametrize(("crs", "size"), PROJECTIONS)
def test_totals_are_conserved_in_any_projection(tmp_path, crs, size):
    cells = np.random.default_rng(1).exponential(5, (600, 700))
    cells[:100] = -200
    total = cells[100:].sum()
    summary = import_ground(
        around_zurich(tmp_path / "a.tif", cells, crs, size, nodata=-200), cells="people"
    )
    assert summary.people == pytest.approx(total)
    assert people_in(box(-90, -180, 90, 180)).people == pytest.approx(total, rel=1e-4)
    quarters = [box(s, w, s + 5, w + 5) for s in (42.35, 47.35) for w in (3.5, 8.5)]
    assert sum(people_in(quarter).people for quarter in quarters) == pytest.approx(total, rel=1e-4)


@pytest.mark.parametrize(("crs", "size"), PROJECTIONS)
def test_densities_go_by_the_true_area_of_each_cell(tmp_path, crs, size):
    import_ground(
        around_zurich(tmp_path / "a.tif", np.full((200, 200), 150), crs, size), cells="per-km2"
    )
    answer = people_in(INSIDE)
    assert answer.people == pytest.approx(150 * INSIDE_KM2, rel=1e-3)
    assert answer.peak_density_per_km2 == pytest.approx(150, rel=1e-3)
    assert (answer.warnings, answer.may_understate) == ([], False)


@pytest.mark.parametrize(
    "transform",
    [
        Affine(0.01, 0, 8, 0, 0.01, 47),
        Affine.translation(8, 47.5) @ Affine.rotation(30) @ Affine.scale(0.01, -0.01),
    ],
)
def test_a_grid_may_be_upside_down_or_turned(tmp_path, transform):
    import_ground(
        write_grid(tmp_path / "a.tif", np.full((100, 100), 1.5), 0, 0, 0, transform=transform),
        cells="per-ha",
    )
    assert people_in(INSIDE).people == pytest.approx(150 * INSIDE_KM2, rel=1e-3)


@pytest.mark.parametrize(
    ("crs", "left", "top", "size"),
    [("EPSG:4326", 179, -16, 0.02), ("EPSG:32760", 750_000, 8_200_000, 2000)],
)
def test_a_grid_may_cross_the_date_line(tmp_path, crs, left, top, size):
    import_ground(
        write_grid(tmp_path / "a.tif", np.full((100, 100), 10), left, top, size, crs),
        cells="per-km2",
    )
    answer = people_in(box(-17.2, 179.7, -16.8, -179.7))
    assert (answer.density_per_km2, answer.warnings) == (pytest.approx(10, rel=1e-3), [])


def test_a_cell_counts_by_its_share_and_a_hole_does_not_count(tmp_path):
    import_ground(
        write_grid(tmp_path / "a.tif", [[100, 200], [300, 400]], 8, 47.02, 0.01), cells="people"
    )
    part = people_in(box(47.005, 8.0, 47.02, 8.0125))
    assert part.people == pytest.approx(100 + 200 / 4 + 300 / 2 + 400 / 8)
    assert "coarse here: its cells" in part.warnings[0]
    outline = [(8, 47), (8.02, 47), (8.02, 47.02), (8, 47.02)]
    hole = [(8.012, 47.002), (8.018, 47.002), (8.018, 47.008)]
    holed = people_in({"type": "Polygon", "coordinates": [outline, hole]})
    assert holed.people == pytest.approx(1000 - 400 * 0.18)


def test_missing_data_is_unknown_and_never_zero(tmp_path):
    cells = np.full((100, 100), 9999.0)
    cells[:, :50], cells[:, 50:60], cells[0, -1], cells[1, -1] = 3, 0, np.nan, -5
    summary = import_ground(
        write_grid(tmp_path / "a.tif", cells, 8, 48, 0.01, nodata=9999), cells="people"
    )
    assert summary.people == 15_000
    assert summary.skipped.lines() == ["1 cells with a negative value, taken as having no data"]
    for region, cause in (
        (box(47.2, 8.7, 47.4, 8.9), "no data anywhere"),
        (box(10, 8, 11, 9), "wholly outside"),
    ):
        answer = people_in(region)
        assert (answer.people, answer.density_per_km2, answer.planning_density_per_km2) == (
            None,
        ) * 3
        assert cause in answer.warnings[0]

    empty = people_in(box(47.2, 8.51, 47.4, 8.59))
    assert (empty.people, empty.may_understate) == (0, True)
    assert empty.planning_density_per_km2 == pytest.approx(1 / empty.area_km2)
    half = people_in(box(47.2, 7.8, 47.4, 8.2))
    assert "covers 50%" in half.warnings[0]
    assert half.planning_density_per_km2 == pytest.approx(2 * half.density_per_km2, rel=1e-3)
    assert "no data were taken as empty" in people_in(box(47.2, 8.4, 47.4, 8.8)).warnings[0]


@pytest.mark.parametrize(
    ("name", "unit", "reading"),
    [
        ("abw_ppp_2020.tif", None, "people in each cell"),
        ("GHS_POP_E2020_GLOBE_R2023A_54009_100.tif", None, "people in each cell"),
        ("che_pd_2020_1km.tif", None, "people per km²"),
        ("gpw_v4_population_density_rev11.tif", None, "people per km²"),
        ("che_pph_2015.tif", None, "people per hectare"),
        ("GHS_POP.tif", "persons/km^2", "people per km²"),
        ("population.tif", None, None),
        ("ghs_pop_as_density.tif", None, None),
    ],
)
def test_it_asks_what_cells_hold_unless_the_file_says(tmp_path, name, unit, reading):
    path = around_zurich(tmp_path / name, np.ones((5, 5)), unit=unit)
    if reading:
        assert f"read as {reading}" in import_ground(path).notes[0]
    else:
        with pytest.raises(InputError, match="whether its cells hold people, or people per km²"):
            import_ground(path)


def test_archives_are_opened_and_the_same_ground_is_not_counted_twice(tmp_path):
    west, east = (
        write_grid(tmp_path / f"{x}_ppp_.tif", np.ones((10, 10)), x, 48, 0.1) for x in (8, 9)
    )
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.write(west, west.name)
        archive.write(east, east.name)
        archive.writestr("readme.pdf", b"%PDF\0")
    assert "files of other kinds" in import_ground(tmp_path / "both.zip").skipped.lines()[0]
    (tmp_path / "x_ppp_.tif.gz").write_bytes(gzip.compress(west.read_bytes()))
    assert "replaces both.zip/8_ppp_.tif" in import_ground(tmp_path / "x_ppp_.tif.gz").notes[1]
    answer = people_in(box(47.5, 8.5, 48, 9.5))
    assert (answer.people, answer.dataset_version, answer.warnings) == (pytest.approx(50), 2, [])
    shifted = write_grid(tmp_path / "y_ppp_.tif", np.full((10, 10), 2), 8.1, 48, 0.1)
    assert "overlaps" in import_ground(shifted).warnings[0]


def _bands(path):
    with rasterio.open(
        path, "w", "GTiff", 2, 2, 3, "EPSG:4326", Affine(0.1, 0, 8, 0, -0.1, 47), "uint8"
    ):
        pass


def _pointer(path):
    other = around_zurich(path.with_name("other.tif"), np.ones((5, 5)))
    path.write_text(f"<VRTDataset><SourceFilename>{other}</SourceFilename></VRTDataset>")


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda path: write_grid(path, np.ones((5, 5)), 8, 47, 0.1, crs=None), "where on Earth"),
        (
            lambda path: write_grid(path, np.ones((5, 5)), 465_000, 5_247_000, 100),
            "do not lie on the Earth",
        ),
        (lambda path: around_zurich(path, [[1, 3.4e38]]), "stand for no data"),
        (
            lambda path: around_zurich(path, [[1, 65535]], dtype="uint16"),
            "65535, which is hardly people",
        ),
        (lambda path: around_zurich(path, [[-1, -1]]), "None of its cells"),
        (
            lambda path: path.write_bytes(
                around_zurich(path, np.ones((99, 99))).read_bytes()[:5000]
            ),
            "damaged",
        ),
        (_bands, "several bands"),
        (_pointer, "not a table"),
    ],
)
def test_one_bad_file_stops_the_whole_import(tmp_path, write, cause):
    write(tmp_path / "bad.tif")
    with pytest.raises(InputError, match=rf"bad\.tif: .*{cause}"):
        import_ground(town_grid(tmp_path / "a.tif"), tmp_path / "bad.tif", cells="people")
    assert not GroundData.objects.exists()


def test_an_undeclared_mark_for_no_data_can_be_named(tmp_path):
    path = around_zurich(tmp_path / "a.tif", [[7, 65535]], dtype="uint16")
    assert import_ground(path, cells="people", nodata=65535).people == 7


def test_a_count_reads_only_the_tiles_that_it_needs(tmp_path):
    cells = np.random.default_rng(2).random((1024, 1024))
    import_ground(write_grid(tmp_path / "a.tif", cells, 8, 48, 0.001), cells="people")
    stored = GroundPart.objects.get().path
    with rasterio.open(stored) as tif:
        last_tile = int(tif.get_tag_item("BLOCK_OFFSET_3_3", "TIFF", bidx=1))
    with stored.open("r+b") as file:
        file.seek(last_tile)
        file.write(bytes(100))
    assert people_in(box(47.9, 8, 48, 8.1)).people == pytest.approx(cells[:100, :100].sum())
    with pytest.raises(InputError, match="damaged"):
        people_in(box(46.98, 9, 47, 9.02))


def test_deleting_a_data_set_deletes_its_files(tmp_path, django_capture_on_commit_callbacks):
    import_ground(town_grid(tmp_path / "a.tif"))
    stored = GroundPart.objects.get().path
    assert stored.exists()
    with django_capture_on_commit_callbacks(execute=True):
        GroundData.objects.get().delete()
    assert not stored.exists()


def test_the_layer_shows_the_town_and_the_edge_of_the_data(tmp_path):
    import_ground(town_grid(tmp_path / "a.tif"))
    _, rows = density_layer(GroundData.objects.get(), Box(36.2, -122.2, 36.8, -121.4))
    assert set(rows) == {"-" * 80 + "2" * 160 + "4" * 40 + "2" * 40}
