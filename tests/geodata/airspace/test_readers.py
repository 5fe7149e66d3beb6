import io
import json
import math

import pytest
import shapely

from core.errors import InputError
from core.geo.regions import area_m2
from geodata.airspace.readers import airspace_file as limits
from geodata.airspace.readers.formats import read_airspace
from tests.proof.hostile_files.figures import crossed_combs, scribble
from tests.support import airspace
from tests.support.airspace import OPENAIR, collection, faa_feature, square
from tests.support.ground import GEOD
from tests.support.shapes import INPUTS

NM = 1852
FIELD = square(52, 9, 52.1, 9.1)
CENTRE = "V X=52:00:00N 009:00:00E\n"


def read(content, encoding="utf-8"):
    data = (content if isinstance(content, str) else json.dumps(content)).encode(encoding)
    return read_airspace(data[:100], io.BytesIO(data))


def labels(content):
    return [zone.volume.label for zone in read(content).zones]


def drawn(commands):
    [zone] = read(f"AC R\nAN Test\nAL GND\nAH FL50\n{commands}").zones
    return zone.shape


def at(bearing_deg, metres):
    return shapely.Point(GEOD.fwd(9, 52, bearing_deg, metres)[:2])


def written(point):
    return f"{int(point.y)}:{point.y % 1 * 60:.5f}N {int(point.x)}:{point.x % 1 * 60:.5f}E"


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_reads_the_old_and_the_new_style(encoding, line_end):
    text = OPENAIR.replace("range", "Übung * a comment").replace("\n", line_end)
    zone, area = read(text, encoding).zones
    assert zone.volume.label == "Class D control zone, ground to 2,500 ft"
    assert area.volume.label == "Restricted area, 500 ft above ground to FL 65"
    assert area.volume.name == "Made-up Übung"
    assert area_m2(zone.shape) == pytest.approx(math.pi * (5 * NM) ** 2 / 4, rel=1e-3)
    assert area_m2(area.shape) == pytest.approx(math.pi * (1.5 * NM) ** 2, rel=1e-3)
    assert area.shape.centroid.coords[0] == pytest.approx((9.504167, 52.508333), abs=1e-4)


@pytest.mark.parametrize(
    ("header", "group", "airspace_class"),
    [
        ("AC P", "prohibited", None),
        ("AC UNC\nAY P", "prohibited", None),
        ("AC R\nAY Q", "restricted", None),
        ("AC G\nAY R", "restricted", "G"),
        ("AC CTR", "controlled", None),
        ("ac e\nay rmz", "controlled", "E"),
        ("AC D", "controlled", "D"),
        ("AC Q", "other", None),
        ("AC G\nAY TMZ", "other", "G"),
        ("AC NEW", "other", None),
    ],
)
def test_tells_classes_from_types(header, group, airspace_class):
    [zone] = read(f"{header}\nAN A\nAL GND\nAH FL50\n{CENTRE}DC 1").zones
    assert (zone.volume.group, zone.volume.airspace_class) == (group, airspace_class)


@pytest.mark.parametrize(("direction", "quarters"), [("", 1), ("V D=+\n", 1), ("V D=-\n", 3)])
@pytest.mark.parametrize(
    "arc", ["DA 3, 315, 45", f"DB {written(at(315, 3 * NM))}, {written(at(45, 3 * NM))}"]
)
def test_an_arc_turns_the_way_it_is_told(arc, direction, quarters):
    shape = drawn(f"DP 52:00:00N 009:00:00E\n{direction}{CENTRE}{arc}")
    assert area_m2(shape) == pytest.approx(math.pi * (3 * NM) ** 2 * quarters / 4, rel=1e-3)
    assert shape.contains(at(0, NM)) == (quarters == 1)


def test_each_airspace_starts_clockwise():
    record = f"AC R\nAN A\nDP 52:00:00N 009:00:00E\n{CENTRE}{{}}DA 3,0,90\n"
    first, second = read(record.format("V D=-\n") + record.format("")).zones
    assert area_m2(first.shape) / area_m2(second.shape) == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize(
    "centre",
    ["51:59:60N 8:60:00E", "52:00.000 n,009:00.000 e", "52°00'00\"N 9°00'00\"E", "N52 E9"],
)
def test_reads_points_as_people_write_them(centre):
    assert drawn(f"V X = {centre}\nDC 0,5").centroid.coords[0] == pytest.approx((9, 52), abs=1e-4)


