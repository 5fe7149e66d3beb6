"""The memory of an idle site, against release 0.1.0's: python -m tests.benchmarks.idle_memory

Both run side by side with default settings, and every process of each is summed. RSS counts a
shared page in each process that has it, and PSS divides it among them. Needs Linux.

A web process keeps the maps that planning loaded for some minutes more. That figure is shown,
but is not held to the target.
"""

import argparse
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil

from config.services.processes import wait_until
from config.services.resting_gunicorn import RENEW_AFTER_S, REST_AFTER_S
from tests.benchmarks.released import released_command
from tests.support.documents import raw_document
from tests.support.sites import OWN_COMMAND, Visitor, processes_of, serving, throwaway_home
from tests.support.sky import many_flights

IDLE_S = REST_AFTER_S + 10
MOST_SHARE = 0.5
FLIGHTS = 1000
ROUTE = [(-122.2, 47.3), (-122.1, 47.6)]


def look_at_the_front_page(site):
    assert Visitor(site).get("/")[0] == 200


def assess_and_import(site):
    user = Visitor(site).sign_up()
    for _ in range(10):
        status, saved = user.api("assessments", raw_document())
        assert status == 201, saved
        assert user.get(f"/assessments/{saved['assessment_id']}/")[0] == 200
    job = user.finished(user.start_import("traffic", many_flights(FLIGHTS), name="Flights"))
    assert job["state"] == "done", job


def plan_a_flight(site):
    flight = {"shape": {"type": "LineString", "coordinates": ROUTE}, "aircraft": "mavic 3"}
    pilot = Visitor(site).sign_up("pilot@example.org")
    for _ in range(8):  # so that each web process has its turn
        status, planned = pilot.api("plan", flight)
        assert status == 200, planned


USES = {
    "the start and the front page": look_at_the_front_page,
    "assessments and an import": assess_and_import,
}


def has_no_jobs(site):
    with site.database() as db:
        return not db.execute("SELECT 1 FROM core_job WHERE state = 'running'").fetchone()


def megabytes(site):
    """The RSS, PSS and command line of each process."""
    rows = []
    for process in processes_of(site.home):
        with suppress(psutil.NoSuchProcess):
            memory = process.memory_full_info()
            words = (Path(word).name for word in process.cmdline()[:5])
            rows.append((memory.rss / 1e6, memory.pss / 1e6, " ".join(words).strip()))
    return rows


def compare(moment, old, new, lists_processes):
    print(f"Idle {moment}")
    totals = []
    for name, site in (("0.1.0", old), ("today", new)):
        rows = megabytes(site)
        rss, pss = (sum(row[column] for row in rows) for column in (0, 1))
        totals.append((rss, pss))
        print(f"  {name}  RSS {rss:5.0f} MB  PSS {pss:5.0f} MB  in {len(rows)} processes")
        for row in rows if lists_processes else ():
            print("{:18.0f}{:14.0f}     {}".format(*row))
    shares = [now / then for then, now in zip(*totals, strict=True)]
    print("  ratio  {:9.2f}{:14.2f}".format(*shares), flush=True)
    return max(shares) <= MOST_SHARE


def first_answer_ms(site):
    start = time.perf_counter()
    look_at_the_front_page(site)
    return 1000 * (time.perf_counter() - start)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--processes", action="store_true", help="list each process")
    lists_processes, is_met = parser.parse_args().processes, True
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        old, new = (
            stack.enter_context(serving(command, stack.enter_context(throwaway_home(home))))
            for command, home in (
                (stack.enter_context(released_command()), folder / "old"),
                (OWN_COMMAND, folder / "new"),
            )
        )
        for name, use in USES.items():
            use(old)
            use(new)
            assert wait_until(lambda: has_no_jobs(old) and has_no_jobs(new), 600)
            time.sleep(IDLE_S)
            is_met &= compare(f"after {name}", old, new, lists_processes)
        plan_a_flight(new)  # which 0.1.0 cannot
        time.sleep(IDLE_S)
        compare("after a planned flight too, with its maps kept", old, new, lists_processes)
        time.sleep(RENEW_AFTER_S - REST_AFTER_S)
        is_met &= compare(f"for {RENEW_AFTER_S} s after it", old, new, lists_processes)
        times = first_answer_ms(old), first_answer_ms(new)
        print("The front page then takes {:.0f} ms in 0.1.0, and {:.0f} ms today.".format(*times))
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
