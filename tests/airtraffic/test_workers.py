"""One large file is read in pieces, and gives the same with any number of workers."""

import gzip
import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime
from importlib import import_module

import numpy as np
import pytest
from django.apps import apps
from django.db import connection

from airtraffic.importing import stages
from airtraffic.importing.request import TrafficImportRequest
from airtraffic.models import DataSet
from airtraffic.readers import pieces
from airtraffic.storage import loading
from airtraffic.storage.blocks import block_ids, read_blocks
from core.errors import InputError
from core.files import chunks, text
from core.files.archives import list_inputs
from core.jobs import control
from core.jobs.stages import Work, run_stages
from core.jobs.worker import run_next_part
from core.models import Job
from tests.support.sky import NOON
from tests.support.traffic import flight, import_files, write_csv

pytestmark = pytest.mark.django_db
# From 31 May into 1 June, so that only the first rows show the order of day and month.
START = NOON - 36 * 3600 - 1500
REPORTS = sorted(r for n in range(6) for r in flight(f"a{n}", START + 500 * n, feet=1000 + n * 100))
HEADER = ("time", "icao24", "lat", "lon", "altitude_ft", "remark")
NO_ALTITUDE_ROWS, SHORT_ROW = (150, 300), 200


@pytest.fixture
def cut_small(monkeypatch):
    def cut_small():
        monkeypatch.setattr(chunks, "CHUNK_CHARS", 2000)
        monkeypatch.setattr(text, "_BLOCK_BYTES", 2000)
        monkeypatch.setattr(loading, "RECORDS_IN_MEMORY", 400)

    return cut_small


def table():
    """As a German spreadsheet saves it, with remarks of several lines and three bad rows."""
    rows = ["Flüge im Juni", "time;icao24;lat;lon;altitude_ft;remark"]
    for report in REPORTS:
        time = f"{datetime.fromtimestamp(report.time, UTC):%d/%m/%Y %H:%M:%S}"
        place = f"{report.latitude};{report.longitude}".replace(".", ",")
        remark = '"one\n""two"";\nthree"' if len(rows) % 3 else '5" of rain'
        rows.append(f"{time};{report.aircraft};{place};{report.feet};{remark}")
    rows.insert(NO_ALTITUDE_ROWS[0] - 1, "01/06/2025 00:00:00;b;36,1;-121,5;;")
    rows.insert(SHORT_ROW - 1, "short;row")
    rows.insert(NO_ALTITUDE_ROWS[1] - 1, "01/06/2025 00:00:00;b;36,1;-121,5;;")
    return "\n".join(rows)


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("inner.csv", data)
    return buffer.getvalue()


def stored(name):
    positions = np.concatenate(list(read_blocks(block_ids(DataSet.objects.get(name=name)))))
    return sorted(positions.tolist())


def outcome(path, name, workers=1):
    summary = import_files(path, name=name, workers=workers)
    return summary.model_dump(exclude={"dataset", "dataset_id"}), stored(name)


def request_for(path):
    return TrafficImportRequest(inputs=list_inputs([path]), name="test").model_dump(mode="json")


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: (text.replace("ü", "u") + " à Orly").encode("cp1252"),
        lambda text: gzip.compress(text.encode()),
        lambda text: zipped(text.encode()),
    ],
    ids=["plain", "utf-16", "a late accent", "gzip", "zip"],
)
def test_pieces_and_workers_change_nothing(tmp_path, cut_small, save):
    (path := tmp_path / "log").write_bytes(save(table()))
    summary, positions = whole = outcome(path, "whole")
    assert len(positions) == len(REPORTS) == summary["rows"] - 3
    assert {
        reason: (skipped["count"], int(skipped["first"].split()[-1]))
        for reason, skipped in summary["skipped"]["reasons"].items()
    } == {
        "with no readable altitude": (2, NO_ALTITUDE_ROWS[0]),
        "with the wrong number of cells or fields": (1, SHORT_ROW),
    }
    cut_small()
    for workers in (1, 2):
        in_pieces, same_positions = outcome(path, f"{workers} workers", workers)
        assert sorted(in_pieces["notes"]) == sorted(summary["notes"])
        assert (in_pieces | {"notes": summary["notes"]}, same_positions) == whole


