"""Recompute a data set's roll-ups, as a job.

Each import and each poll adds blocks of its own, which overlap the others' and so slow queries
down. Packing them afresh changes no answer.
"""

from django.db.models import F, QuerySet

from accounts.models import User
from airtraffic.models import DataSet
from airtraffic.records import POSITION
from airtraffic.storage import loading
from airtraffic.storage.blocks import block_ids, read_blocks, refresh_statistics, write_blocks
from airtraffic.storage.packing import BLOCK_POSITIONS
from airtraffic.storage.spill import (
    AIRCRAFT_PARTITIONS,
    Spill,
    read_partitions,
)
from core.errors import InputError
from core.jobs import control
from core.jobs.stages import Json, Stage, Work
from core.models import Job

PLAN = "traffic.rebuild"
# A rebuild is due after this many additions, or more in a large set, where it takes longer.
LOOSE_BATCHES, POSITIONS_PER_LOOSE_BATCH = 8, 100_000


def start_rebuild(data_set: DataSet, owner: User | None) -> Job:
    parameters = {"data_set_id": str(data_set.pk)}
    running = Job.objects.filter(plan=PLAN, parameters=parameters, state=Job.State.RUNNING)
    if job := running.filter(owner=owner).first():
        return job
    job = Job(
        owner=owner, plan=PLAN, title=f"Rebuild the roll-ups of {data_set}", parameters=parameters
    )
    control.start(job)
    return job


def loose_data_sets() -> QuerySet[DataSet]:
    due_at = LOOSE_BATCHES + F("position_count") / POSITIONS_PER_LOOSE_BATCH
    return DataSet.objects.filter(loose_batches__gte=due_at)


def rebuild_loose_data_sets() -> None:
    for data_set in loose_data_sets():
        start_rebuild(data_set, owner=None)


def _locked(work: Work) -> DataSet:
    found = DataSet.objects.select_for_update(no_key=True).filter(pk=work.parameters["data_set_id"])
    if data_set := found.first():
        return data_set
    raise InputError("The data set has been deleted.")


def _survey(work: Work) -> Json:
    """List the blocks to repack. Those that arrive later are left as they are."""
    data_set = _locked(work)
    newest = data_set.blocks.order_by("-pk").values_list("pk", flat=True).first() or 0
    return {"newest": newest, "ids": block_ids(data_set), "batches": data_set.loose_batches}


def _count_unpackers(work: Work) -> int:
    return loading.count_shares(len(work.results[0][0]["ids"]) * BLOCK_POSITIONS)


def _unpack(work: Work) -> Json:
    ids = work.results[0][0]["ids"][work.index :: _count_unpackers(work)]
    spill, latitudes = Spill(work.folder / f"positions-{work.index}"), []
    for positions in read_blocks(ids):
        work.report(spill.count / (len(ids) * BLOCK_POSITIONS))
        spill.add(positions)
        latitudes += loading.latitude_sample(positions)
    return {"spill": spill.close(), "positions": spill.count, "latitudes": latitudes}


def _repack(work: Work) -> Json:
    [survey], unpacked = work.results
    data_set = _locked(work)
    old = data_set.blocks.filter(pk__lte=survey["newest"])
    if old.filter(sample=1).count() == len(survey["ids"]):  # or another rebuild has been first
        old.delete()
        _write_afresh(data_set, unpacked, work)
        loose = max(data_set.loose_batches - survey["batches"], 0)
        DataSet.objects.filter(pk=data_set.pk).update(loose_batches=loose)
        refresh_statistics()
    return {"dataset_id": str(data_set.pk)}


def _write_afresh(data_set: DataSet, unpacked: list[Json], work: Work) -> None:
    latitudes = [latitude for each in unpacked for latitude in each["latitudes"]]
    edges = loading.strip_edges(latitudes, sum(each["positions"] for each in unpacked))
    strips = loading.strip_spill(work.folder / "strips", edges)
    for each in unpacked:
        work.report(0)
        strips.add(read_partitions([each["spill"]], POSITION, range(AIRCRAFT_PARTITIONS)))
    spills = [strips.close()]
    for index in range(len(edges) + 1):
        work.report(index / (len(edges) + 1))
        write_blocks(data_set, loading.read_strip(spills, edges, index))


STAGES = (
    Stage("Listing the blocks", _survey, weight=0.1),
    Stage("Unpacking", _unpack, _count_unpackers),
    Stage("Packing afresh", _repack, weight=2),
)
