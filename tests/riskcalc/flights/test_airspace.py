import json
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely
from django.template.loader import render_to_string

from core.geo.regions import Box
from core.geo.shapes.waypoints import Waypoint
from riskcalc.display.flight.airspace import airspace_view
from riskcalc.display.text import result_as_text
from riskcalc.document import DocumentError, parse_document
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.zones.touching import changed_airspace, stretches_km
from riskcalc.results import assess
from tests.support.airspace import ed318_feature, faa_feature, import_airspace
from tests.support.documents import changed
from tests.support.flights import CAMERA, NO_FLY_AWAYS, example, field, planned, point, routes
from tests.support.ground import import_ground, write_grid
from tests.support.town import coarse

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]
AIRCRAFT = CAMERA | NO_FLY_AWAYS
EAST = [(0, 0), (4000, 0)]
COVERS = Box(36, -122, 37, -121)


def view_of(document):
    return airspace_view(document, assess(document))


def strip(west_m, east_m, south_m=-1000, north_m=1000):
    corners = [(west_m, south_m), (east_m, south_m), (east_m, north_m), (west_m, north_m)]
    return {"type": "Polygon", "coordinates": [[point(*each) for each in [*corners, corners[0]]]]}


def flown(shapes=None, **options):
    return planned(shapes or routes(EAST), AIRCRAFT, **{"max_altitude": "120 m"} | options)


def outcome(document):
    return assess(document).areas[0].flight.airspace


def remeasured(document, changes):
    return measured_document(changed(document.as_json(), changes), None)


def test_with_no_data_the_class_is_unknown():
    for document in (example(), flown()):
        assert (outcome(document).status, outcome(document).unknown_share) == ("unknown", 1)
        assert view_of(document).headline == "The class of airspace is unknown here."


def test_says_where_a_route_and_its_corridor_touch(tmp_path):
    zones = [
        faa_feature("Town", strip(1080, 1920)),
        faa_feature("P-1 <i>", strip(3000, 3500, 40, 900), "P"),  # 10 m into the corridor
        faa_feature("R-1", strip(0, 4000, 60, 900), "R"),  # 10 m clear of it
    ]
    bare = assess(flown())
    import_airspace(tmp_path, zones, covers=COVERS)
    document = parse_document(json.loads(json.dumps(flown().as_json())))
    result = assess(document)
    closed, town = (found := result.areas[0].flight.airspace).zones
    assert (found.status, found.unknown_share) == ("prohibited", 0)
    assert (town.airspace_class, town.stretches_km) == ("D", ((1.0, 2.0),))
    assert town.share == pytest.approx(940 / 4000, abs=0.002)
    assert found.uncontrolled_share == pytest.approx(1 - 940 / 4000, abs=0.002)
    assert closed.share == pytest.approx((500 + 2 * 30) / 4000, abs=0.002)  # 30² + 40² = 50²
    drawn = {zone.name: zone for zone in document.areas[0].flight.airspace.drawn}
    assert drawn["R-1"].shape.contains(shapely.Point(point(2000, 500)))
    assert (result.total, result.verdict) == (bare.total, bare.verdict)
    assert result.warnings == bare.warnings

    assert "enters “P-1 <i>” (prohibited area)" in result_as_text(document, result)[:400]
    page = render_to_string(
        "riskcalc/results/airspace.html", {"document": document, "result": assess(document)}
    )
    assert "alert-danger" in page
    assert "It also enters controlled airspace." in page
    assert "P-1 &lt;i&gt;" in page
    assert "Km 1 to 2" in page


def test_an_area_is_shared_out_by_its_size(tmp_path):
    import_airspace(tmp_path, [faa_feature("Town", strip(125, 900))])
    found = outcome(flown(field()))
    assert found.zones[0].share == pytest.approx(0.25, abs=0.002)
    assert found.unknown_share == pytest.approx(0.75, abs=0.002)
    assert found.uncontrolled_share == 0


@pytest.mark.parametrize(
    ("request_fields", "status"),
    [
        ({}, "unknown"),
        ({"covers": COVERS}, "clear"),
        ({"covers": COVERS, "is_simulated": True}, "unknown"),
    ],
)
def test_a_file_covers_only_what_it_is_said_to(tmp_path, request_fields, status):
    zones = [faa_feature("West", strip(-900, -500)), faa_feature("East", strip(4500, 4900))]
    import_airspace(tmp_path, zones, **request_fields)
    assert outcome(flown()).status == status


def test_a_zone_for_drones_gives_no_class(tmp_path):
    import_airspace(tmp_path, [ed318_feature("All", strip(-500, 4500), "CONDITIONAL")])
    document = flown()
    assert (outcome(document).status, outcome(document).unknown_share) == ("restricted", 1)
    assert view_of(document).headline.endswith("The class of airspace is unknown here.")


def test_a_shelf_is_judged_by_the_ground_level(tmp_path):
    import_airspace(tmp_path, [faa_feature("Shelf", strip(-500, 4500), "C", (1000, "FT", "MSL"))])
    document = flown()  # the airfields near by are low, but the hills need not be
    assert [zone.is_certain for zone in outcome(document).zones] == [False]
    assert "may enter" in view_of(document).headline
    for level, certain in (("180 m", []), ("190 m", [True])):  # 1,000 ft is 304.8 m
        given = remeasured(document, {"areas.0.flight.ground_elevation": level})
        assert [zone.is_certain for zone in outcome(given).zones] == certain


