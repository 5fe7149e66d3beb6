import pytest

from riskcalc.document import parse_document
from riskcalc.examples import examples
from riskcalc.exports import FORMATS, Subject
from riskcalc.results import assess
from tests.support.documents import document, sized_document
from tests.support.pdfs import pages_of


def report(assessed):
    return pages_of(FORMATS["pdf"].write(Subject(assessed, assess(assessed))))


def test_the_first_page_sums_up_and_the_rest_lets_it_be_checked():
    seattle = document("seattle-traffic")
    first, *rest = pages = report(seattle)
    assert "One fatality expected every 30,000 flight hours" in first
    assert "Target missed." in first
    for words in (
        "urban densities",
        "What matters most",
        "299.1 mi²",
        "Equation 3.7",
        "Method and",
    ):
        assert words in " ".join(rest)
    assert all(assess(seattle).fingerprint in page for page in pages)


@pytest.mark.parametrize("name", examples())
def test_every_example_prints(name):
    assert examples()[name].document.name in report(examples()[name].document)[0]


def test_the_summary_keeps_to_one_page():
    raw = sized_document(areas=12, models=3, types=2) | {"name": "Long name " * 20}
    for number, area in enumerate(raw["areas"]):
        area["name"] = f"{number}" + "W" * 95
    assert "It approves no flight" in report(parse_document(raw))[0]


def test_other_scripts_print_and_markup_stays_text():
    names = ["海岸線", "한국어", "Обзор", "Ελλάδα", "Việt", '#panic("x")', "*bold*", "$x$", "<b>"]
    first = report(document(changes={"name": " ".join(names)}))[0]
    assert [name for name in names if name not in first] == []


@pytest.mark.parametrize(
    ("name", "font"), [("مسح", b"NotoSansArabic"), ("סקר", b"Heebo"), ("สำรวจ", b"NotoSansThai")]
)
def test_the_font_of_a_script_comes_with_the_report(name, font):
    named = document(changes={"name": name})
    assert font in FORMATS["pdf"].write(Subject(named, assess(named)))
