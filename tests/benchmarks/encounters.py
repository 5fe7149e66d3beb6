"""How long 13,000 simulated reports take: python -m tests.benchmarks.encounters

It times a real site from the start of the upload to the dashboard, and sets that against reading
the workbook's cells alone in the same run.
"""

import random
import re
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from python_calamine import CalamineWorkbook

from tests.support.encounters import narrative, write_workbook
from tests.support.people import PASSWORD
from tests.support.sites import OWN_COMMAND, Visitor, serving, throwaway_home

COUNT, TARGET_S = 13_000, 20


def simulated_rows():
    chance = random.Random(1)
    for number in range(COUNT):
        seen = chance.choice(["", f"{chance.randrange(50, 3000)} FEET BELOW ACFT"])
        where = f"{chance.randrange(20)} NW {chance.choice(['MIA', 'JFK', 'LAX', 'ORLANDO'])}"
        text = narrative(seen, where, feet=f"{500 + number:,}") + " COUNTY SHERIFF NOTIFIED." * 3
        yield date(2018, 1, 1) + timedelta(number // 6), "FLORIDA", "MIAMI", text


def timed(action):
    start = time.perf_counter()
    return action(), time.perf_counter() - start


def imported(visitor, path):
    visitor.upload(path.read_bytes(), "/encounters/upload/", name="Simulated")
    while not (found := re.search(r'item-title" href="(.+?)"', visitor.get("/encounters/")[1])):
        time.sleep(0.2)
    assert f"of {COUNT:,} reports" in visitor.get(found[1])[1]
    return found[1]


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        throwaway_home(Path(folder)) as home,
        serving(OWN_COMMAND, home) as site,
    ):
        path, visitor = write_workbook(Path(folder) / "a.xlsx", simulated_rows()), Visitor(site)
        visitor.submit("/account/signup/", email="a@example.org", password=PASSWORD)
        _, plain = timed(lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())
        url, whole = timed(lambda: imported(visitor, path))
        again = min(timed(lambda: visitor.get(url))[1] for _ in range(5))
    print(f"Import and first dashboard: {whole:.1f} s, {whole / plain:.0f} times the cells alone")
    print(f"The dashboard again: {again:.2f} s")
    return 0 if whole < TARGET_S else 1


if __name__ == "__main__":
    sys.exit(main())
