import json
import random
import re

import pytest
from playwright.sync_api import expect

from core.errors import InputError
from core.quantities.numbers import parse_number
from tests.browser.steps import (
    area_result,
    areas_picker,
    button,
    card,
    field,
    fill,
    link,
    panel,
    rename,
    save,
    unit,
)
from tests.core.quantities.test_numbers import READABLE, UNREADABLE
from tests.support.documents import sized_document
from tests.support.sites import PATIENCE_S

WILDFIRE = "/examples/wildfire-watch/"


@pytest.fixture
def page(page):
    page.goto(WILDFIRE)
    return page


def test_a_unit_converts_its_value_and_reopens_as_typed(page):
    uas = card(page, "ScanEagle")
    for symbol, text in (("km/h", "100.008"), ("m/s", "27.78"), ("kt", "54"), ("mph", "62.1421")):
        unit(uas, "Mean speed").select_option(symbol)
        expect(field(uas, "Mean speed")).to_have_value(text)
    save(page, expecting=1)
    expect(field(uas, "Mean speed")).to_have_value("62.1421")
    expect(unit(uas, "Mean speed")).to_have_value("mph")
    expect(panel(page)).to_contain_text("$1.79")


def test_a_number_typed_under_the_wrong_unit_can_be_kept(page):
    area = card(page, "Colville")
    unit(area, "Highest altitude").select_option("ft")
    button(area, "Keep 1000 ft").click()
    expect(field(area, "Highest altitude")).to_have_value("1000")
    expect(area).to_contain_text("The altitude band is 305 m deep")
    expect(panel(page)).to_contain_text("The altitude band is 305 m deep")


def test_the_browser_reads_numbers_as_the_server_does(page):
    generator = random.Random(1)
    noise = [
        "".join(generator.choices("0112233,,.. 'e-", k=generator.randint(1, 9)))
        for _ in range(5000)
    ]
    texts = [*READABLE, *UNREADABLE, *noise]
    script = "async texts => texts.map((await import('/static/js/core/numbers.js')).parseNumber)"
    for text, in_browser in zip(texts, page.evaluate(script, texts), strict=True):
        try:
            on_server = parse_number(text)
        except InputError as error:
            on_server = in_browser if "in size" in str(error) else None
        assert in_browser == on_server, text


def test_an_error_shows_at_its_field_and_takes_the_result_away(page):
    avoidance = field(card(page, "ScanEagle"), "Avoidance of other traffic")
    avoidance.fill("70")
    expect(avoidance).to_have_accessible_description(re.compile("^Enter a value from 0 to 1"))
    expect(page.get_by_role("main")).not_to_contain_text("$1.")
    button(page, "Save").click()
    expect(avoidance).to_be_focused()
    avoidance.fill("1")
    expect(panel(page)).to_contain_text("The true risk may be much higher")
    expect(avoidance).not_to_have_attribute("aria-invalid", "true")


def test_ties_follow_renaming_removing_and_undoing(page):
    north, south = (card(page, f"General aviation, {side}") for side in ("north", "south"))
    rename(page, "Southeast Washington", "Palouse")
    expect(areas_picker(south)).to_have_text("Palouse")

    field(card(page, "Colville"), "Source of these figures").fill("typed before removing")
    button(card(page, "Colville"), "Remove this area").click()
    expect(north).to_contain_text("applies to no area")
    expect(panel(page)).to_contain_text("No result yet")
    button(page, "Undo").click()
    expect(area_result(page, "Colville")).to_contain_text("$1.10")
    expect(field(card(page, "Colville"), "Source of these figures")).to_have_value(
        "typed before removing"
    )

    button(card(page, "Colville"), "Remove this area").click()
    button(north, "Remove this transient model").click()
    expect(panel(page)).to_contain_text("$2.47 an hour")


def test_a_second_type_can_join_an_area(page):
    button(page, "Add a UAS type").click()
    field(card(page, "UAS 1"), "Start from a preset").select_option(label="Medium UAS")
    field(card(page, "Medium UAS"), "Failure rate").fill("1e-4")
    expect(panel(page)).to_contain_text("No area flies this type")
    area = card(page, "Colville")
    button(area, "Add another type here").click()
    field(area, "Aircraft aloft").last.fill("1")
    field(area, "Flight hours").last.fill("100")
    expect(area_result(page, "Colville")).to_contain_text("Medium UAS:")

    button(card(page, "Medium UAS"), "Remove this UAS type").click()
    expect(panel(page)).to_contain_text("No result yet")
    expect(field(area, "UAS type").last.locator(":checked")).to_have_text("Choose a type…")


def test_the_generic_airspace_takes_the_place_of_a_blank_model(page):
    for side in ("north", "south"):
        button(card(page, f"General aviation, {side}"), "Remove this transient model").click()
    button(page, "Add a transient model").click()
    button(page, "Add the generic US airspace").click()
    expect(button(page, "Remove this transient model")).to_have_count(3)
    expect(panel(page)).to_contain_text("Its traffic is the generic US figure")


