"""From a planned route to a SAIL, and its application."""

import json
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.steps import button, choose, field, fill, link
from tests.browser.test_accessibility import PHONE, faults_of
from tests.browser.workspace_steps import answered, drag, plan_line
from tests.support.airspace import collection, faa_feature, square
from tests.support.ground import write_grid
from tests.support.sites import run

# 1 km of made-up country, in the desert so that no other test's data and no airfield is near.
LINE = [[10.5, 24.5], [10.51, 24.5]]
ANSWERS = {
    "Over a town?": "No",
    "Can the pilot always see it?": "No, and no observers",
    "Crowds within 1 km": "None, or under 40,000",
}


@pytest.fixture(scope="module", autouse=True)
def data(uasrisk, site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sora")
    cells = np.full((200, 200), 20)
    cells[86:96, 95:110] = 2000  # from 440 m north of the line
    grid = write_grid(folder / "a.tif", cells, 10.4, 24.6, 0.001, unit="people per km2")
    zone = faa_feature("Made-up zone", square(24.55, 10.4, 24.6, 10.6))
    (sky := folder / "a.json").write_text(json.dumps(collection(zone)))
    named = "--dataset", "Made-up country"
    run(uasrisk, site.home, "population", "import", grid, *named)
    run(uasrisk, site.home, "airspace", "import", sky, *named, "--covers=24,10,25,11")
    yield
    for kind in ("population", "airspace"):
        run(uasrisk, site.home, kind, "delete", *named)


def sora(page):
    return page.locator("#sora-panel")


def test_a_planned_route_goes_to_a_sail_and_its_application(page):
    plan_line(page, LINE)
    fill(page, {"Highest altitude": "60"})
    button(page, "Work out the SORA").click()
    expect(sora(page)).to_contain_text("Footprint20 per km² at most")
    expect(field(page, "Over a town?")).to_be_focused()
    expect(field(page, "Controlled airspace?")).to_be_hidden()
    choose(page, ANSWERS)
    # 1.07 m over fewer than 50 people per km² is class 4, and low over the country is ARC-b.
    expect(sora(page)).to_contain_text("Ground risk class 4, ARC-b. Low containment.")
    expect(sora(page)).to_contain_text("Under 5,000 per km² on average")
    link(sora(page), "Safety objectives").click()
    expect(field(page, "01 Operator competence")).to_be_focused()
    choose(page, {"01 Operator competence": "Shown: medium"})
    expect(sora(page)).to_contain_text("Safety objectives: 1 of 16 shown.")  # all but 04
    button(page, "Confirm these").click()
    expect(button(page, "Save and download the application")).to_be_focused()

    fill(page, {"Highest altitude": "500"})  # the buffer now reaches the town
    expect(sora(page)).to_contain_text("Changed: confirm again")
    expect(sora(page)).to_contain_text("Ground risk class 6, ARC-c.")
    expect(button(page, "Save and download the application")).to_have_count(0)
    fill(page, {"Highest altitude": "60"})
    expect(sora(page)).to_contain_text("SAIL III")

    choose(page, {"Can the pilot always see it?": "No: observers, within 2 km"})
    button(page, "Place the pilot").click()
    expect(sora(page)).to_contain_text("% out of sight")  # it can be seen for 370 m
    place = field(page, "Pilot: latitude and longitude")
    expect(place).to_have_value("24.50000, 10.50500")
    page.keyboard.press("ArrowLeft")
    expect(place).not_to_have_value("24.50000, 10.50500")
    place.fill("24.5, 10.5025")
    button(page, "Add an observer").click()
    answered(page, "out of sight")
    observer = field(page, "Observer 1, on the map")
    from_pilot = observer.bounding_box()["x"] - field(page, "Pilot, on the map").bounding_box()["x"]
    drag(page, observer, -from_pilot / 3, 0)  # from the end of the line to three quarters along it
    expect(sora(page)).to_contain_text("Within range")
    page.get_by_text("Zones to avoid, and points to pass").click()
    button(page, "Add a point").click()
    answered(page)  # until then the answer is faded
    assert faults_of(page) == []

    with page.expect_download(timeout=90_000) as download:
        button(page, "Save and download the application").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        names = {name.rpartition(".")[2]: name for name in archive.namelist()}
        assert names.keys() >= {"pdf", "docx", "kml"}
        assert b"10.502500,24.500000" in archive.read(names["kml"])
    expect(page.get_by_text("Saved as revision 1.")).to_be_visible()
    expect(sora(page).get_by_text("Confirmed", exact=True)).to_be_visible()
    expect(observer).to_be_visible()
    expect(page.get_by_role("list", name="Zones and points")).to_contain_text("A point to pass")


def test_with_no_data_it_asks_and_guesses_nothing(new_visitor):
    page = new_visitor(PHONE)
    plan_line(page, [[12.5, 22.5], [12.51, 22.5]])
    button(page, "Work out the SORA").click()
    expect(field(page, "Highest population density")).to_be_focused()
    expect(page.get_by_text("a rough estimate cannot give it")).to_be_visible()
    airspace = "At an airport or heliport?", "Controlled airspace?", "Transponder zone?"
    choose(page, ANSWERS | dict.fromkeys(airspace, "No"))
    answered(page, "No SAIL yet")
    fill(page, {"Highest population density": "4"})
    answered(page, "For its containment, give the density around it.")
    assert faults_of(page) == []
    button(page, "Remove SORA").click()
    expect(button(page, "Work out the SORA")).to_be_focused()
