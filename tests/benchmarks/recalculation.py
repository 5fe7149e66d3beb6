"""How long a keystroke takes, against release 0.1.0: python -m tests.benchmarks.recalculation

Two real sites take turns. Each time is a whole request over loopback: reading the form, computing,
keeping the draft, and rendering and compressing the results. Each site gets the inputs of its own
page, as its script sends them, and each request changes one. No two rows have the same figures.
"""

import json
import random
import re
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from config.services.processes import wait_until
from tests.benchmarks.released import released_command
from tests.support.documents import sized_document
from tests.support.forms import tree, values_in
from tests.support.sites import OWN_COMMAND, Visitor, serving, throwaway_home

WARMING = 2  # requests that are not counted
LARGE_FORM_SHARE = 1 / 3  # of 0.1.0's time, at the median
SMALL_FORM_MS = 100  # at the 95th percentile
# Areas, transient models, UAS types and types in each area; then the number of requests.
FORMS = {
    "5 areas, 5 models, 2 types": ((5, 5, 2, 2), 100),
    "200 areas, 200 models, 20 types": ((200, 200, 20, 1), 7),
    "the same, every type in every area": ((200, 200, 20, 20), 5),
}


def varied(data, chance):
    """With every number up to a tenth lower."""
    if isinstance(data, dict):
        return {
            key: each if key == "format" else varied(each, chance) for key, each in data.items()
        }
    if isinstance(data, list):
        return [varied(each, chance) for each in data]
    if not isinstance(data, str):
        return float(f"{data * chance.uniform(0.9, 1):.5g}")
    measure = re.fullmatch(r"(\d\S*) (\S+)", data)
    return f"{varied(float(measure[1]), chance)} {measure[2]}" if measure else data


class Typist:
    """Has a document open in the form of one site."""

    def __init__(self, site, document):
        self.visitor, self.keystrokes = Visitor(site), 0
        self.visitor.get("/assessments/import/")
        _, page = self.visitor.upload(json.dumps(document), "/assessments/import/", "file")
        form = re.search(r'<form id="calculator".*?</form>', page, re.DOTALL)[0]
        data = dict(re.findall(r'data-([\w-]+)="(.*?)"', form.partition(">")[0]))
        self.url, self.areas = data["calculate-url"], len(document["areas"])
        self.body = {
            "values": values_in(tree(form)),
            "assessment": data["assessment"],
            "base_number": int(data["base-number"]),
            "working": "",
            "keep": True,
        }
        if "view" in data:  # which 0.1.0 does not have
            self.body |= {"view": data["view"], "unfolded": []}

    def keystroke_ms(self):
        self.keystrokes += 1
        self.body["values"][f"areas.{self.keystrokes % self.areas}.pedestrians.density"] += "1"
        body = json.dumps(self.body)
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        start = time.perf_counter()
        _, answer = self.visitor.post(self.url, body, headers)
        spent_ms = 1000 * (time.perf_counter() - start)
        assert "One fatality" in answer, answer[:500]
        assert "draft_url" in answer
        return spent_ms


@contextmanager
def new_site(command):
    with (
        tempfile.TemporaryDirectory() as folder,
        throwaway_home(Path(folder)) as home,
        serving(command, home) as site,
    ):
        yield site


def wait_for_demonstration(site):
    with site.database() as db:
        query = "SELECT bool_and(state = 'done') FROM core_job"
        assert wait_until(lambda: db.execute(query).fetchone()[0], 120)


def main():
    with released_command() as released, new_site(released) as old, new_site(OWN_COMMAND) as new:
        for site in (old, new):
            wait_for_demonstration(site)
        print(f"{'ms':38}{'0.1.0':>8}{'median':>8}{'95%':>8}{'share':>8}")
        shares, slowest_ms = [], []
        for label, (sizes, count) in FORMS.items():
            document = varied(sized_document(*sizes), random.Random(1))
            typists = [Typist(site, document) for site in (old, new)]
            rounds = [[each.keystroke_ms() for each in typists] for _ in range(WARMING + count)]
            then, now = zip(*rounds[WARMING:], strict=True)
            then_ms, now_ms = statistics.median(then), statistics.median(now)
            shares.append(now_ms / then_ms)
            slowest_ms.append(sorted(now)[int(0.95 * count)])
            print(f"{label:38}{then_ms:8.0f}{now_ms:8.0f}{slowest_ms[-1]:8.0f}{shares[-1]:8.2f}")
    return 0 if slowest_ms[0] < SMALL_FORM_MS and max(shares[1:]) <= LARGE_FORM_SHARE else 1


if __name__ == "__main__":
    sys.exit(main())
