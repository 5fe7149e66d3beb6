"""One CSV file, with one worker and two: python -m tests.benchmarks.traffic_import [MILLIONS]

The traffic is simulated, 30 million reports by default. Times are the whole command's, from its
start, with the database running already. Memory is that of the command and its workers together.
The serial share is the part of the processor time that the workers cannot take: the command's own
and PostgreSQL's.
"""

# ruff: noqa: E402  (Django must be set up between the imports)

import json
import os
import subprocess
import sys
import time
from contextlib import suppress

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"

import django
import psutil

django.setup()

from django.conf import settings
from django.db import connection

from config.services.database import running_database
from tests.benchmarks.reports import write_csv
from tests.support.sites import OWN_COMMAND

LEAST_SPEED_UP, MOST_BYTES = 1.5, 1e9
SAMPLE_EVERY_S = 0.1


def memory_bytes(command):
    """A page that a worker shares with the command counts once, and then a little more."""
    total = command.memory_info().rss
    for worker in command.children():
        with suppress(psutil.Error):  # it has just ended
            total += worker.memory_full_info().pss
    return total


def database_seconds():
    """The processor time of the connections that have ended, after writing out what is pending."""
    with connection.cursor() as cursor:
        cursor.execute("CHECKPOINT")
        cursor.execute("SELECT pg_backend_pid()")
        times = psutil.Process(cursor.fetchone()[0]).parent().cpu_times()
    return times.children_user + times.children_system


def run_import(path, workers):
    arguments = [path, "--dataset", f"{workers} workers", "--workers", str(workers), "--json"]
    before_s, peak, start = database_seconds(), 0, time.perf_counter()
    command = psutil.Popen([OWN_COMMAND, "traffic", "import", *arguments], stdout=subprocess.PIPE)
    while command.status() != psutil.STATUS_ZOMBIE:
        peak = max(peak, memory_bytes(command))
        time.sleep(SAMPLE_EVERY_S)
    seconds, times = time.perf_counter() - start, command.cpu_times()
    printed, _ = command.communicate()
    assert command.returncode == 0
    summary = json.loads(printed)
    del summary["dataset"], summary["dataset_id"]

    serial_s = times.user + times.system + database_seconds() - before_s
    all_s = serial_s + times.children_user + times.children_system
    serial = f"{serial_s / all_s:8.0%}" if workers > 1 else ""
    print(
        f"{workers:7}{seconds:9.1f}{summary['rows'] / seconds:11,.0f}{peak / 1e6:9.0f}"
        f"{all_s:13.1f}{serial}",
        flush=True,
    )
    with connection.cursor() as cursor:  # so that each run starts alike, with no vacuum due
        cursor.execute("TRUNCATE airtraffic_block")
    return summary, seconds, peak


def main(millions):
    path = settings.HOME.work / "reports.csv"
    write_csv(path, millions * 1e6)
    print("workers  seconds  reports/s  peak MB  processor s  serial")
    with running_database():
        (one, one_s, one_peak), (two, two_s, two_peak) = (run_import(path, n) for n in (1, 2))
    assert one == two, (one, two)
    print(f"{two['rows']:,} reports: two workers are {one_s / two_s:.2f} times as fast as one")
    return 0 if one_s / two_s >= LEAST_SPEED_UP and max(one_peak, two_peak) < MOST_BYTES else 1


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if sys.argv[1:] else 30))
