"""Use the calculator's form without a browser, sending what its page would send."""

from bs4 import BeautifulSoup


def soup(response):
    return BeautifulSoup(response.content, "html.parser")


def text_of(response):
    return " ".join(soup(response).get_text().split())


class Tab:
    def __init__(self, client, url):
        self.client = client
        self.form = form = soup(client.get(url)).find(id="calculator")
        self.calculate_url, self.save_url = form["data-calculate-url"], form["data-save-url"]
        self.assessment = form["data-assessment"] or None
        self.base_number = int(form["data-base-number"])
        self.view = form["data-view"]
        self.values = values_in(form)

    def change(self, **asked):
        """In the workspace, where the server draws the steps again."""
        response = self._post(self.form["data-change-url"], **asked)
        if regions := response.status_code == 200 and response.json()["regions"]:
            self.steps = BeautifulSoup("".join(regions.values()), "html.parser")
            self.values = values_in(self.steps)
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
    sent = form.select("[name]:not([form], [disabled] *, [type=checkbox]:not([checked]))")
    return {control["name"]: _value(control) for control in sent}


def _value(control):
    if control.name == "select":
        return (control.find(selected=True) or control.option)["value"]
    return control.text.removeprefix("\n") if control.name == "textarea" else control["value"]
