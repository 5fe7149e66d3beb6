"""The first stages of an import: read the files, and then the pieces of any large CSV file."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from airtraffic.importing.request import TrafficImportRequest
from airtraffic.readers.files import read_member
from airtraffic.readers.intake import Intake
from airtraffic.readers.pieces import Piece, Pieces
from airtraffic.readers.tables import read_piece
from airtraffic.storage.spill import Spill
from core.errors import InputError
from core.files.archives import Unpacker
from core.jobs.stages import Json, Work

MOST_READERS = 16
# Smaller files keep the workers busy as they are, and need no copy on the disk.
LEAST_SHARE_TO_CUT = 1 / 8


def count_readers(work: Work) -> int:
    return max(1, min(len(work.parameters["inputs"]), MOST_READERS))


def read_files(work: Work) -> Json:
    import_request = TrafficImportRequest.model_validate(work.parameters)
    files = import_request.inputs[work.index :: count_readers(work)]
    try:
        total, done = sum(file.size for file in files), 0
        least_size_to_cut = LEAST_SHARE_TO_CUT * sum(file.size for file in import_request.inputs)
    except OSError:
        raise InputError("The files are no longer there. Upload them again.") from None
    pieces = Pieces(work.folder / f"pieces-{work.index}")

    def on_read(count: int) -> None:
        nonlocal done
        done += count
        work.report(done / total)

    def fill(intake: Intake) -> None:
        unpacker = Unpacker(import_request.max_unpacked_bytes or math.inf, on_read, work.folder)
        for file in files:
            aside = pieces if file.size > least_size_to_cut else None
            for member in unpacker.members(file):
                read_member(member, intake, import_request.options, work.folder, aside)

    return spill_reports(work, fill) | {"pieces": [piece.model_dump() for piece in pieces.all]}


def count_pieces(work: Work) -> int:
    return len(_pieces(work))


def read_pieces(work: Work) -> Json:
    options = TrafficImportRequest.model_validate(work.parameters).options
    pieces, first_index = _pieces(work), len(work.results[0])

    def read(index: int, intake: Intake) -> None:
        read_piece(Piece.model_validate(pieces[index]), intake, options)

    try:
        as_reader = replace(work, index=first_index + work.index)
        return spill_reports(as_reader, lambda intake: read(work.index, intake))
    except InputError:
        # Name the file's first fault, which another worker may not have reached yet.
        for earlier in range(work.index):
            if not times_path(work, first_index + earlier).exists():
                read(earlier, Intake(lambda reports: None))
        raise


def with_readings_joined(work: Work) -> Work:
    """To the later stages, a piece is one more reading."""
    of_files, of_pieces, *later = work.results
    return replace(work, results=[of_files + of_pieces, *later])


def spill_reports(work: Work, fill: Callable[[Intake], None]) -> Json:
    """Write the reports that `fill` adds to scratch files, and return the stage's result."""
    spill = Spill(work.folder / f"reports-{work.index}")
    intake = Intake(spill.add, TrafficImportRequest.model_validate(work.parameters).options.keep)
    times_path(work, work.index).unlink(missing_ok=True)
    fill(intake)
    np.savez(times_path(work, work.index), **vars(intake.finish()))
    intake.offsets.save(offsets := work.folder / f"offsets-{work.index}.npy")
    intake.links.save(links := work.folder / f"links-{work.index}.npy")
    return {
        "spill": spill.close(),
        "offsets": str(offsets),
        "links": str(links),
        "rows": intake.row_count,
        "reports": intake.report_count,
        "skipped": intake.tally.model_dump(),
        "formats": list(intake.formats),
        "notes": list(intake.notes),
        "cautions": list(intake.cautions),
    }


def times_path(work: Work, index: int) -> Path:
    return work.folder / f"times-{index}.npz"


def _pieces(work: Work) -> list[Json]:
    return [piece for reading in work.results[0] for piece in reading.get("pieces", ())]
