"""What each user of the load benchmark does. They send what the site's scripts would."""

import json
import random
import re
import time
from collections import defaultdict
from contextlib import suppress
from http.client import HTTPException
from itertools import count

import lxml.html

from riskcalc.document.catalogue import catalogue
from riskcalc.editor.filling import values_of
from tests.support.documents import document
from tests.support.sites import Visitor
from tests.support.sky import query

FORM = values_of(document()).typed
SEATTLE = {"south": 47.2, "west": -122.6, "north": 47.8, "east": -122.0}
PAUSE_S = (1, 3)
SAVED_NAMES = """
    SELECT document_json->>'name' FROM riskcalc_revision WHERE assessment_id = %s ORDER BY number
"""


class NotServedError(Exception):
    """The rest of the round depends on this answer."""


class TimeIsUpError(Exception):
    pass


def values_in(html):
    """BeautifulSoup would take much of the processor that the site is measured on."""
    form = lxml.html.fromstring(html).get_element_by_id("calculator")
    for block in form.xpath("//fieldset[@disabled]"):
        block.drop_tree()
    return dict(form.form_values())


def address_in(page, what):
    return re.search(rf'data-{what}-url="(.+?)"', page)[1]


class Operator:
    def __init__(self, site, number):
        self.number, self.chance = number, random.Random(number)
        self.visitor = Visitor(site).sign_up(f"{number}@example.org")
        self.url = self.visitor.save(FORM)
        self.saved = defaultdict(list, {self.url.split("/")[2]: [FORM["name"]]})  # names, in order
        self.page = self.visitor.get(self.url)[1]
        traffic, ground = (self.visitor.api(kind)[1]["items"] for kind in ("traffic", "ground"))
        self.sources = {"traffic": traffic[-1]["id"], "population": ground[0]["id"]}

    def work(self, until):
        """Each request's kind, status and time."""
        self.log, self.until, self.pause_s = [], until, PAUSE_S
        with suppress(TimeIsUpError):
            for turn in count(self.number):
                with suppress(NotServedError):
                    self.plan_a_route() if turn % 2 else self.use_the_form()
        return self.log

    def work_alone(self, rounds):
        self.log, self.until, self.pause_s = [], float("inf"), (0, 0.1)
        for _ in range(rounds):
            self.use_the_form()
            self.plan_a_route()
        return self.log

    def use_the_form(self):
        assessment = self.url.split("/")[2]
        names, name = self.saved[assessment], f"Try {self.chance.random()}"
        body = {"values": FORM | {"name": name}, "assessment": assessment, "keep": True}
        body["base_number"] = len(names)
        for _ in range(3):
            self.post("Form: edit", address_in(self.page, "calculate"), body)
        self.post("Form: save", address_in(self.page, "save"), body)
        names.append(name)
        self.timed("Form: report", self.visitor.get, f"{self.url}revisions/{len(names)}/")
        self.post(
            "Form: traffic", f"/traffic/data/{self.sources['traffic']}/density/", query(SEATTLE)
        )

    def plan_a_route(self):
        page = self.timed("Open the workspace", self.visitor.get, "/plan/")
        read = self.timed(
            "Drop in a mission", self.visitor.upload, self.mission(), "/ground/read/", "file"
        )
        values = self.changed(values_in(page), flights={0: json.loads(read)["shapes"][0]})
        values["areas.0.flight.sources"] = json.dumps(self.sources)
        values = self.changed(values, aircraft=f"catalogue {self.chance.choice(catalogue()).name}")

        def send(kind, url):
            return self.post(kind, url, {"values": values, "view": "map", "keep": True})

        planned = send("Plan the route", address_in(page, "calculate"))
        values |= planned["measured"]
        for record in (values[f"areas.0.flight.{name}"] for name in ("ground", "air")):
            assert record, planned["remarks"]
            assert json.loads(record)["data"]["simulated"]
        send("Ask what data it lacks", "/plan/data/")
        values |= {"uas.0.failure_rate": "2e-3", "name": f"Route {self.chance.random()}"}
        send("Change an input", address_in(page, "calculate"))
        if self.number % 10 == 0:
            assert send("Find a safer route", "/plan/safer/")["summary"]
        assessment = send("Save the route", address_in(page, "save"))["url"].split("/")[2]
        self.saved[assessment].append(values["name"])
        self.timed("Read its report", self.visitor.get, f"/assessments/{assessment}/revisions/1/")

    def mission(self):
        """A new one each time, of about 10 km, so that no cache has seen it."""
        x, y = self.chance.uniform(-122.5, -122.2), self.chance.uniform(47.3, 47.6)
        points = ((y + n / 70 + self.chance.random() / 100, x + n / 50) for n in range(5))
        rows = (f"{n} 0 3 16 0 0 0 0 {lat} {lon} 100 1" for n, (lat, lon) in enumerate(points))
        return "\n".join(["QGC WPL 110", *rows])

    def changed(self, values, **asked):
        answer = self.post("Set route or aircraft", "/plan/change/", {"values": values, **asked})
        return values_in(f'<form id="calculator">{"".join(answer["regions"].values())}</form>')

    def post(self, kind, url, body):
        return json.loads(self.timed(kind, self.visitor.post_json, url, body))

    def timed(self, kind, request, *arguments):
        time.sleep(self.chance.uniform(*self.pause_s))
        if (start := time.monotonic()) > self.until:
            raise TimeIsUpError
        try:
            status, text = request(*arguments)
        except (OSError, HTTPException) as error:
            status, text = type(error).__name__, ""
        self.log.append((kind, status, time.monotonic() - start))
        if status != 200:
            raise NotServedError(f"{kind}: {status} {text[:500]}")
        return text

    def has_lost_nothing(self, db):
        return all(
            [name for (name,) in db.execute(SAVED_NAMES, [assessment])] == names
            for assessment, names in self.saved.items()
        )