def test_a_nearly_full_disk_gets_no_pieces(tmp_path, cut_small, monkeypatch):
    cut_small()
    (path := tmp_path / "log").write_text(table())
    work = Work(request_for(path), tmp_path, [])
    assert len(stages.STAGES[0].run(work)["pieces"]) > 2
    monkeypatch.setattr(pieces, "SPARE_DISK_BYTES", 1e18)
    reading = stages.STAGES[0].run(work)
    assert (reading["pieces"], reading["reports"]) == ([], len(REPORTS))


def test_the_first_fault_is_named_whichever_worker_meets_one_first(tmp_path, cut_small):
    cut_small()
    unclear = dict.fromkeys((200, 360), "03/04/2025 10:00")
    rows = [r._replace(time=unclear.get(n, r.time)) for n, r in enumerate(REPORTS, 2)]
    path = write_csv(tmp_path / "log", [(*row, "x" * 30) for row in rows], HEADER)
    with pytest.raises(InputError, match="log: In row 200, "):
        import_files(path, workers=2)
    assert not DataSet.objects.exists()

    work = run_stages(stages.STAGES[:1], Work(request_for(path), tmp_path, []))
    last = stages.STAGES[1].count_parts(work) - 1
    with pytest.raises(InputError, match="log: In row 200, "):
        stages.STAGES[1].run(replace(work, index=last))


@pytest.mark.parametrize(("stage", "pattern"), [(1, "pieces-0/0"), (7, "blocks-0")])
def test_a_scratch_file_that_is_cut_short_stops_the_import(tmp_path, cut_small, stage, pattern):
    cut_small()
    (path := tmp_path / "log").write_text(table())
    work = run_stages(stages.STAGES[:stage], Work(request_for(path), tmp_path, []))
    (tmp_path / pattern).write_bytes((tmp_path / pattern).read_bytes()[:-100])
    with pytest.raises(InputError, match="scratch file"):
        run_stages(stages.STAGES[stage:], work)
    assert not DataSet.objects.exists()


def test_every_part_may_run_twice(tmp_path, cut_small):
    def twice(stage):
        return replace(stage, run=lambda work: stage.run(work) and stage.run(work))

    cut_small()
    (path := tmp_path / "log").write_text(table())
    repeated = [*map(twice, stages.STAGES[:-1]), stages.STAGES[-1]]
    run_stages(repeated, Work(request_for(path), tmp_path, []))
    assert stored("test") == outcome(path, "once")[1]


def test_what_another_import_stores_meanwhile_does_not_count_twice(tmp_path):
    path = write_csv(tmp_path / "all", REPORTS)
    packed = run_stages(stages.STAGES[:-1], Work(request_for(path), tmp_path, []))
    import_files(write_csv(tmp_path / "some", [r for r in REPORTS if r.aircraft == "a2"]))
    assert stages.STAGES[-1].run(packed)["positions_added"] == len(REPORTS) - 61
    assert stored("test") == (whole := outcome(path, "once")[1])

    DataSet.objects.get(name="test").delete()  # and the part runs again, as if it had been killed
    stages.STAGES[-1].run(packed)
    assert stored("test") == whole


@pytest.mark.parametrize("old_stage", range(4))
def test_a_job_that_began_with_the_four_old_stages_finishes(tmp_path, old_stage):
    job = Job(plan=stages.PLAN, parameters=request_for(write_csv(tmp_path / "log", REPORTS)))
    control.start(job)
    for _ in range(old_stage):
        run_next_part()
    for stage in (2, 3, 4):  # as they were numbered
        job.parts.filter(stage=stage).update(stage=stage - 1)
    Job.objects.update(stage=old_stage)

    with connection.schema_editor() as editor:
        import_module("core.migrations.0006_stage_of_pieces").shift_stages(apps, editor)
    while run_next_part():
        pass
    assert Job.objects.get().result["positions_added"] == len(REPORTS)