def test_the_aids_fill_in_their_own_row(page):
    uas, area, dialog = card(page, "ScanEagle"), card(page, "Colville"), page.get_by_role("dialog")
    button(uas, "Work out from lift-to-drag ratio").click()
    button(dialog, "Fill in").click()
    expect(dialog).to_contain_text("This is needed")
    field(dialog, "Best lift-to-drag ratio").fill("18")
    page.keyboard.press("Enter")
    expect(field(uas, "Glide angle")).to_have_value("3.18")

    button(area, "Work out from a schedule").click()
    fill(dialog, {"Hours a day": "12", "Days": "90"})
    button(dialog, "Fill in").click()
    expect(field(area, "Flight hours")).to_have_value("4320")

    button(area, "Work out from population").click()
    fill(dialog, {"Population density": "8", "Share of occupants killed": "0.01"})
    button(dialog, "Fill in").click()
    expect(field(area, "Pedestrian density")).to_have_value("0.8")
    expect(field(area, "Deaths per building strike")).to_have_value("0.03")
    expect(field(card(page, "Southeast Washington"), "Flight hours")).to_have_value("8640")


def test_help_and_working_open_in_place(page):
    uas = card(page, "ScanEagle")
    button(uas, "Explain: Frontal area").press("Enter")
    expect(uas).to_contain_text("seen from straight ahead")
    area_result(page, "Colville").get_by_text("Show the working").click()
    expect(area_result(page, "Colville")).to_contain_text("(1 − 0) × (1 − 0.36)")
    field(uas, "Avoidance of other traffic").fill("0.25")
    expect(area_result(page, "Colville")).to_contain_text("(1 − 0.25) × (1 − 0.36)")


def test_a_long_form_draws_a_fold_once_it_is_opened(page):
    upload = {"name": "long.json", "mimeType": "application/json"}
    page.goto("/assessments/import/")
    content = json.dumps(sized_document(1, 80, 1)).encode()
    field(page, "Assessment file").set_input_files(upload | {"buffer": content})
    button(page, "Import").click()
    fold = page.locator("#fold-tornado")
    expect(fold).not_to_contain_text("UAS: mean speed")
    fold.locator("summary").press("Enter")
    expect(fold.get_by_text("UAS: mean speed")).to_be_visible()
    expect(fold.locator("summary")).to_be_focused()


def test_work_survives_a_reload_even_at_once(page):
    wingspan = field(card(page, "ScanEagle"), "Wingspan")
    for text in ("about 3", "about 4"):
        wingspan.fill(text)
        page.reload()
        expect(wingspan).to_have_value(text)
        expect(card(page, "ScanEagle")).to_contain_text("is not a number")


def test_no_old_result_stays_up_while_the_server_is_out_of_reach(page):
    page.context.set_offline(True)
    field(page, "Liability per fatality").fill("20000000")
    expect(panel(page)).to_contain_text("The server cannot be reached")
    expect(page.get_by_role("main")).not_to_contain_text("$1.")
    page.context.set_offline(False)
    expect(panel(page)).to_contain_text("$3.57")


def test_a_save_from_a_stale_tab_loses_neither_version(page):
    save(page, expecting=1)
    stale = page.context.new_page()
    stale.goto(page.url)
    field(page, "Assessment name").fill("First tab")
    save(page, expecting=2)

    field(stale, "Assessment name").fill("Second tab")
    button(stale, "Save").click()
    expect(stale.get_by_role("dialog")).to_contain_text("Revision 2 was saved from another tab")
    button(stale, "Save as the next revision").click()
    expect(stale.get_by_text("Saved as revision 3.")).to_be_visible()
    link(stale, "Revisions").click()
    for name in ("First tab", "Second tab"):
        expect(stale.get_by_role("list")).to_contain_text(name)


@pytest.mark.proof
def test_the_form_works_at_its_limits(page):
    largest = json.dumps(sized_document(200, 200, 20)).encode()
    page.goto("/assessments/import/")
    upload = {"name": "large.json", "mimeType": "application/json", "buffer": largest}
    field(page, "Assessment file").set_input_files(upload)
    button(page, "Import").click()
    expect(page.get_by_text("That is the limit of 200.").first).to_be_attached()

    # Finding by role is slow on a page this size, so these go by text.
    for name in ("Add an area", "Add a UAS type", "Add a transient model"):
        expect(page.get_by_text(name)).to_be_disabled()
    last = page.locator('[data-row="areas.199"]')
    last.locator("summary").first.click()
    expect(field(last, "UAS type").locator(":checked")).to_have_text("Type 19")
    field(last, "Name").fill("The last zone")
    expect(page.locator(".area-result h3").nth(199)).to_contain_text("The last zone")
    # Searching this page again and again would starve the save, so wait for the next page instead.
    with page.expect_navigation(timeout=PATIENCE_S * 2000):
        page.keyboard.press("Control+s")
    expect(page.locator(".alert-success")).to_have_text("Saved as revision 2.")


def test_no_page_is_wider_than_a_phone(new_visitor):
    page = new_visitor({"width": 360, "height": 740})
    page.goto("/examples/seattle-traffic/")
    expect(page.get_by_role("link", name="One fatality expected")).to_be_in_viewport()
    field(page, "Assessment name").fill("W" * 200)
    save(page, expecting=1)
    own = [page.url + path for path in ("", "revisions/", "revisions/1/", "share/")]
    for url in (
        *own,
        "/",
        "/assessments/",
        "/examples/",
        "/guide/",
        "/methods/",
        "/account/signup/",
    ):
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, url
