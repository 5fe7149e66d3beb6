from playwright.sync_api import expect

from geodata.shape_files import read_shapes
from tests.browser.ground_steps import drop_on_ground_map, new_assessment, on_map, settled, upload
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
from tests.support.ground import ROUTE, kml, kml_route, town_grid
from tests.support.pdfs import pages_of

QUESTIONS = (
    "At an airport or heliport?",
    "Controlled airspace?",
    "Transponder zone?",
    "Over a town?",
    "Atypical or segregated?",
    "In line of sight?",
)


def add_sora(area):
    area.get_by_text("For a regulator").click()
    button(area, "Add SORA").click()
    choose(area, {"Ground risk buffer": "Ballistic fall", **dict.fromkeys(QUESTIONS, "No")})


def test_from_a_drawn_area_to_a_sail_and_a_matrix_cell_in_the_share_link(page, new_visitor):
    page.goto("/")
    sign_up(page)
    page.goto("/examples/power-line/")
    area = card(page, "Along the line")
    for block in ("SORA", "the risk matrix"):
        button(area, f"Remove {block}").click()
    button(area, "Forget it").click()
    button(area, "Ground map").click()
    settled(page, "Open a file, or draw")
    button(page, "Draw an area").click()
    corners = [on_map(page, *place) for place in ((0.4, 0.6), (0.45, 0.5), (0.5, 0.6))]
    click_on_map(page, (*corners, corners[0]))
    settled(page, "km²")
    button(page, "Apply").click()

    area.get_by_text("For a regulator").click()  # it was open
    add_sora(area)
    expect(panel(page)).to_contain_text("Highest population density")
    fill(area, {"Highest population density": "600"})
    button(area, "Add the FAA’s risk matrix and shielding").click()
    choose(
        area,
        {
            "Shielding object": "Long: a power line",
            "Flight conditions": "Visual, by day",
            "The ground": "Rural",
            "What you could damage": "Infrastructure",
        },
    )
    fill(area, {"Distance from it": "50"})
    expect(panel(page)).to_contain_text("SAIL IV")
    page.locator("summary", has_text="causes, mitigations and evidence").click()
    button(page, "Add the usual causes").click()
    birds = card(page, "Birds around the structure")
    birds.locator("summary").click()
    birds.get_by_role("checkbox").nth(2).check()
    fill(birds, {"Evidence": "All flights are after dark."})
    save(page, 1)
    link(page, "Share").click()
    button(page, "Create link").click()

    regulator = new_visitor()
    regulator.goto(field(page, "Address of the link").input_value())
    expect(regulator.locator("#sora")).to_contain_text(
        "SAIL IV, from ground risk class 5 and ARC-b"
    )
    for fold in ("Along the line", "Hazard log"):
        regulator.get_by_role("region", name="FAA risk matrix").locator(
            "summary", has_text=fold
        ).click()
    background = "Air, at the report’s background rate, {} mitigation"
    for cell, when in (("1C", "before"), ("1D", "after")):
        expect(
            field(regulator.locator(f'[data-cell="{cell}"]'), background.format(when))
        ).to_be_visible()
    expect(regulator.get_by_role("row", name="Birds around").locator("td").first).to_have_text(
        "Flying at night"
    )
    with regulator.expect_download() as download:
        link(regulator, "KML").click()
    assert len(read_shapes(download.value.path()).shapes) == 4
    with regulator.expect_download() as download:
        link(regulator, "Download the PDF").click()
    summary = pages_of(download.value.path())[0]
    assert "SAIL IV" in summary
    assert "FAA risk matrix" in summary


def test_sora_is_copied_to_every_leg_and_each_is_counted(page, tmp_path):
    page.goto("/")
    sign_up(page)
    upload(page, "/ground/upload/", town_grid(tmp_path / "Town.tif"))
    new_assessment(page, "Zenith ATX8")
    drop_on_ground_map(page, "line.kml", kml(kml_route("Line", ROUTE)))
    settled(page, "along 62.7 km")
    field(page, "Population data").select_option(label="Town")
    fill(page, {"Flight hours in all": "70", "Highest height": "100"})
    settled(page, "Line, leg 3")
    button(page, "Apply").click()
    button(page, "Remove this transient model").click()

    first = card(page, "Line, leg 1")
    first.locator("summary").first.click()
    add_sora(first)
    button(first, "Copy this to the areas that lack it").click()
    button(first, "Count the people").click()
    button(page, "Count").click()
    expect(panel(page)).to_contain_text("SORA 2.5: SAIL")
    expect(page.locator("#sora summary", has_text="Line, leg 2")).to_contain_text(
        "ground risk class"
    )
    expect(first).to_contain_text("Counted from the operator’s upload “Town”, version 1, to ")
