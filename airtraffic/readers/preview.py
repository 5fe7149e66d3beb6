"""A first look at an upload, to ask about its columns before importing it."""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from airtraffic.readers.files import Table, looks_like_traffic, open_member
from airtraffic.readers.layouts import UnknownLayoutError, find_layout
from core.errors import InputError
from core.files.archives import InputFile, Member, Unpacker
from core.files.tables import Batch

MEMBERS_EXAMINED = 20
_MAX_UNPACKED_BYTES = 200_000_000  # this runs in a request; the import itself may go further


@dataclass(frozen=True)
class Preview:
    name: str
    batch: Batch


def unfamiliar_table(inputs: list[InputFile], scratch: Path) -> Preview | None:
    """The first table that is in no known format. Any fault is left for the import to report."""
    unpacker = Unpacker(_MAX_UNPACKED_BYTES, scratch=scratch)
    members = (member for file in inputs for member in unpacker.members(file))
    try:
        return next(filter(None, (_preview(m, scratch) for m in islice(members, MEMBERS_EXAMINED))), None)
    except InputError:
        return None


def _preview(member: Member, scratch: Path) -> Preview | None:
    try:
        content = open_member(member, scratch)
        batch = next(content.batches, None) if isinstance(content, Table) else None
    except InputError:
        return None
    if batch is None or not (member.is_named or looks_like_traffic(batch.cells.column_names)):
        return None
    try:
        is_known = find_layout(batch.cells, {}, None).is_known_format
    except UnknownLayoutError:
        is_known = False
    return None if is_known else Preview(member.name, batch)
