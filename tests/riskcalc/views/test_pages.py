import re
from functools import cache
from urllib.parse import urldefrag

import pytest

from riskcalc.document import Document
from riskcalc.editor.layout import help_texts
from tests.support.forms import soup, text_of, tree

pytestmark = pytest.mark.django_db
PAGES = [
    "/",
    "/examples/",
    "/guide/",
    "/resources/",
    "/methods/",
    "/assessments/new/",
    "/assessments/",
    "/traffic/",
    "/traffic/data/",
]


def test_every_link_and_asset_on_the_site_leads_somewhere(client):
    get = cache(client.get)  # the pages share most of their links
    page = cache(lambda url: tree(get(url).text))
    for url in PAGES:
        targets = page(url).xpath("//@href | //@src")
        assert targets, url
        for target in {target for target in targets if target.startswith(("/", "#"))}:
            path, anchor = urldefrag(target)
            response = get(path or url)
            assert response.status_code == 200 or "login" in response["Location"], (url, target)
            assert not anchor or page(path or url).xpath("//*[@id = $id]", id=anchor), (url, target)


@pytest.mark.parametrize("url", [*PAGES, "/nowhere/"])
def test_pages_allow_only_the_sites_own_scripts_and_styles(client, url):
    policy = re.sub(r" 'nonce-[^']+'", "", client.get(url)["Content-Security-Policy"])
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(
        policy.split("; ")
    )


def test_the_guide_explains_every_field(client):
    guide = text_of(client.get("/guide/"))
    assert [text for text in help_texts(Document).values() if text not in guide] == []


def test_the_methods_page_charts_all_21_years(client):
    page = soup(client.get("/methods/"))
    assert len(page.select(".history-chart .recorded")) == 21
    assert len(page.select(".history-chart polyline")) == 3
