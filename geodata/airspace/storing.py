"""Put the zones that were read into a data set, all or none."""

from datetime import timedelta
from pathlib import Path

import shapely
from django.utils import timezone
from pydantic import BaseModel

from core.data_sets import ImportRequest
from core.files.tally import Tally
from core.geo.regions import SIDES, Box, bounds_of
from core.jobs.stages import Json
from core.wording import count_of
from geodata.airspace.models import AirspaceData, AirspacePart, StoredZone
from geodata.airspace.readers.airspace_file import NO_OUTLINE, AirspaceFile
from geodata.airspace.volumes import Volume
from geodata.importing.destination import add_provenance, locked_data_set
from geodata.importing.members import short_name
from geodata.importing.request import GroundSummary

AMENDED_EVERY = timedelta(days=28)  # the AIRAC cycle


class Batch(BaseModel):
    """One file or download that has been read, and waits in a job's folder to be stored."""

    name: str
    format: str
    zones: list[tuple[Volume, str]]  # with their shapes, as WKB in hexadecimal
    bounds: Box
    covers: Box | None
    country: str
    skipped: Tally
    warnings: list[str]

    @classmethod
    def of(
        cls, name: str, found: AirspaceFile, covers: Box | None = None, country: str = ""
    ) -> "Batch":
        boxes = [shapely.envelope(shapely.get_parts(zone.shape)) for zone in found.zones]
        extent = [*(box for each in boxes for box in each), *([covers.shape] if covers else [])]
        return cls(
            name=name,
            format=found.format,
            zones=[(zone.volume, zone.shape.wkb_hex) for zone in found.zones],
            bounds=bounds_of(shapely.GeometryCollection(list(shapely.get_parts(extent)))),
            covers=covers,
            country=country,
            skipped=found.skipped,
            warnings=[*found.notes, *(f"Kept {line}." for line in found.cautions.lines())],
        )

    @property
    def cautions(self) -> list[str]:
        """These go with every answer that draws on it."""
        if not (count := self.skipped.count(NO_OUTLINE)):
            return []
        return [f"“{short_name(self.name)[:200]}” gives no outline for {count:,} of its zones."]

    def save(self, path: Path) -> str:
        path.write_text(self.model_dump_json(), encoding="utf-8")
        return path.name


def store(request: ImportRequest, paths: list[Path], skipped: Tally | None = None) -> Json:
    """Call it in a transaction."""
    data_set = locked_data_set(AirspaceData, request)
    earlier = list(data_set.parts.all())
    summary = GroundSummary(
        dataset=data_set.name,
        dataset_id=data_set.pk,
        kind="airspace",
        people=None,
        notes=[],
        skipped=skipped or Tally(),
        warnings=add_provenance(data_set, request),
    )
    for path in paths:
        batch = Batch.model_validate_json(path.read_bytes())
        replaced = [part.pk for part in earlier if _is_edition_of(batch, part)]
        data_set.parts.filter(pk__in=replaced).delete()
        _add_part(data_set, batch)
        name, count = short_name(batch.name), len(batch.zones)
        summary.notes.append(
            f"{name}: {count_of(count, 'volume')}, from {batch.format}."
            + (" They replace those of the same name." if replaced else "")
        )
        summary.skipped.absorb(batch.skipped)
        summary.warnings += [*batch.cautions, *(f"{name}: {text}" for text in batch.warnings)]
    data_set.version += 1
    data_set.save()
    return summary.model_dump(mode="json")


def fresh_parts(request: ImportRequest) -> set[str]:
    """The names of those that were downloaded too lately to be worth asking for again."""
    parts = AirspacePart.objects.filter(
        data_set__owner=None,
        data_set__name__iexact=request.name,
        added__gt=timezone.now() - AMENDED_EVERY,
    )
    return set(parts.values_list("name", flat=True))


def _is_edition_of(batch: Batch, part: AirspacePart) -> bool:
    """Files of two countries may well have one name, so the place must be much the same too."""
    new, old = batch.bounds.shape, Box(**part.bounds).shape
    is_same_place = (new & old).area > (new | old).area / 2
    return part.name == batch.name and (is_same_place or bool(batch.country))


def _add_part(data_set: AirspaceData, batch: Batch) -> None:
    fields = batch.model_dump(include={"name", "bounds", "covers", "country"})
    part = data_set.parts.create(**fields, zone_count=len(batch.zones), cautions=batch.cautions)
    rows = []
    for volume, outline in batch.zones:
        west, south, east, north = shapely.from_wkb(outline).bounds
        box = dict(zip(SIDES, (south, west, north, east), strict=True))
        shape = bytes.fromhex(outline)
        rows.append(StoredZone(part=part, volume=volume.model_dump(), shape=shape, **box))
    StoredZone.objects.bulk_create(rows, batch_size=500)
