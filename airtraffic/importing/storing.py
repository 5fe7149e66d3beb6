"""The last stage of an import. It is one transaction, so a query sees all of it or none."""

from dataclasses import replace
from pathlib import Path

from django.db import connection
from shapely.geometry.base import BaseGeometry

from airtraffic.importing import packing
from airtraffic.importing.checks import skipped_in, total
from airtraffic.importing.request import ImportSummary, TrafficImportRequest
from airtraffic.models import DataSet, Source
from airtraffic.snapshots import spans
from airtraffic.snapshots.schedule import Schedule
from airtraffic.storage.blocks import refresh_statistics, write_rows
from airtraffic.storage.coverage import add_to_coverage, extent_of
from airtraffic.storage.spill import empty_folder
from core.data_sets import DOWNLOADED_FROM
from core.errors import InputError
from core.jobs.stages import Json, Work, run_stages

ECHO = "positions that echo another aircraft's, by TIS-B or ADS-R"


def store(work: Work) -> Json:
    import_request = TrafficImportRequest.model_validate(work.parameters)
    readings, [planned], resampled, [repeats], *_ = work.results
    schedule = Schedule.model_validate(planned)
    observed = spans.from_bounds(schedule.observed)

    data_set = _locked_data_set(import_request, schedule.step_s)
    sources = list(data_set.sources.all())
    if packing.shared_steps(observed, sources) != repeats["shared_steps"]:
        # Another import or a collector has stored some of the same time since the packing began.
        # The first packing's files must stay as their results describe them, for any next try.
        folder = empty_folder(work.folder / "repacked")
        work = run_stages(packing.STAGES, replace(work, folder=folder, results=work.results[:3]))
    *_, sorted_shares, packed = work.results
    for done, strip in enumerate(packed):
        work.report(done / len(packed))
        write_rows(data_set, packing.packed_rows(strip))

    count, added = total("positions", resampled), total("positions", sorted_shares)
    corrected_share, inferred_share = (
        total(key, resampled) / max(count, 1) for key in ("corrected", "inferred")
    )
    data_set.position_count += added
    data_set.unnamed_count += total("unnamed", sorted_shares)
    data_set.corrected_count += round(added * corrected_share)
    data_set.inferred_count += round(added * inferred_share)

    skipped = skipped_in(readings + resampled)
    skipped.add(ECHO, repeats["echoes"])
    cautions = dict.fromkeys(line for each in readings for line in each.get("cautions", ()))
    warnings = [*cautions, *schedule.cautions, *repeats["warnings"]]
    summary = ImportSummary(
        dataset=data_set.name,
        dataset_id=data_set.pk,
        formats=list(dict.fromkeys(name for each in readings for name in each["formats"])),
        rows=total("rows", readings),
        positions=count - repeats["echoes"],
        positions_added=added,
        corrected_share=corrected_share,
        inferred_share=inferred_share,
        step_s=schedule.step_s,
        observed_hours=spans.length(observed) * schedule.step_s / 3600,
        first=data_set.moment(observed[0, 0]),
        last=data_set.moment(observed[-1, 1]),
        skipped=skipped,
        notes=[
            *dict.fromkeys(note for each in readings for note in each["notes"]),
            *schedule.notes,
        ],
        warnings=warnings,
    ).model_dump(mode="json")

    cells = packing.cells_heard(sorted_shares)
    extent = import_request.options.keep.shape if import_request.options.keep else extent_of(cells)
    if added or _adds_observed_time(observed, extent, sources):
        source = Source.objects.create(
            data_set=data_set,
            name=_source_name(import_request),
            extent_wkb=extent and extent.wkb,
            observed_bounds=schedule.observed,
            cautions=warnings,
            summary=summary | _mark_of_download(import_request),
        )
        add_to_coverage(data_set, cells, (each.extent for each in (*sources, source)))
        data_set.version += 1
        if sources:
            data_set.loose_batches += 1
        refresh_statistics()
    data_set.origin = data_set.origin or import_request.origin
    data_set.licence = data_set.licence or import_request.licence
    data_set.save()
    return summary


def _locked_data_set(import_request: TrafficImportRequest, step_s: int) -> DataSet:
    with connection.cursor() as cursor:  # two imports may each be about to create it
        cursor.execute(
            "SELECT pg_advisory_xact_lock(hashtext(lower(%s)))",
            [f"{import_request.owner_id} {import_request.name}"],
        )
    data_set = import_request.stored_data_set(lock=True) or DataSet.objects.create(
        owner_id=import_request.owner_id,
        name=import_request.name,
        step_s=step_s,
        is_simulated=import_request.is_simulated,
    )
    if data_set.is_simulated != import_request.is_simulated:
        raise InputError(
            "Recorded and simulated traffic cannot share a data set. Choose another name."
        )
    if data_set.step_s != step_s:
        raise InputError("Another import made this data set meanwhile. Try this one again.")
    return data_set


def _adds_observed_time(
    observed: spans.Spans, extent: BaseGeometry | None, sources: list[Source]
) -> bool:
    """Whether an import with no new position still adds time in which the sky was empty."""
    alike = (s.observed for s in sources if extent is None or s.extent.covers(extent))
    return spans.length(spans.intersection(observed, spans.union(alike))) < spans.length(observed)


def _mark_of_download(import_request: TrafficImportRequest) -> dict[str, list[str]]:
    credit = [import_request.origin, import_request.licence]
    return {DOWNLOADED_FROM: credit} if import_request.is_download else {}


def _source_name(import_request: TrafficImportRequest) -> str:
    names = [
        Path(file.paths[0]).name.encode(errors="replace").decode() for file in import_request.inputs
    ]
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return ", ".join(names[:3]) + more or import_request.source_name
