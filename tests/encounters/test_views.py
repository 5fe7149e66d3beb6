import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from python_calamine import CalamineWorkbook

from core.jobs.worker import run_next_part
from core.models import Job
from encounters.models import Collection, Report
from tests.support.encounters import HEADER, ROWS, narrative, write_workbook
from tests.support.forms import soup, text_of
from tests.support.traffic import write_csv


def upload(client, *paths, **fields):
    files = [SimpleUploadedFile(path.name, path.read_bytes()) for path in paths]
    response = client.post("/encounters/upload/", {"uploads": files, "name": "Miami", **fields})
    run_next_part()
    return response["Location"]


@pytest.fixture
def url(owner_client, tmp_path):
    upload(owner_client, write_workbook(tmp_path / "a.xlsx"))
    return Collection.objects.get().get_absolute_url()


def cells(client, url, **filters):
    links = soup(client.get(url, filters)).select(".severity-matrix a")
    return {link["aria-label"][:2]: int(link.text) for link in links if link.text != "0"}


def correct(client, url, words, **changes):
    address = f"{url}reports/{Report.objects.get(narrative__contains=words).pk}/"
    form = client.get(address).context["form"]
    return client.post(address, {field.name: field.value() or "" for field in form} | changes)


def test_corrections_and_exclusions_survive_a_new_import(owner_client, url, tmp_path):
    correct(owner_client, url, "50 FEET BELOW", vertical_ft="")
    correct(owner_client, url, "OPF", is_excluded="on")
    assert [r.corrections for r in Report.objects.all() if r.corrections] == [{"vertical_ft": None}]
    more = write_workbook(tmp_path / "b.xlsx", [*ROWS, (*ROWS[0][:3], narrative("1 MILE AHEAD"))])
    job = upload(owner_client, more, data_set=Collection.objects.get().pk)
    assert "4 reports that the collection has already" in text_of(owner_client.get(job))
    assert cells(owner_client, url) == {"B2": 1, "D2": 1, "E2": 2}
    assert cells(owner_client, url, excluded="only") == {"E3": 1}


def test_a_bad_correction_is_named_and_kept(owner_client, url):
    response = correct(owner_client, url, "OPF", vertical_ft="near")
    assert response.status_code == 422
    assert soup(response).select_one(".is-invalid")["value"] == "near"


def test_an_import_is_all_or_nothing_and_asks_for_the_order_of_dates(owner_client, tmp_path):
    unclear = write_csv(tmp_path / "b.csv", [("4/1/2021", *ROWS[0][1:])], HEADER)
    job = upload(owner_client, write_workbook(tmp_path / "a.xlsx"), unclear)
    assert "b.csv: Row 2" in Job.objects.get().message
    assert not Collection.objects.exists()
    owner_client.post(job, {"date_order": "mdy"})
    run_next_part()
    assert str(Report.objects.last().date) == "2021-04-01"


def test_a_filter_cannot_make_the_level_of_risk_acceptable(owner_client, url):
    def verdict(**filters):
        return owner_client.get(url, filters).context["test"].verdict

    assert verdict() == verdict(first="2000-01-01") == "met"
    assert verdict(severity="minimal") == "not_shown"


def test_filters(owner_client, url):
    assert cells(owner_client, url, first="2024-01-14", last="2024-03-02") == {"B2": 1, "E2": 1}
    assert (
        cells(owner_client, url, airport="opf") == cells(owner_client, url, q="c172") == {"E3": 1}
    )
    assert cells(owner_client, url, q="%") == {}
    assert owner_client.get(url, {"first": "soon"}).status_code == 422


def test_a_typed_report_stays_text_on_the_page_and_in_the_exports(owner_client, url):
    text = "=1+1 <script>x</script> 80 feet below them"
    page = owner_client.post(
        f"{url}reports/new/",
        {"date": "2024-02-01", "narrative": text, "airport_miles": "0,5"},
        follow=True,
    )
    assert soup(page).select_one(".narrative").text == text
    assert soup(page).select_one("mark").text == "80 feet below them"
    [row] = csv.DictReader(
        io.StringIO(owner_client.get(f"{url}reports.csv?category=A1").content.decode("utf-8-sig"))
    )
    assert (row["narrative"], row["fatality_probability"]) == (f"'{text}", "")
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(owner_client.get(f"{url}reports.xlsx?category=A1").content)
    )
    assert book.get_sheet_by_name("Reports").to_python()[1][-1] == text


def test_a_row_added_to_a_table_gives_a_waiting_report_its_probability(owner_client, url):
    assert "waiting for OPF (1)" in text_of(owner_client.get(f"{url}tables/airports/"))
    owner_client.post(
        f"{url}tables/airports/",
        {"save": "", "airport": "opf", "operations": "400", "airspace_class": "D"},
    )
    faster = SimpleUploadedFile("a.csv", b"Type;Approach speed (km/h);Kind\nC172;500;Small\n")
    sent = {"import": "", "file": faster}  # by the name that release 0.1.0 gave the field
    job = owner_client.post(f"{url}tables/aircraft/", sent)["Location"]
    assert "Waiting for a worker" in text_of(owner_client.get(job))
    run_next_part()
    assert "a.csv: 1 row" in text_of(page := owner_client.get(job))
    assert soup(page).find("a", string="Open the table")["href"] == f"{url}tables/aircraft/"
    # 500 km/h is 455.7 ft/s.
    expected = 31 / 397 / 400 * 0.006 * (455.67 - 200) / 500 * 0.6
    assert Collection.objects.get().analysed()[0].risk.fatality == pytest.approx(expected, rel=1e-4)
    owner_client.post(f"{url}tables/airports/", {"reset": ""})
    assert Collection.objects.get().analysed()[0].risk.fatality is None


def test_a_link_works_until_it_is_revoked(owner_client, client, url):
    owner_client.post(f"{url}share/")
    link = f"/encounters/shared/{Collection.objects.get().token}/"
    assert cells(client, link) == cells(owner_client, url)
    owner_client.post(f"{url}share/", {"revoke": ""})
    assert client.get(link).status_code == 404


def test_the_reports_near_a_region_are_placed_by_their_bearing(owner_client, url):
    def near(west):
        box = {"south": 25.75, "north": 25.8, "west": west, "east": west + 0.01}
        return owner_client.post("/encounters/nearby/", box, content_type="application/json").json()

    # Miami's airport is at longitude -80.29, and 5 nautical miles west of it is -80.38.
    assert "1 major, 1 minor, 1 minimal" in near(-80.47)["text"]
    assert near(-80.25)["marks"] == []
