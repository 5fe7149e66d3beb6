"""Missions, closed lines and pasted coordinates on the map."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import button, choose, field, link, save
from tests.browser.workspace_steps import answered, drag, drop, listed
from tests.support.shapes import INPUTS

OWN_HEIGHTS = "the mission's own height and speed"


@pytest.fixture
def page(page):
    page.goto("/plan/")
    return page


def drop_file(page, name):
    drop(page, name, (INPUTS / name).read_bytes())


def test_a_mission_keeps_its_heights_until_it_is_edited(page):
    page.goto("/assessments/new/")  # which hands the file on
    drop_file(page, "dji-waypoint-a.kmz")
    expect(listed(page)).to_contain_text("Route of 2.72 km, up to 95 m high")
    expect(field(page, "Highest altitude")).to_have_value("95")
    choose(page, {"Your aircraft": "DJI Matrice 30"})
    answered(page)
    save(page, 1)
    expect(page.locator("#flights")).to_contain_text(OWN_HEIGHTS)

    drag(page, page.locator(".leaflet-editing-icon").first, 40, 40)
    expect(listed(page)).to_contain_text("no longer has the mission’s own heights")
    expect(page.locator("#flights")).not_to_contain_text(OWN_HEIGHTS)
    expect(field(page, "Highest altitude")).to_have_value("95")
    button(page, "Undo").click()
    expect(page.locator("#flights")).to_contain_text(OWN_HEIGHTS)


def test_a_closed_line_is_a_circuit_or_a_boundary_but_not_both(page):
    drop_file(page, "closed-line-a.kml")
    shapes = listed(page)
    expect(shapes.get_by_text("the 10.1 km² inside it is left out")).to_be_visible()
    shapes.get_by_role("checkbox", name="Inside Site boundary").check()
    expect(shapes.get_by_role("checkbox", name="Site boundary", exact=True)).not_to_be_checked()
    expect(shapes.get_by_text("inside it is left out")).to_be_hidden()
    choose(page, {"Your aircraft": "DJI Matrice 30"})
    expect(page.locator("#flights")).to_contain_text("flies over 10.1 km²")
    link(page, "Thesis’s form").click()
    expect(page.locator("[data-list=areas] > .rows > *")).to_have_count(1)


def test_coordinates_are_pasted(page):
    button(page, "paste coordinates").click()
    page.keyboard.insert_text("52°18'N 9°24'E\n52°18'N 9°25'E\n52°79'N 9°25'E")
    button(page, "Add as an area").click()
    expect(page.get_by_role("alert").filter(has_text="Line 3")).to_be_visible()
    box = page.get_by_role("textbox", name="Coordinates")
    box.fill(box.input_value().replace("79", "19"))
    button(page, "Add as an area").click()
    expect(listed(page)).to_contain_text("Area of 1.05 km²")  # half of 1,137 m by 1,855 m
    expect(box).to_be_hidden()


def test_a_file_that_cannot_be_read_says_why(page):
    drop(page, "notes.txt", b"Bring the spare batteries.")
    expect(page.get_by_role("alert").filter(has_text="notes.txt")).to_be_visible()
