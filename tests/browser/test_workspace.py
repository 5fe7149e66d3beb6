"""From a shape and an aircraft to an answer that a regulator can open."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.steps import (
    button,
    card,
    choose,
    click_on_map,
    field,
    fill,
    link,
    panel,
    save,
    sign_up,
)
from tests.browser.workspace_steps import (
    answered,
    drag,
    drop_line,
    estimates,
    flight_map,
    listed,
    middle_of,
    plan_line,
)
from tests.support.ground import write_grid
from tests.support.sites import run

# Of its own, so that no other test's data lies under it. The town is at its middle.
LINE = [[-121.65, 36.9], [-121.45, 36.9]]
PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module", autouse=True)
def town(uasrisk, site, tmp_path_factory):
    cells = np.full((200, 200), 20)
    cells[17:23, 85:95] = 2000
    path = tmp_path_factory.mktemp("town") / "town.tif"
    grid = write_grid(path, cells, -122, 37, 0.005, unit="people per km2")
    run(uasrisk, site.home, "population", "import", grid, "--dataset", "Made-up town")
    yield
    run(uasrisk, site.home, "population", "delete", "--dataset", "Made-up town")


def test_a_guest_has_a_result_in_five_actions_with_no_number_typed(new_visitor):
    page = new_visitor(PHONE)
    page.goto("/")
    link(page, "Plan it on the map").click()
    page.wait_for_load_state()
    field(page, "Search for a place").fill("Nakuru")
    page.get_by_role("option", name="Nakuru").first.click()
    button(page, "Fly within 500 m of Nakuru").click()
    choose(page, {"Your aircraft": "DJI Mini 4 Pro"})

    answered(page)
    expect(panel(page)).to_contain_text("rough estimate")
    expect(field(page, "Assessment name")).to_have_value("Flight over Nakuru")
    for control in (page.get_by_role("link", name="This operation"), button(page, "Share")):
        expect(control).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert page.get_by_role("banner").bounding_box()["height"] < 90  # two lines


def test_a_route_over_a_town_gives_way_to_a_safer_one_that_is_shared(page, new_visitor):
    page.goto("/")
    drop_line(page, LINE)
    answered(page, "choose your aircraft")
    choose(page, {"Your aircraft": "DJI Matrice 30"})
    answered(page, "misses")
    expect(page.locator("#flights")).to_contain_text("Made-up town")
    direct = estimates(page)

    button(page, "Find a safer route").click()
    expect(page.get_by_role("region", name="A safer route")).to_contain_text("less risk")
    expect(page.locator("path.safer-route")).to_be_visible()
    with page.expect_download() as download:
        button(page, "QGroundControl plan").click()
    assert '"fileType": "Plan"' in download.value.path().read_text()
    button(page, "Take this route").click()
    expect(listed(page)).not_to_contain_text("17.8 km")
    expect(page.locator(".scale b").first).not_to_have_text(direct[0])
    answered(page)
    safer = estimates(page)

    save(page, 1)
    button(page, "Share").click()
    expect(page.get_by_text("Sharing needs an account")).to_be_visible()
    page.go_back()
    sign_up(page)
    fill(page, {"Assessment name": "Round the town"})
    button(page, "Share").click()  # which saves the new name first
    button(page, "Create link").click()
    regulator = new_visitor()
    regulator.goto(field(page, "Address of the link").input_value())
    expect(regulator.get_by_role("heading", level=1)).to_have_text("Round the town")
    expect(regulator.locator(".scale b")).to_have_text(safer)


def test_points_are_drawn_dragged_and_put_back(page):
    plan_line(page, LINE)
    before = estimates(page)
    drag(page, page.locator(".leaflet-editing-icon").first, 150, 0)
    expect(page.locator(".scale b").first).not_to_have_text(before[0])
    expect(listed(page)).not_to_contain_text("17.8 km")
    button(page, "Undo").click()
    expect(listed(page)).to_contain_text("17.8 km")
    expect(page.locator(".scale b")).to_have_text(before)

    fill(page, {"Highest altitude": "60"})
    button(page, "Remove Town line").click()
    answered(page, "Where do you fly?")
    page.keyboard.press("Control+z")
    expect(field(page, "Highest altitude")).to_have_value("60")
    answered(page)

    button(page, "Draw an area").click()
    x, y = middle_of(flight_map(page))
    click_on_map(page, [(x, y + 60), (x + 80, y + 60), (x + 40, y + 120), (x, y + 60)])
    expect(field(page, "The steps below are for").locator(":checked")).to_have_text("Area")
    expect(field(page, "Highest altitude")).to_have_value("")
    choose(page, {"The steps below are for": "Town line"})
    expect(field(page, "Highest altitude")).to_have_value("60")


def test_a_point_is_moved_by_keyboard_and_the_files_notes_are_saved(page):
    plan_line(page, [[*point, 100] for point in LINE])
    page.get_by_role("button", name="point 1 of 2").press("Enter")
    for _ in range(3):
        page.get_by_role("button", name="point 2 of 2").press("Shift+ArrowLeft")
    expect(listed(page)).to_contain_text(re.compile(r"Route of 1[0-5](\.\d)? km"))
    answered(page)
    save(page, 1)
    page.reload()
    expect(page.locator("#file-notes")).to_contain_text("Elevations were not read")
    expect(listed(page)).not_to_contain_text("17.8 km")


def test_an_assumption_is_typed_over_in_its_place(page):
    plan_line(page, LINE)
    assumed = page.get_by_role("region", name="Assumptions").first
    expect(field(assumed, "Failure rate")).to_have_attribute("placeholder", "Assumed: 0.01")
    expect(field(page, "Highest altitude")).to_have_attribute("placeholder", "Assumed: 120")
    field(assumed, "Failure rate").fill("1e-6")
    answered(page, "misses the target in the air")
    expect(field(assumed, "Failure rate")).to_be_focused()

    field(page, "It has a parachute").check()
    answered(page, "No result yet")
    chute = {"Share of crashes in which it opens": "0.9", "Time to open": "1"}
    fill(page, chute | {"Sink under the canopy": "4"})
    expect(page.locator("#flights")).to_contain_text("Parachute")
    expect(field(page.locator(".own-figures"), "Failure rate")).to_have_value("1e-6")


def test_the_layers_and_where_it_could_come_down(page):
    plan_line(page, LINE)
    expect(page.locator("#picture-legend")).to_contain_text("People per km²")
    expect(page.locator("#picture-legend")).not_to_contain_text("Rough estimate")
    for layer, words in (("Risk", "per flight hour"), ("Traffic", "Rough estimate")):
        page.get_by_role("radio", name=layer).check()
        expect(page.locator("#picture-legend")).to_contain_text(words)
    field(page, "SORA’s volumes").check()
    expect(page.locator("path.volume")).to_have_count(4)

    # The volumes have the middle of the route as their own.
    for target in (page.locator("#profile svg").first, page.locator("path.volume").first):
        page.mouse.move(0, 0)
        expect(page.locator("path.landing")).to_have_count(0)
        page.mouse.move(*middle_of(target), steps=2)
        expect(page.locator("#landing-note").get_by_text("Fall")).to_be_visible()
        expect(page.locator("path.landing").first).to_be_attached()


def test_an_own_aircraft_is_kept_and_the_form_has_the_same_document(page):
    plan_line(page, LINE)
    choose(page, {"Your aircraft": "Another aircraft…"})
    answered(page, "No result yet")
    choose(page, {"Kind": "VTOL"})
    fill(page, {"Name": "Kite", "Take-off mass": "12", "Wingspan": "3", "Top speed": "28"})
    expect(page.locator("#flights")).to_contain_text("Kite flies along 17.8 km")
    button(page, "Keep for next time").click()
    expect(page.get_by_text("Kept. It is listed")).to_be_visible()

    link(page, "Thesis’s form").click()
    expect(field(card(page, "Kite"), "Take-off mass")).to_have_value("12")
    flight = card(page, "Town line")
    expect(field(flight, "Pedestrian density")).to_be_hidden()
    flight.get_by_text("For a regulator").click()
    button(flight, "Add SORA").click()
    choose(flight, {"Ground risk buffer": "Glide"})
    button(flight, "Count the people").click()
    choose(page, {"Data to count in": "Made-up town"})
    button(page, "Count").click()
    peak = page.locator("[name$='sora.max_population_density']")
    expect(peak).not_to_have_value("")
    assert float(peak.input_value()) == pytest.approx(2000, rel=1e-3)
    fill(flight, {"Highest altitude": "60"})
    expect(link(page, "Workspace")).to_have_attribute("href", "?view=map")
    link(flight, "Flight map").click()
    expect(flight_map(page)).to_be_visible()
    expect(field(page, "Highest altitude")).to_have_value("60")

    plan_line(page, LINE, "Kite")
    expect(page.locator("#flights")).to_contain_text("Glide")