def test_a_floor_that_only_a_hill_would_reach_is_a_proviso(tmp_path):
    shelf = faa_feature("Shelf", strip(-500, 4500), "C", (5000, "FT", "MSL"), (9000, "FT", "MSL"))
    import_airspace(tmp_path, [shelf], covers=COVERS)
    document = flown()
    assert outcome(document).status == "clear"
    assert "ground is below 1,400 m" in view_of(document).headline  # 1,524 m less 120 m
    given = remeasured(document, {"areas.0.flight.ground_elevation": "50 m"})
    assert not outcome(given).cautions


def test_rising_ground_lifts_a_flight_into_a_shelf(tmp_path):
    import_airspace(tmp_path, [faa_feature("Shelf", strip(-500, 4500), "C", (1000, "FT", "MSL"))])
    west, size = -121.52, 0.0002
    east_m = (west + (np.arange(400) + 0.5) * size + 121.5) * 89_590
    cells = np.tile(100 + east_m / 20, (100, 1))
    grid = write_grid(tmp_path / "hill.tif", cells, west, 36.51, size, unit="m")
    import_ground(grid, subject="elevation")
    [zone] = outcome(flown()).zones
    # 100 m + 120 m + 1 in 20 reach 304.8 m at km 1.7, and 15 m of allowance make that km 1.4.
    assert zone.is_certain
    assert zone.stretches_km[0] == pytest.approx((1.35, 4), abs=0.051)


def test_a_mission_passes_under_and_over_at_its_own_heights(tmp_path):
    zones = [
        ed318_feature(name, strip(west, west + 300), lower=(low, "AGL"), upper=(high, "AGL"))
        for name, west, low, high in (
            ("Passed under", 500, 80, 500),
            ("Flown in", 2500, 80, 500),
            ("Passed over", 3000, 0, 50),
            ("Landed in", 3900, 0, 50),
        )
    ]
    import_airspace(tmp_path, zones)
    heights = [Waypoint(*each, None) for each in ((0, 40), (1500, 40), (2000, 100), (4000, 100))]
    mission = [replace(routes(EAST)[0], waypoints=tuple(heights), height_m=100)]
    document = flown(mission, max_altitude="100 m")
    assert {zone.name for zone in outcome(document).zones} == {"Flown in", "Landed in"}
    raised = remeasured(document, {"areas.0.max_altitude": "150 m"})
    assert {zone.name for zone in outcome(raised).zones} == {
        "Flown in",
        "Landed in",
        "Passed under",
    }


def test_an_unreadable_floor_is_perhaps_touched(tmp_path):
    import_airspace(tmp_path, [faa_feature("P-1", strip(0, 900), "P", ("?", None, None))])
    assert view_of(flown()).table.rows[0][-1] == "Perhaps, km 0 to 1"


def test_new_data_is_offered_and_private_data_stays_private(tmp_path, owner):
    import_airspace(tmp_path, [faa_feature("Town", strip(0, 900))])
    document = flown()
    assert changed_airspace(document.areas[0], None) == []
    import_airspace(tmp_path, [faa_feature("P-1", strip(0, 900), "P")], "Own", owner_id=owner.pk)
    assert changed_airspace(document.areas[0], None) == []
    assert [each.name for each in changed_airspace(document.areas[0], owner)] == ["Own"]
    again = changed(document.as_json(), {"areas.0.flight.airspace": None})
    assert outcome(measured_document(again, None)).status == "controlled"
    assert outcome(measured_document(again, owner)).status == "prohibited"


def test_a_record_for_other_inputs_or_a_damaged_one_is_refused(tmp_path):
    import_airspace(tmp_path, [faa_feature("Town", strip(0, 900))])
    raw = flown().as_json()
    for path, value in (("basis", {}), ("zones.0.kind", "new"), ("zones.0.polygons", [[[]]])):
        with pytest.raises(DocumentError):
            parse_document(changed(raw, {f"areas.0.flight.airspace.{path}": value}))


def test_a_crowded_sky_keeps_the_record_small_and_the_class_in_it(tmp_path):
    rng = random.Random(1)
    discs = (shapely.Point(point(rng.uniform(0, 4000), 0)).buffer(0.002) for _ in range(150))
    zones = [faa_feature(f"R-{n}", d.__geo_interface__, "R") for n, d in enumerate(discs)]
    import_airspace(tmp_path, [*zones, faa_feature("Town", strip(0, 900))])
    document = flown()
    found = outcome(document)
    assert len(found.zones) + found.unlisted_zones == 151
    assert found.zones[-1].airspace_class == "D"
    assert "touches 150 more" in view_of(document).headline
    assert len(document.areas[0].flight.airspace.model_dump_json()) < 25_000


def test_stretches_hold_every_piece_that_is_inside():
    rng, marks_m = np.random.default_rng(1), np.arange(0, 6001, 75.0)
    for share in np.linspace(0, 1, 50):
        inside = rng.random(80) < share
        stretches = stretches_km(marks_m, inside)
        assert len(stretches) <= 5
        for km in (marks_m[:-1][inside] + 37.5) / 1000:
            assert any(start < km < end for start, end in stretches)
