import json
from pathlib import Path

import pytest

from core.errors import InputError
from tests.config.test_commands import NO_DATABASE
from tests.support.flights import CAMERA
from tests.support.ground import ROUTE, command, kml, kml_route, town_grid
from tests.support.pdfs import pages_of
from tests.support.sites import run

CLOSED_LINE = Path(__file__).parents[1] / "inputs" / "shapes" / "closed-line-a.kml"
MISSION = "QGC WPL 110\n" + "".join(
    f"{n}\t0\t{3 if n else 0}\t16\t0\t0\t0\t0\t36.5\t{-121.7 + n / 100}\t{height}\t1\n"
    for n, height in enumerate((0, 30, 200))
)


@pytest.fixture
def route(tmp_path):
    (tmp_path / "route.kml").write_text(kml(kml_route("Line", ROUTE)))
    return tmp_path / "route.kml"


def test_plan_prints_what_assess_gives_for_the_saved_file(uasrisk, home, route, tmp_path):
    run(uasrisk, home, "population", "import", town_grid(tmp_path / "t.tif"), "--dataset", "Town")
    (tmp_path / "own.json").write_text(json.dumps(CAMERA), encoding="utf-16")
    saved, pdf = tmp_path / "saved.json", tmp_path / "report.pdf"
    options = ("--aircraft", tmp_path / "own.json", "--population", "town", "--wind-from", "270")
    done = run(uasrisk, home, "plan", route, *options, "--save", saved, "--pdf", pdf, "--json")
    result = json.loads(done.stdout)
    again = run(uasrisk, home, "assess", saved, "--json", DATABASE_URL=NO_DATABASE)
    assert json.loads(again.stdout) == result
    # The town takes a seventh of the route, at 2,000 people per km², and the rest has 20.
    assert result["areas"][0]["flight"]["people_per_km2"] == pytest.approx(304, rel=0.03)
    assumed = {each["path"] for each in result["assumptions"]}
    assert ("uas.0.failure_rate" in assumed, "conditions.wind_from" in assumed) == (True, False)
    assert (result["verdict"], "misses" in pages_of(pdf.read_bytes())[0]) == ("missed", True)


def test_a_mission_gives_its_height(db, tmp_path):
    (tmp_path / "m.waypoints").write_text(MISSION)
    flown = ("plan", tmp_path / "m.waypoints", "--aircraft", "mavic 3")
    assert "at up to 200 m" in " ".join(command(*flown).split())
    assert "climbs to 200 m" in command(*flown, "--max-altitude", "50 m")


def test_a_closed_line_is_flown_as_told(db):
    flown = ("plan", CLOSED_LINE, "--aircraft", "mavic 3", "--json")
    circuit, boundary = (
        json.loads(command(*flown, *told)) for told in ((), ("--closed-lines", "Boundary"))
    )
    assert "inside it is left out" in circuit["warnings"][0]["message"]
    assert (
        bool(circuit["areas"][0]["flight"]["legs"]),
        boundary["areas"][0]["flight"]["legs"],
    ) == (True, [])


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--aircraft", "missing.json"),
        ("--max-altitude", "120"),
        ("--traffic", "Nowhere"),
        ("--save", "/no/such/folder/out.json"),
    ],
)
def test_bad_input_gets_one_line_that_names_the_option(db, route, option, value):
    with pytest.raises(InputError, match=rf"\A.*{option}: .*\Z"):
        command("plan", route, "--aircraft", "mini 4", option, value)
