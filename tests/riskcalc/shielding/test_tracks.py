"""A factor from recorded tracks, on made-up flying whose shares are known."""

import json

import numpy as np
import pytest
import shapefile
from pyproj import CRS, Transformer

from airtraffic.models import DataSet
from core.errors import InputError
from riskcalc.planning.shielding.obstacles import read_obstacles
from tests.proof.hostile_files.figures import scribble
from tests.support.flights import point
from tests.support.ground import command, import_ground, write_grid, zipped
from tests.support.shielding import keeping_away, write_line, write_passes
from tests.support.traffic import import_files

pytestmark = pytest.mark.django_db
AT_SEA_LEVEL = ("--ground-elevation", "0 m")


def study(folder, offsets_m, ground=AT_SEA_LEVEL, **passes):
    import_files(write_passes(folder, offsets_m, **passes))
    arguments = ("shielding", "tracks", write_line(folder), "--dataset", "test", *ground)
    return json.loads(command(*arguments, "--height", "100 ft", "--json"))


def factors(found):
    return [each["factor"] for each in found["factors"]]


def test_flying_that_ignores_the_line_has_a_small_share_and_earns_nothing(tmp_path):
    found = study(tmp_path, (np.arange(200) - 99.5) * 3.048)
    shares = [each["share"] for each in found["distances"]]
    assert shares == pytest.approx([0.025, 0.05, 0.1, 0.2, 0.5], abs=0.006)
    for each in found["distances"]:
        assert each["interval"][0] < each["even_share"] < each["interval"][1]
    assert (found["passes"], factors(found)) == (200, [1, 1, 1])


def test_flying_that_keeps_away_earns_what_its_count_can_bear(tmp_path):
    found = study(tmp_path, keeping_away(200))
    for record, metres in zip(found["factors"], (15.24, 30.48, 60.96), strict=True):
        strip, zone = (12000 * d + np.pi * d**2 for d in (metres, 304.8))
        assert record["estimate"] == 0
        assert record["factor"] == pytest.approx(3.8415 / 203.84 / (strip / zone), abs=0.011)
    assert "too coarse for 100 ft" in found["warnings"][0]


@pytest.mark.parametrize(
    ("count", "passes", "warning"),
    [
        (10, {}, "Fewer than 20 passes"),
        (60, {"feet": 450}, "Fewer than 20 passes"),  # as a receiver that hears nothing lower
        (60, {"feet": 3000}, "Fewer than 20 passes"),
    ],
)
def test_thin_evidence_gives_no_credit(tmp_path, count, passes, warning):
    found = study(tmp_path, keeping_away(count), **passes)
    assert factors(found) == [1, 1, 1]
    assert warning in " ".join(found["warnings"])


def test_flying_that_follows_the_line_is_warned_of(tmp_path):
    found = study(tmp_path, np.linspace(-10, 10, 25))
    assert factors(found) == [1, 1, 1]
    assert "denser at these obstacles" in found["warnings"][-1]


def test_a_line_beyond_the_data_is_not_taken_to_be_avoided(tmp_path):
    import_files(write_passes(tmp_path, keeping_away(200)))
    line = {"type": "LineString", "coordinates": [point(-3000, 0), point(150_000, 0)]}
    (tmp_path / "long.json").write_text(json.dumps(line))
    arguments = ("tracks", tmp_path / "long.json", "--dataset", "test", "--height", "30 m")
    found = json.loads(command("shielding", *arguments, *AT_SEA_LEVEL, "--json"))
    assert [(each["estimate"], each["factor"]) for each in found["factors"]] == [(None, 1)] * 3
    assert "The data covers only" in found["warnings"][-1]


def test_positions_a_minute_apart_give_no_credit(tmp_path):
    import_files(write_passes(tmp_path, keeping_away(100)))
    DataSet.objects.update(step_s=60)
    arguments = ("tracks", write_line(tmp_path), "--dataset", "test", "--height", "30 m")
    printed = command("shielding", *arguments, *AT_SEA_LEVEL)
    assert printed.count("does not show any shielding") == 3
    assert "too coarse for 200 ft" in " ".join(printed.split())


def test_heights_follow_the_terrain_and_are_asked_for_without_it(tmp_path):
    with pytest.raises(InputError, match="--ground-elevation: Give the ground"):
        study(tmp_path, keeping_away(40), ground=(), feet=1100)
    grid = write_grid(tmp_path / "hill.tif", np.full((40, 40), 304.8), -121.7, 36.7, 0.01, unit="m")
    import_ground(grid, name="Hill", subject="elevation")
    arguments = ("tracks", write_line(tmp_path), "--dataset", "test", "--height", "30 m", "--json")
    found = json.loads(command("shielding", *arguments))
    assert [each["passes"] for each in found["distances"]] == [40] * 5


def test_towers_are_read_as_points_whatever_the_format(tmp_path):
    towers = [point(0, 0), point(500, 0)]
    (tmp_path / "a.json").write_text(json.dumps({"type": "MultiPoint", "coordinates": towers}))
    marks = (
        f"<Placemark><Point><coordinates>{x},{y}</coordinates></Point></Placemark>"
        for x, y in towers
    )
    (tmp_path / "a.kml").write_text(f"<kml>{''.join(marks)}</kml>")
    with shapefile.Writer(tmp_path / "a", shapefile.POINT) as writer:
        writer.field("name")
        for tower in towers:
            writer.point(*Transformer.from_crs(4326, 32610, always_xy=True).transform(*tower))
            writer.record("Tower")
    (tmp_path / "a.prj").write_text(CRS(32610).to_wkt())
    zipped(tmp_path / "a.zip", *(tmp_path / f"a.{end}" for end in ("shp", "shx", "dbf", "prj")))
    for name in ("a.json", "a.kml", "a.zip"):
        found = read_obstacles(tmp_path / name, name)
        assert (found.summary, found.notes) == ("2 points", ())
        assert found.flat.bounds == pytest.approx((0, 0, 500, 0), abs=0.1)


def test_a_private_data_set_is_its_owners_alone(tmp_path, owner, owner_client, client):
    import_files(write_passes(tmp_path, keeping_away(3)), owner=owner)
    query = f"dataset={DataSet.objects.get().pk}&ground_elevation=0 m&distance=50 ft"

    def send(sender, height="30 m"):
        with write_line(tmp_path).open("rb") as file:
            return sender.post(f"/shielding/tracks/?{query}&height={height}", {"file": file})

    assert send(client).status_code == 404
    assert send(owner_client).json()["studies"][0]["values"]["own_factor"] == "1"
    assert send(owner_client, "30").json()["field"] == "height"


def test_scribbled_obstacles_are_refused(tmp_path):
    (tmp_path / "a").write_text(json.dumps({"type": "LineString", "coordinates": scribble(1000)}))
    with pytest.raises(InputError, match="cross"):
        read_obstacles(tmp_path / "a", "a")
