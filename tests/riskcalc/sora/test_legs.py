"""A route that is cut into legs has one SORA."""

from copy import deepcopy

from riskcalc.display.methods import rule_sets
from riskcalc.document import parse_document
from riskcalc.results import assess
from tests.riskcalc.sora.support import PLAIN


def first_finding(*soras):
    areas = []
    for number, sora in enumerate(soras, 1):
        west, east = number / 100, (number + 1) / 100
        ring = [[west, 0], [east, 0], [east, 0.008], [west, 0.008], [west, 0]]
        leg = {"route": "Coast", "start_km": number - 1, "end_km": number, "width_m": 900}
        outline = {"polygons": [[ring]], "leg": leg | {"line": [[west, 0.004], [east, 0.004]]}}
        area = deepcopy(PLAIN["areas"][0]) | {"name": f"Coast, leg {number}", "outline": outline}
        areas.append(area | {"sora": sora and area["sora"] | sora})
    document = parse_document(PLAIN | {"areas": areas})
    return rule_sets(document, assess(document))[0].areas[0]


def test_the_worst_ground_and_the_worst_air_come_from_different_legs():
    controlled = PLAIN["areas"][0]["sora"]["airspace"] | {"controlled": True}
    whole = first_finding({"max_population_density": "400 /km2"}, {"airspace": controlled})
    assert whole.name == "Coast, as a whole"
    assert whole.finding.startswith("SAIL IV, from ground risk class 4 and ARC-c")
    assert [row[-1] for row in whole.tables[0].rows] == ["III", "IV"]


def test_a_leg_with_no_sora_leaves_the_route_with_no_sail():
    assert first_finding({"vlos": False}, None).finding.startswith("No SAIL yet: only 1 of its 2")
