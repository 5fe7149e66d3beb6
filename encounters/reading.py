"""Read reports from the FAA's workbooks, or from any table with a narrative or with facts."""

import hashlib
import json
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from core.errors import InputError
from core.files.archives import InputFile, Member, NotDataError, Unpacker
from core.files.cells import texts
from core.files.columns import Cell, Column, Headings, find_columns, naming_the_cell, read_rows
from core.files.tables import Batch, read_table
from core.files.tally import Tally
from core.files.times import TimeReader
from core.wording import tidy_text
from encounters.columns import FIELDS, TOTAL, short_text, unused_columns
from encounters.facts import Facts
from encounters.narrative import Clue, read_narrative
from encounters.states import state_name

MAX_REPORTS, MAX_NARRATIVE_CHARS = 100_000, 20_000
FIRST_DAY, LAST_DAY = date(1990, 1, 1), date(2099, 12, 31)


def _narrative(cell: Cell) -> str:
    if len(cell.text) > MAX_NARRATIVE_CHARS:
        raise InputError(f"Use at most {MAX_NARRATIVE_CHARS:,} characters.")
    return tidy_text(cell.text.replace("_x000D_", " "))  # Excel's spelling of a line's end


_DATES = (
    "date",
    "date of sighting",
    "day of sighting",
    "event date",
    "event date time",
    "eventdatetime",
    "event datetime",
    "sighting date",
    "date time",
    "day",
)
_COLUMNS = {
    "narrative": Column(
        "Narrative",
        (
            "summary",
            "narrative",
            "event description",
            "eventreportnarrative",
            "description",
            "report narrative",
            "redacted",
        ),
        _narrative,
    ),
    "date": Column("Date", _DATES),
    "state": Column("State", ("state", "location state"), short_text),
    "city": Column("City", ("city", "location city", "town"), short_text),
    **FIELDS,
}


@dataclass
class Entry:
    """One report, as it came."""

    date: date | None
    state: str
    city: str
    narrative: str
    given: Facts  # in columns of their own
    source: str
    key: str = ""  # the same for this report in any file
    is_repeat: bool = False  # of an earlier row of its file
    clues: list[Clue] = field(init=False)
    identity: str = field(init=False)

    def __post_init__(self) -> None:
        self.clues = read_narrative(self.narrative)
        # Stored keys rest on the state as it was written.
        self.identity, self.state = self._identity(), state_name(self.state)

    @property
    def facts(self) -> Facts:
        return {clue.field: clue.value for clue in self.clues} | self.given

    def _identity(self) -> str:
        """Files that overlap may differ in spacing, case and punctuation."""
        words = re.sub(r"[\W_]+", "", self.narrative.casefold())
        about = [words] if words else [self.state.casefold(), self.city.casefold(), self.given]
        return hashlib.sha256(
            json.dumps([str(self.date), *about], sort_keys=True).encode()
        ).hexdigest()[:32]


@dataclass
class Reading:
    entries: dict[str, Entry] = field(default_factory=dict)
    skipped: Tally = field(default_factory=Tally)
    warnings: list[str] = field(default_factory=list)


def read_reports(
    inputs: Sequence[InputFile], unpacker: Unpacker, date_order: str | None = None
) -> Reading:
    reading = Reading()
    for file in inputs:
        for member in unpacker.members(file):
            try:
                _add_file(reading, member, TimeReader(date_order=date_order), unpacker)
            except InputError as error:
                if member.is_named or not isinstance(error, NotDataError):
                    raise InputError(f"{member.name}: {error}") from None
                reading.skipped.add("files of other kinds", 1, member.name)
    if not reading.entries:
        raise InputError("There are no reports to read.")
    if undated := [entry.source for entry in reading.entries.values() if not entry.date]:
        reading.warnings.append(
            f"{len(undated):,} reports have no date that can be read (first: {undated[0]}). They "
            "are kept, but are in no trend."
        )
    if repeats := [entry.source for entry in reading.entries.values() if entry.is_repeat]:
        reading.warnings.append(
            f"{len(repeats):,} reports repeat an earlier row of their own file (first: "
            f"{repeats[0]}). They are kept, as they may be separate events."
        )
    return reading


def _add_file(reading: Reading, member: Member, dates: TimeReader, unpacker: Unpacker) -> None:
    seen, has_reports = Counter[str](), False
    for batch in read_table(member, unpacker.scratch):
        names = batch.cells.column_names
        found = find_columns(names, _COLUMNS)
        if not found.keys() - {"date", "state", "city"}:
            reading.skipped.add(
                "rows of sheets with no narrative and no facts", len(batch.row_numbers), member.name
            )
            continue
        has_reports, used = True, {name for name, _ in found.values()}
        notes = [*unused_columns(member.name, names, used), *batch.notes]
        reading.warnings += [note for note in notes if note not in reading.warnings]
        firsts = texts(batch.cells.column(0)).to_pylist()
        for first, entry in zip(firsts, _entries(batch, found, dates, member.name), strict=True):
            if TOTAL.fullmatch(first):
                reading.skipped.add("rows of totals", 1, entry.source)
                continue
            if not (entry.narrative or entry.given):
                reading.skipped.add("rows with no narrative and no facts", 1, entry.source)
                continue
            seen[identity := entry.identity] += 1
            entry.key, entry.is_repeat = f"{identity}-{seen[identity]}", seen[identity] > 1
            if reading.entries.setdefault(entry.key, entry) is not entry:
                reading.skipped.add("reports that an earlier file has too", 1, entry.source)
            if len(reading.entries) > MAX_REPORTS:
                raise InputError(f"There are more than {MAX_REPORTS:,} reports.")
    if not has_reports:
        raise NotDataError(
            "It has no rows under a column headed “Summary” or “Narrative”, or of facts such as "
            "“Separation”."
        )


def _entries(batch: Batch, found: Headings, dates: TimeReader, name: str) -> Iterator[Entry]:
    days: list[Any] = [math.nan] * len(batch.row_numbers)
    if "date" in found and days:
        heading, _ = found["date"]
        with naming_the_cell(batch, heading):
            days = dates.read_days(batch.cells[heading]).tolist()
    epoch = date(1970, 1, 1)
    for day, (number, row) in zip(days, read_rows(batch, _COLUMNS, found), strict=True):
        is_dated = (FIRST_DAY - epoch).days <= day <= (LAST_DAY - epoch).days
        yield Entry(
            date=epoch + timedelta(day) if is_dated else None,
            state=row.get("state", "").title(),
            city=row.get("city", "").title(),
            narrative=row.get("narrative", ""),
            given={key: value for key, value in row.items() if key in FIELDS},
            source=f"{name}, row {number:,}",
        )
