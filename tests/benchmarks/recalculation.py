"""How long the server takes to recalculate a form: python -m tests.benchmarks.recalculation

Each time is a whole request over loopback to a real site, as sent after a keystroke: reading the
form, computing, keeping the draft and rendering the results. It is set against a request for the
front page in the same run, which shows how fast the machine is.
"""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path

from riskcalc.document import parse_document
from riskcalc.editor.filling import values_of
from tests.support.documents import sized_document
from tests.support.sites import OWN_COMMAND, Visitor, serving, throwaway_home

TARGET_MS = 100  # for five areas
# Areas, transient models, UAS types and types in each area; then the number of requests.
FORMS = {
    "5 areas, 5 models, 2 types": ((5, 5, 2, 2), 200),
    "200 areas, 200 models, 20 types": ((200, 200, 20, 1), 10),
    "the same, every type in every area": ((200, 200, 20, 20), 5),
}


def times_ms(request, count):
    times = []
    for _ in range(count + 4):
        start = time.perf_counter()
        status, _ = request()
        times.append(1000 * (time.perf_counter() - start))
        assert status == 200
    return sorted(times[4:])  # the first ones warm the server up


def recalculation(visitor, sizes):
    page = visitor.get("/assessments/new/")[1]
    url = re.search(r'data-calculate-url="(.+?)"', page)[1]
    body = {"values": values_of(parse_document(sized_document(*sizes))).typed, "keep": True}
    assert "One fatality" in visitor.post_json(url, body)[1]
    return lambda: visitor.post_json(url, body)


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        throwaway_home(Path(folder)) as home,
        serving(OWN_COMMAND, home) as site,
    ):
        visitor = Visitor(site)
        baseline = statistics.median(times_ms(lambda: visitor.get("/"), 200))
        print(f"{'':38}{'median ms':>10}{'95% ms':>10}{'× front page':>14}")
        print(f"{'front page':38}{baseline:10.1f}")
        slowest = []
        for label, (sizes, count) in FORMS.items():
            times = times_ms(recalculation(visitor, sizes), count)
            median, high = statistics.median(times), times[int(0.95 * count)]
            print(f"{label:38}{median:10.1f}{high:10.1f}{median / baseline:14.1f}")
            slowest.append(high)
    return 0 if slowest[0] < TARGET_MS else 1


if __name__ == "__main__":
    sys.exit(main())