def test_an_airway_is_as_wide_as_it_says():
    shape = drawn(f"V W=2\nDY 52:00:00N 009:00:00E\nDY {written(at(90, 20_000))}")
    assert area_m2(shape) == pytest.approx(20_000 * 2 * NM + math.pi * NM**2, rel=5e-3)


def test_an_ellipse_is_kept_as_a_circle_around_it():
    assert drawn(f"{CENTRE}DE 1, 2, 053").contains(at(53, 1.99 * NM))


def test_a_circle_on_the_date_line_stays_small():
    shape = drawn("V X=17:00:00S 179:59:00E\nDC 5")
    assert area_m2(shape) == pytest.approx(math.pi * (5 * NM) ** 2, rel=1e-3)
    assert shape.contains(shapely.Point(-179.99, -17))


def test_an_outline_that_crosses_itself_keeps_both_halves():
    shape = drawn("DP 52:0N 9:0E\nDP 52:6N 9:6E\nDP 52:0N 9:6E\nDP 52:6N 9:0E")
    assert shapely.contains_xy(shape, [9.01, 9.09], [52.05, 52.05]).all()


def test_an_unreadable_height_keeps_the_zone_and_says_so():
    found = read(OPENAIR.replace("AL 500 ft AGL", "AL see AIP").replace("AH 2500ft AMSL\n", ""))
    assert [zone.volume.heights for zone in found.zones] == [
        "ground to an unknown height",
        "an unknown height to FL 65",
    ]
    assert found.cautions.lines()[0].startswith("2 with a height that cannot be read")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DP 52:00:00 N", "DP 52:75:00 N", "Line 7: “52:75:00” is not on the Earth"),
        ("DP 52:00:00 N 009:00:00 E", "DP 52:00:00 N", "Line 7: .* is not a latitude"),
        ("DP 52", "52", "Line 7: .* is no command"),
        ("V X=52:30.5N 009:30.25E\n", "", "Line 15: An arc or a circle needs its centre"),
        ("DC 1.5", "DC 1.5 km", "Line 16: .* is not a distance in nautical miles"),
        ("DC 1.5", "DC -1", "Line 16: A radius must be above 0"),
        ("DA 5,0,90", "DA 5,0", "Line 9: .* is not a radius and two bearings"),
        ("AC R\n", "", "Line 11: An airspace must start with an AC line"),
        ("AC D\nAY CTR\n", "", "Line 2: An airspace must start with an AC line"),
    ],
)
def test_a_broken_outline_names_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read(OPENAIR.replace(old, new))


def test_passes_over_terrain_and_takes_a_type_in_place_of_a_class():
    coast = "TC Coast\nDP 50:0N 9:0E\nDP 50:6N 9:6E\nDP 50:0N 9:6E\n"
    found = read(coast + OPENAIR.replace("AC R", "AY UNC\nAY R\nTO Label") + coast)
    assert [zone.volume.kind for zone in found.zones] == ["ctr", "restricted"]
    assert all(zone.shape.bounds[1] > 51 for zone in found.zones)


def test_counts_zones_with_no_outline():
    found = read(OPENAIR + "AC P\nAN Nowhere\nDP 52:00:00N 009:00:00E\n")
    assert found.skipped.lines() == ["1 zones with no outline (first: “Nowhere”)"]


