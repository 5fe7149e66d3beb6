"""Use the calculator's form without a browser, sending what its page would send."""

import lxml.html
from bs4 import BeautifulSoup

# By lxml alone where that will do, as a soup of a long page takes twenty times as long.
_SHOWN = "//text()[not(ancestor::script or ancestor::style or ancestor::template)]"
_SENT = ".//*[@name][not(@form or ancestor::*[@disabled])][not(@type = 'checkbox') or @checked]"


def soup(response):
    return BeautifulSoup(response.text, "lxml")


def tree(html):
    return lxml.html.document_fromstring(html or "<html>")


def text_of(response):
    return " ".join("".join(tree(response.text).xpath(_SHOWN)).split())


class Tab:
    def __init__(self, client, url):
        self.client, self._page = client, client.get(url)
        form = tree(self._page.text).get_element_by_id("calculator")
        self._data = data = dict(form.attrib)
        self.calculate_url, self.save_url = data["data-calculate-url"], data["data-save-url"]
        self.assessment = data["data-assessment"] or None
        self.base_number = int(data["data-base-number"])
        self.view = data["data-view"]
        self.values = values_in(form)

    @property
    def form(self):
        return soup(self._page).find(id="calculator")

    @property
    def steps(self):
        return BeautifulSoup(self._steps, "lxml")

    def change(self, **asked):
        """In the workspace, where the server draws the steps again."""
        response = self._post(self._data["data-change-url"], **asked)
        if regions := response.status_code == 200 and response.json()["regions"]:
            self._steps = "".join(regions.values())
            self.values = values_in(tree(self._steps))
        return response

    def type(self, changes):
        self.values.update(changes)
        return self._post(self.calculate_url, keep=True)

    def calculate(self, **extra):
        return self._post(self.calculate_url, **extra)

    def save(self, **extra):
        return self._post(self.save_url, **extra)

    def _post(self, url, **extra):
        body = {
            "values": self.values,
            "assessment": self.assessment,
            "base_number": self.base_number,
            "view": self.view,
        }
        return self.client.post(url, body | extra, content_type="application/json")


def values_in(form):
    return {control.attrib["name"]: _value(control) for control in form.xpath(_SENT)}


def _value(control):
    if control.tag == "select":
        return (control.xpath(".//option[@selected]") or control.xpath(".//option"))[0].get("value")
    if control.tag == "textarea":
        return (control.text or "").removeprefix("\n")
    return control.attrib["value"]
