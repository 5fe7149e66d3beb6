"""Put converted files into a data set, all or none, and clear away those that nothing needs."""

import os
import shutil
import time
from pathlib import Path

from django.conf import settings
from django.db import transaction

from core.errors import FieldError, InputError
from core.geo.regions import Box
from core.quantities.units import SECONDS_PER_DAY
from geodata.importing.destination import add_provenance, locked_data_set
from geodata.importing.request import Converted, GroundImportRequest, GroundSummary
from geodata.models import GroundData, GroundPart
from geodata.overlaps import heights, people
from geodata.overlaps.settling import Settling


def store(
    import_request: GroundImportRequest,
    files: list[Converted],
    folder: Path,
    used_options: set[str],
) -> GroundSummary:
    """Call it in a transaction. It writes in `folder`, and adds to `used_options`."""
    kind, settling = _kind_of(files), Settling(folder, import_request.reading.add)
    rules = heights if kind == GroundData.Kind.ELEVATION else people
    for file in files:
        settling.skipped.absorb(file.skipped)
    new = rules.among_new(files, settling)
    settling.notes = [*(file.line for file in new), *settling.notes]
    data_set = locked_data_set(GroundData, import_request, kind=kind)
    if data_set.kind != kind:
        raise InputError(
            f"{files[0].name} ({_label(kind)}) cannot join “{data_set}” ({_label(data_set.kind)}). "
            "Give it a data set of its own."
        )
    parts = {str(part.path): part for part in data_set.parts.all()}
    stored = [_as_file(part, kind) for part in parts.values()]
    added, replaced = rules.with_stored(new, stored, settling)
    for file in replaced:
        parts[file.path].delete()
    for file in added:
        settling.warnings += _add_part(data_set, file).all_cautions
    settling.warnings += add_provenance(data_set, import_request)
    data_set.version += 1
    data_set.save()
    if settling.has_added:
        used_options.add("add")
    return GroundSummary(
        dataset=data_set.name,
        dataset_id=data_set.pk,
        kind=data_set.kind,
        people=None if rules is heights else sum(file.people or 0 for file in new),
        notes=settling.notes,
        skipped=settling.skipped,
        warnings=settling.warnings,
    )


def remove_file(instance: GroundPart, **_: object) -> None:
    path = instance.path
    transaction.on_commit(lambda: path.unlink(missing_ok=True))


def forget_stray_files() -> None:
    """An import that fails at its last step leaves a file with no row."""
    known = {str(pk) for pk in GroundPart.objects.values_list("pk", flat=True)}
    for path in settings.HOME.ground.iterdir():
        if path.name not in known and path.stat().st_ctime < time.time() - SECONDS_PER_DAY:
            path.unlink()


def _kind_of(files: list[Converted]) -> str:
    first = files[0]
    for file in files:
        if file.kind != first.kind:
            raise FieldError(
                "member",
                f"{file.name} ({_label(file.kind)}) cannot join {first.name} "
                f"({_label(first.kind)}). Choose one, and give the other a data set of its own.",
            )
    return first.kind


def _label(kind: str) -> str:
    return GroundData.Kind(kind).label.lower()


def _as_file(part: GroundPart, kind: str) -> Converted:
    return Converted(
        path=str(part.path),
        name=part.name,
        kind=kind,
        bounds=Box(**part.bounds),
        footprint=part.footprint,
        cell_m=part.cell_m,
        people=part.people,
        summary="",
        cautions=part.cautions,
    )


def _add_part(data_set: GroundData, file: Converted) -> GroundPart:
    fields = file.model_dump(
        include={"name", "bounds", "footprint", "cell_m", "people", "cautions"}
    )
    part = data_set.parts.create(**fields, version=data_set.version + 1)
    path = part.path
    # The original stays, as this step is run again if it is interrupted.
    try:
        os.link(file.path, path)
    except OSError:
        shutil.copyfile(file.path, path)
    with path.open("rb") as stored:
        os.fsync(stored.fileno())
    return part
