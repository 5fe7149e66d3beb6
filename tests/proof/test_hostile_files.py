"""A real site, each of whose processes is capped in memory, is sent files made to harm it."""

import json
import re
import sys
import time
from contextlib import suppress
from urllib.parse import urlencode

import psutil
import pytest
from bs4 import BeautifulSoup
from django.utils.encoding import force_bytes

from tests.proof.hostile_files import airspace, containers, evidence, ground, shapes, traffic
from tests.support.ground import town_grid
from tests.support.services import stand_in
from tests.support.shielding import write_line
from tests.support.sites import Visitor, processes_of, run, serving
from tests.support.sky import many_flights

pytestmark = pytest.mark.proof

CAP_BYTES = 1_500_000_000
# Arrow's own allocator reserves a gigabyte that it never touches, and the cap would count that.
PLAIN_ALLOCATOR = {"ARROW_DEFAULT_MEMORY_POOL": "system"}
IMPORTS = {  # the kind of each, and its fields
    "traffic": ("traffic", {}),
    "ground": ("ground", {"holds": "population:people"}),
    "terrain": ("ground", {"holds": "elevation:"}),
    "airspace": ("airspace", {}),
    "encounters": ("encounters", {}),
}
UPLOADS = {
    "shapes": "/ground/read/",
    "assessment": "/assessments/import/",
    "survey": "/shielding/survey/",
    "record": "/check/",
}


class Sender:
    def __init__(self, site, uasrisk, folder):
        self.user, self.uasrisk, self.folder = Visitor(site).sign_up(), uasrisk, folder
        sky = self.user.finished(self.user.start_import("traffic", many_flights(1), name="Sky"))
        study = urlencode({"dataset": sky["result"]["dataset_id"], "height": "100 m"})
        self.uploads = UPLOADS | {"obstacles": f"/shielding/tracks/?{study}"}
        self.user.post("/encounters/new/", "", {})

    def refusal_of(self, where, content):
        if where in IMPORTS:
            kind, fields = IMPORTS[where]
            return self._failure_of(self.user.start_import(kind, content, name="A", **fields))
        if where == "airports":
            return self._of_a_table(content)
        if where == "aircraft":
            return self._of_an_aircraft(content)
        if where == "compute":
            as_json = {"Content-Type": "application/json"}
            status, text = self.user.post("/api/v1/compute", content, as_json)
        else:
            status, text = self.user.upload(content, self.uploads[where], field="file")
        assert status in (400, 413, 422), self.user.site.output
        if text.startswith("{"):
            return json.loads(text)["error"]
        return BeautifulSoup(text, "html.parser").main.get_text(" ", strip=True)

    def _failure_of(self, job_id):
        job = self.user.finished(job_id)
        assert job["state"] == "failed"
        return job["message"]

    def _of_a_table(self, content):
        with self.user.site.database() as db:
            [collection] = db.execute("SELECT id FROM encounters_collection").fetchone()
        url = f"/encounters/{collection}/tables/airports/"
        page = self.user.upload(content, url, **{"import": ""})[1]
        return self._failure_of(re.search(r"/jobs/([\w-]{36})/", page)[1])

    def _of_an_aircraft(self, content):
        """Only the command reads one."""
        (path := self.folder / "aircraft.json").write_bytes(force_bytes(content))
        done = run(
            self.uasrisk, self.user.site.home, "plan", write_line(self.folder), "--aircraft", path
        )
        assert done.returncode
        assert "Traceback" not in done.stderr
        return done.stderr


def cap_memory(home):
    for process in processes_of(home):
        with suppress(psutil.NoSuchProcess):
            if "python" in process.name():
                process.rlimit(psutil.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap another process")
def test_each_is_refused_with_its_cause_and_no_process_dies(uasrisk, home, tmp_path):
    private, wrong = town_grid(tmp_path / "private.tif"), []
    with (
        stand_in() as other_server,
        serving(uasrisk, home, **PLAIN_ALLOCATOR) as site,
        site.database() as db,
    ):
        sender = Sender(site, uasrisk, tmp_path)
        cap_memory(home)
        for module in (containers, shapes, airspace, ground, traffic, evidence):
            files = module.hostile_files(f"{other_server.url}/a.tif", private)
            for name, (where, content, cause) in files.items():
                db.execute("DELETE FROM core_ratecount")  # or the sender would be told to wait
                start = time.perf_counter()
                message = sender.refusal_of(where, content)
                print(f"{time.perf_counter() - start:5.1f} s  {name}: {message[:110]!r}")
                if cause not in message or "interrupted" in message:
                    wrong.append(name)
        assert not wrong, site.output
        assert other_server.requests == []
        assert not re.search("restarting|Traceback", site.output), site.output
        assert site.is_healthy()
