from playwright.sync_api import expect

from tests.browser.steps import button, card, field, fill, link, panel, save, unit
from tests.support.pdfs import pages_of


def test_from_a_missed_target_to_a_comparison_and_a_report(page):
    page.goto("/examples/seattle-traffic/")
    expect(panel(page)).to_contain_text("Target missed.")
    link(panel(page), "What to change").click()
    expect(page.locator("#decision")).to_contain_text("Crashing a tenth as often cuts ground risk")
    save(page, expecting=1)

    changes = {"Failure rate": "1e-5", "Avoidance of other traffic": "0.95"}
    fill(card(page, "BAT 3"), changes)
    field(page, "Usual targets").select_option(label="10⁻⁶ fatalities per hour")
    expect(panel(page)).to_contain_text("Target met.")
    save(page, expecting=2)

    link(page, "Compare").click()
    expect(page.get_by_role("region", name="First")).to_contain_text("Target missed.")
    expect(page.get_by_role("region", name="Second")).to_contain_text("Target met.")
    expect(page.locator("tr.changed th")).to_have_text(["Target level of safety", *changes])

    link(page, "Seattle traffic, revision 2").click()
    with page.expect_download() as download:
        link(page, "Download the PDF").click()
    assert download.value.suggested_filename == "seattle-traffic-revision-2.pdf"
    summary = pages_of(download.value.path())[0]
    assert "Target met." in summary
    assert "Revision 2" in summary


def test_a_logbook_and_a_range_give_the_chance_of_meeting_the_target(page):
    page.goto("/examples/border-patrol/")
    uas = card(page, "MQ-9")
    button(uas, "Work out from the logbook").click()
    aid = page.get_by_role("dialog")
    fill(aid, {"Hours in the logbook": "30,000", "Crashes in the logbook": "0"})
    button(aid, "Fill in").click()
    expect(field(uas, "Failure rate")).to_have_value("9.986e-5")  # ln 20 ÷ 30,000
    expect(panel(page)).to_contain_text("Chance of meeting it")

    button(uas, "Give a range: Wingspan").click()
    fill(uas, {"Low end: Wingspan": "21", "High end: Wingspan": "30"})
    expect(panel(page)).to_contain_text("within its range")
    fill(uas, {"Low end: Wingspan": "15"})
    unit(uas, "Wingspan").select_option("cm")
    expect(panel(page)).to_contain_text("Chance of meeting it")
    save(page, expecting=1)
    page.reload()
    expect(field(card(page, "MQ-9"), "Low end: Wingspan")).to_have_value("1500")
