"""Fifty users at once, during large imports: python -m tests.benchmarks.load [SECONDS]

Each edits the form, saves it, opens its report and measures traffic, over loopback, with a pause
of 1 to 3 seconds after every request. The times are set against one user's, in the same run.
"""

import random
import re
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from config.services.processes import wait_until
from riskcalc.editor.filling import values_of
from tests.support.documents import document
from tests.support.sites import OWN_COMMAND, Visitor, serving, throwaway_home
from tests.support.sky import many_flights, query

USERS, FLIGHTS, STEPS = 50, 20_000, 300
FORM = values_of(document()).typed
SEATTLE = {"south": 47.2, "west": -122.6, "north": 47.8, "east": -122.0}


class Operator:
    def __init__(self, site, number):
        self.visitor, self.chance = (
            Visitor(site).sign_up(f"{number}@example.org"),
            random.Random(number),
        )
        self.url, self.names = self.visitor.save(FORM), [FORM["name"]]
        self.draft = re.search(r'data-save-url="(.+?)save/"', self.visitor.get(self.url)[1])[1]
        self.traffic = self.visitor.api("traffic")[1]["items"][-1]["id"]

    def steps(self):
        """One round of work, as named requests."""
        name = f"Try {self.chance.random()}"
        body = {
            "values": FORM | {"name": name},
            "assessment": self.url.split("/")[2],
            "base_number": len(self.names),
            "keep": True,
        }

        def save():
            self.names.append(name)
            return self.visitor.post_json(f"{self.draft}save/", body)

        yield from [("Edit", lambda: self.visitor.post_json(f"{self.draft}calculate/", body))] * 3
        yield "Save", save
        yield "Report", lambda: self.visitor.get(f"{self.url}revisions/{len(self.names)}/")
        yield (
            "Traffic",
            lambda: self.visitor.post_json(
                f"/traffic/data/{self.traffic}/density/", query(SEATTLE)
            ),
        )

    def work(self, until, pause_s):
        """Each request's kind, status and time."""
        log = []
        while True:
            for kind, request in self.steps():
                time.sleep(self.chance.uniform(*pause_s))
                if (start := time.monotonic()) > until:
                    return log
                log.append((kind, request()[0], time.monotonic() - start))

    def has_lost_nothing(self, db):
        stored = db.execute(
            "SELECT document_json->>'name' FROM riskcalc_revision WHERE assessment_id = %s ORDER "
            "BY number",
            [self.url.split("/")[2]],
        )
        return [name for (name,) in stored] == self.names


def keep_importing(importer, content, until):
    """One import after another, and the positions that each then holds."""
    positions = []
    while time.monotonic() < until:
        job = importer.finished(importer.start_import("traffic", content, name=len(positions)), 900)
        url = f"traffic/{job['result']['dataset_id']}/density"
        positions.append(importer.api(url, query())[1]["positions"])
    return positions


def times_ms(log):
    by_kind = defaultdict(list)
    for kind, _, seconds in log:
        by_kind[kind].append(1000 * seconds)
        by_kind["All"].append(1000 * seconds)
    return by_kind


def main(seconds=120):
    content = many_flights(FLIGHTS, STEPS)
    with (
        tempfile.TemporaryDirectory() as folder,
        throwaway_home(Path(folder)) as home,
        serving(OWN_COMMAND, home) as site,
        site.database() as db,
        ThreadPoolExecutor(USERS + 1) as pool,
    ):
        importer = Visitor(site).sign_up()
        assert wait_until(
            lambda: db.execute("SELECT bool_and(state = 'done') FROM core_job").fetchone()[0], 120
        )
        operators = [Operator(site, number) for number in range(USERS)]
        alone = times_ms(operators[0].work(time.monotonic() + 8, (0, 0.1)))
        until = time.monotonic() + seconds
        imports = pool.submit(keep_importing, importer, content, until)
        log = [
            line
            for lines in pool.map(lambda each: each.work(until, (1, 3)), operators)
            for line in lines
        ]
        positions, lost = imports.result(), sum(not each.has_lost_nothing(db) for each in operators)
    for kind, times in times_ms(log).items():
        median, slow = np.percentile(times, [50, 95])
        print(
            f"{kind:8}{len(times):6} requests, median {median:5.0f} ms, 95th percentile "
            f"{slow:5.0f} ms: {slow / np.percentile(alone[kind], 95):.1f} times one user's"
        )
    errors = sum(status != 200 for _, status, _ in log)
    print(
        f"{errors} errors, {lost} users who lost a save; imports of {len(content) / 1e6:.0f} MB: "
        f"{positions}"
    )
    return bool(errors or lost or set(positions) != {FLIGHTS * STEPS})


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
