"""Who flies what, where and when, and what the answer rests on."""

import pytest

from riskcalc.display.charts.route import route_charts
from riskcalc.display.names import without_shared_route
from riskcalc.display.report.evidence import evidence
from riskcalc.display.report.facts import facts
from riskcalc.display.warnings import may_understate
from riskcalc.exports import FORMATS, Subject
from riskcalc.models import ShareLink
from riskcalc.planning.measuring import measured_document
from riskcalc.results import assess
from riskcalc.revisions import create_assessment
from tests.support.airspace import collection, faa_feature, import_airspace, square
from tests.support.documents import changed, document
from tests.support.flights import CAMERA, ORIGIN, example, field, import_people, planned
from tests.support.forms import soup
from tests.support.pdfs import pages_of


def stated(assessed):
    return {fact.label: (fact.value, fact.detail) for fact in facts(assessed, assess(assessed))}


def standings(assessed):
    return {each.standing: each.inputs.lower() for each in evidence(assessed, assess(assessed))}


def test_a_route_is_named_by_its_ends():
    found = stated(example({"operator": "Test Air", "dates": "May 2027"}))
    assert (found["Who"][0], found["When"][0]) == ("Test Air", "May 2027")
    assert found["What"] == ("Quantum-Systems Trinity Pro", "VTOL, 5.75 kg, 2.39 m span, 17 m/s")
    assert "Salinas" in found["Where"][0].partition(" to ")[2]
    assert found["Where"][1].endswith("km of route, up to 120 m above ground")


def test_what_is_not_stated_says_so_and_no_address_is_shown(client, owner):
    revision = create_assessment(owner, document("border-patrol"))
    response = client.get(ShareLink.objects.create(revision=revision).get_absolute_url())
    blanks = soup(response).select(".facts div:has(.not-stated) dt")
    assert [each.text for each in blanks] == ["Who", "Where", "When"]
    assert b"Prepared by Test Air (self-declared)" in response.content
    assert owner.email.encode() not in response.content


def test_who_and_when_stay_text_and_leave_old_fingerprints_alone(owner_client, owner):
    plain, markup = document(), "<script>x</script> #panic()"
    assert {"operator", "dates"}.isdisjoint(document(changes={"dates": " "}).as_json())
    named = document(changes={"operator": markup, "dates": markup})
    revision = create_assessment(owner, named)
    assert revision.result.fingerprint != assess(plain).fingerprint
    assert (
        soup(owner_client.get(revision.get_absolute_url())).select_one(".facts dd").text == markup
    )
    assert "#panic()" in pages_of(FORMATS["pdf"].write(Subject(named, revision.result)))[0]


def test_real_data_is_measured_and_a_given_value_is_declared():
    found = standings(example())
    assert ("people (“tracts”" in found["measured"], "air traffic" in found["measured"]) == (
        True,
    ) * 2
    assert "failure rate (0.001 an hour)" in found["declared"]
    assert "avoidance (none)" in found["assumed"]
    assert "avoidance (50%)" in standings(example({"uas.0.avoidance": 0.5}))["declared"]


def test_a_typed_assessment_has_nothing_measured():
    found = standings(document("seattle-traffic"))
    assert (found["measured"], found["declared"][:19]) == ("nothing.", "people, air traffic")


@pytest.mark.django_db
def test_a_rough_estimate_or_a_simulation_is_never_measured(tmp_path):
    found = standings(planned(field(), CAMERA))
    assert found["measured"] == "nothing."
    assert "people (rough estimate), air traffic (rough estimate)" in found["assumed"]

    made_up = import_people(tmp_path, lambda east, north: 100, simulated=True)
    found = standings(planned(field(), CAMERA, {"population": made_up}))
    assert (found["measured"], "people (simulated)" in found["assumed"]) == ("nothing.", True)


@pytest.mark.django_db
def test_data_for_half_the_ground_is_measured_for_half(tmp_path):
    import_people(tmp_path, lambda east, north: 101 * (east > 0) - 1)
    found = standings(planned(field(-2000, -2000, 2000, 2000), CAMERA, wind="0 m/s"))
    assert "people (“people”, for 50%)" in found["measured"]
    assert "people (rough estimate, for 50%)" in found["assumed"]


@pytest.mark.django_db
def test_the_map_gives_way_to_keep_the_longest_summary_on_one_page(tmp_path):
    longitude, latitude = ORIGIN
    zone = square(latitude, longitude, latitude + 1, longitude + 1)
    import_airspace(tmp_path, collection(faa_feature("Range " * 20, zone, "P")))
    texts = dict.fromkeys(("name", "operator", "dates"), "Беспилотник" * 18)
    longest = planned(field(), CAMERA | {"name": "W" * 100}).model_copy(update=texts)
    first = pages_of(FORMATS["pdf"].write(Subject(longest, assess(longest), author="A " * 100)))[0]
    for words in ("Airspace: The flight enters", "much higher", "People per km²", "approves no"):
        assert words in first


@pytest.mark.django_db
def test_what_sora_lacks_is_not_measured_and_its_warnings_leave_the_rates_alone(tmp_path):
    import_people(tmp_path, lambda east, north: 20, cell_m=500, reach_m=7000)
    flight = planned(field(), CAMERA).as_json()
    assessed = measured_document(changed(flight, {"areas.0.sora": {"airspace": {}}}), None)
    measured = standings(assessed)["measured"]
    assert ("people for sora" in measured, "airspace" in measured) == (True, False)

    result = assess(assessed)
    about_sora = result.warnings[0].model_copy(
        update={"path": "areas.0.sora.footprint_record", "understates": True}
    )
    assert may_understate(result)  # its traffic is a rough estimate
    assert not may_understate(result.model_copy(update={"warnings": (about_sora,)}))


def test_a_level_profile_names_no_highest_stretch():
    assessed = example()
    result = assess(assessed)
    [area] = result.areas
    legs = tuple(leg.model_copy(update={"collisions": 1e-7}) for leg in area.flight.legs)
    area = area.model_copy(update={"flight": area.flight.model_copy(update={"legs": legs})})
    ground, air = route_charts(assessed, result.model_copy(update={"areas": (area,)}))
    assert (ground.finding[:15], air.finding[:13]) == ("Highest from km", "Much the same")


def test_the_bars_name_a_routes_legs_in_short():
    legs = ["Coast run, leg 2", "Coast run, leg 11"]
    assert without_shared_route(legs) == ["Leg 2", "Leg 11"]
    assert without_shared_route([*legs, "Field"]) == [*legs, "Field"]
