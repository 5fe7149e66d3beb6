"""Import files into one of a collection's tables. A worker does it, as a whole forecast is slow."""

from uuid import UUID

from pydantic import BaseModel

from core.errors import InputError
from core.files.archives import InputFile, Unpacker
from core.jobs.stages import Json, Stage, Work
from encounters.models import Collection
from encounters.tables.reading import import_table
from encounters.tables.specs import TABLES

PLAN = "encounters.table"


class TableImportRequest(BaseModel):
    inputs: list[InputFile]
    max_unpacked_bytes: float
    collection_id: UUID
    table: str
    name: str  # for the job's title


def _import(work: Work) -> Json:
    asked = TableImportRequest.model_validate(work.parameters)
    unpacker = Unpacker(asked.max_unpacked_bytes, scratch=work.folder)
    read = import_table(TABLES[asked.table], {}, asked.inputs, unpacker)
    # Locked only now, so that rows can be typed while the files are read.
    collection = Collection.objects.select_for_update().filter(pk=asked.collection_id).first()
    if collection is None:
        raise InputError("The collection has been deleted.")
    collection.assumptions[asked.table] = read.added_to(collection.assumptions[asked.table])
    collection.save(update_fields=["assumptions"])
    return {
        "url": f"{collection.get_absolute_url()}tables/{asked.table}/",
        "notes": read.notes,
        "skipped": read.skipped.model_dump(),
        "warnings": read.warnings,
    }


STAGES = (Stage("Reading the table", _import),)