def test_refuses_too_many_corners(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CORNERS", 100)
    with pytest.raises(InputError, match="over 100 corners"):
        read(OPENAIR)


@pytest.mark.parametrize("rings", [[scribble(1000)], crossed_combs(200)])
def test_refuses_outlines_that_cross_everywhere(rings):
    with pytest.raises(InputError, match="cross"):
        read([airspace.openaip_record("A", {"type": "Polygon", "coordinates": rings})])


def test_refuses_too_many_lines_or_entries(monkeypatch):
    with pytest.raises(InputError, match="over 3,000,000 lines"):
        read(OPENAIR + "\n" * 3_000_000)
    with pytest.raises(InputError, match="over 200,000 entries"):
        read([0] * 200_001)


def test_reads_openaip_in_each_wrapping():
    records = [
        airspace.openaip_record("A", FIELD),
        airspace.openaip_record("B", FIELD, 3, 8, (300, 0, 0), (95, 6, 2)),
    ]
    features = (airspace.feature(**record) for record in records)
    for wrapped in (records, {"items": records, "totalPages": 1}, collection(*features)):
        assert labels(wrapped) == [
            "Class D control zone, ground to 2,500 ft",
            "Prohibited area, 300 m above ground to FL 95",
        ]


def test_a_second_ring_is_a_hole_only_where_it_can_be():
    inner, apart = (square(52.02, x, 52.08, x + 0.06)["coordinates"] for x in (9.02, 10.02))
    rings = FIELD | {"coordinates": FIELD["coordinates"] + inner + apart}
    for record, holds in (
        (faa_feature("A", rings), [False, True]),
        (airspace.openaip_record("A", rings), [True, True]),
    ):
        [zone] = read([record]).zones
        assert shapely.contains_xy(zone.shape, [9.05, 10.05], [52.05] * 2).tolist() == holds


def test_reads_the_faas_codes():
    veil = faa_feature("Veil", FIELD, "MODE-C", upper=("10000", "FT", "MSL"))
    assert labels(
        collection(
            faa_feature("E5", FIELD, "E", ("700", "FT", "SFC"), (-9998, None, None)),
            faa_feature("R-1", FIELD, "R", (None, None, None), ("180", "FL", "STD")),
            faa_feature("A-1", FIELD, "A", (500, "FT", "AGL"), (None, None, "UNLTD")),
            faa_feature("P-9", FIELD, None),
            veil,
        )
    ) == [
        "Class E, 700 ft above ground to unlimited",
        "Restricted area, an unknown height to FL 180",
        "Alert area, 500 ft above ground to unlimited",
        "Prohibited area, ground to 2,500 ft",
        "Mode C veil, ground to 10,000 ft",
    ]


@pytest.mark.parametrize("name", ["ed269-a.json", "ed318-circle-a.json"])
def test_reads_zones_for_drones_with_no_class(name):
    _, circle = zones = read((INPUTS / name).read_text()).zones
    assert {zone.volume.airspace_class for zone in zones} == {None}
    assert circle.volume.name == "Made-up zone 2"
    assert circle.volume.heights == "ground to 120 m above ground"
    assert circle.volume.group == "restricted"
    assert area_m2(circle.shape) == pytest.approx(math.pi * 1500**2, rel=1e-3)


def test_each_layer_of_a_zone_keeps_its_heights():
    low, high = (
        airspace.ed318_feature("A", FIELD, lower=lower, upper=upper)
        for lower, upper in (((0, "AGL"), (50, "AGL")), ((600, "WGS84"), (900, "AMSL")))
    )
    layers = {"type": "GeometryCollection", "geometries": [low["geometry"], high["geometry"]]}
    assert labels(collection(low | {"geometry": layers}, low | {"geometry": FIELD})) == [
        "Zone closed to drones, ground to 50 m above ground",
        "Zone closed to drones, 600 m above WGS 84 to 900 m",
        "Zone closed to drones, an unknown height to an unknown height",
    ]


def test_an_unknown_rule_is_a_restriction_and_dates_are_kept():
    zone = airspace.ed269_zone("A", FIELD, "NEW_RULE", 400, "FT")
    zone["applicability"] = [{"permanent": "NO", "endDateTime": "2027-03-01T00:00:00Z"}]
    [read_zone] = read({"UASZoneList": [{"title": "Zones"}, zone]}).zones
    volume = read_zone.volume
    assert (volume.group, volume.times) == ("restricted", "until 2027-03-01")
    assert volume.heights == "ground to 400 ft above ground"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("name,lat,lon", "not OpenAir"),
        (collection(airspace.feature(FIELD, name="A field")), "not OpenAir"),
        (collection(), "lists no airspace"),
        (collection(faa_feature("A", FIELD)) | {"exceededTransferLimit": True}, "one page"),
        ([faa_feature("A", square(5e6, 4e5, 6e6, 5e5))], "Entry 1, “A”: .* not in degrees"),
        ([faa_feature("A", FIELD | {"type": "Poligon"})], "not a type of GeoJSON"),
        ([faa_feature("A", {"type": "Polygon"})], "Entry 1, “A”: .* malformed"),
    ],
)
def test_refuses_what_is_not_whole_airspace(content, message):
    with pytest.raises(InputError, match=message):
        read(content)
