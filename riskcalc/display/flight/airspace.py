"""The airspace that planned flights touch: one sentence, and the list behind it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from core.quantities.formatting import percent
from core.wording import capitalised
from riskcalc.display.records import doubtful_records
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.document.flight.airspace import AirspaceRecord, AirspaceStatus, FlightZone
from riskcalc.results import Result

_REMEDIES = {
    "prohibited": "Change the route, or get an exemption.",
    "restricted": "Check its conditions, and get permission.",
    "controlled": "Check whether you need a clearance.",
}
_NO_RECORD = AirspaceRecord(basis={})
_LIMITS = (
    "Airspace does not move the risk figures. Every zone is taken as active. Temporary "
    "restrictions and local rules for drones may be missing, so check before you fly."
)


@dataclass(frozen=True)
class AirspaceView:
    tone: AirspaceStatus
    headline: str
    table: Table | None  # its note repeats the notes
    notes: list[str]

    @property
    def is_notable(self) -> bool:
        return self.tone in _REMEDIES


def airspace_view(document: Document, result: Result) -> AirspaceView | None:
    """None with no planned flight."""
    records = {a.name: a.flight.airspace or _NO_RECORD for a in document.areas if a.flight}
    if not records:
        return None
    tone = min((each.status for each in records.values()), key=get_args(AirspaceStatus).index)
    notes = list(dict.fromkeys(_notes(list(records.values()))))
    rows = [
        (zone.name, zone.what, _heights(zone), _where(zone, name if len(records) > 1 else ""))
        for name, record in records.items()
        for zone in record.touched
    ]
    columns = ("Name", "What it is", "Heights", "Where")
    table = Table("Airspace touched", columns, list(rows), " ".join(notes), is_prose=True)
    headline = _headline(tone, list(records.values()))
    if any(each.simulated for record in records.values() for each in record.data):
        headline = f"{headline} The airspace data is simulated."
    if any(each.about == AirspaceRecord.about for each in doubtful_records(document, result)):
        headline = f"As the operator declares, and not verified: {headline}"
    elif any(record.is_from_upload for record in records.values()):
        headline = f"{headline} The airspace data includes the operator’s upload."
    return AirspaceView(tone, headline, table if rows else None, notes)


def _headline(tone: AirspaceStatus, records: list[AirspaceRecord]) -> str:
    touched = [zone for record in records for zone in record.touched]
    subject = "The flight" if len(records) == 1 else "A flight"
    sentences = []
    if zones := [zone for zone in touched if zone.group == tone]:
        first = max(zones, key=lambda zone: zone.is_certain)
        verb = "enters" if first.is_certain else "may enter"
        others = len({zone.name for zone in touched} - {first.name})
        others += sum(sum(record.unlisted.values()) for record in records)
        more = f", and touches {others:,} more" if others else ""
        sentences += [f"{subject} {verb} {_named(first)}{more}.", _REMEDIES[tone]]
        sentences += _also_controlled(tone, touched)
    elif tone == "clear":
        sentences.append("The data shows no controlled or restricted airspace on the way.")
        sentences += [record.proviso for record in records if record.proviso][:1]
    if unknown := [record.unknown_share for record in records if record.unknown_share]:
        sentences.append(_unknown(unknown, len(records)))
    if touched and not zones:
        sentences.append(f"{subject} touches {_named(touched[0])}.")
    return " ".join(sentences) or _unknown([1], 1)


def _also_controlled(tone: AirspaceStatus, touched: list[FlightZone]) -> list[str]:
    controlled = [zone.is_certain for zone in touched if zone.group == "controlled"]
    if tone == "controlled" or not controlled:
        return []
    return [f"It {'also enters' if any(controlled) else 'may also enter'} controlled airspace."]


def _named(zone: FlightZone) -> str:
    is_proper = zone.what.startswith(("Class", "Mode", "U-"))
    return f"“{zone.name}” ({zone.what if is_proper else zone.what.lower()})"


def _unknown(shares: list[float], flights: int) -> str:
    if len(shares) == flights and min(shares) == 1:
        return "The class of airspace is unknown here."
    part = f"{percent(shares[0])} of the flight" if flights == 1 else "part of the flights"
    return f"The class of airspace is unknown for {part}."


def _heights(zone: FlightZone) -> str:
    return zone.heights + (f". Active: {zone.times}" if zone.times else "")


def _where(zone: FlightZone, flight: str) -> str:
    spans = (
        f"{start:g}" if start == end else f"{start:g} to {end:g}"
        for start, end in zone.stretches_km
    )
    where = f"km {', '.join(spans)}" if zone.stretches_km else f"{percent(zone.share)} of the area"
    if zone.share == 1:
        where = "all the way" if zone.stretches_km else "all of the area"
    where = where if zone.is_certain else f"perhaps, {where}"
    return f"{flight}: {where}" if flight else capitalised(where)


def _notes(records: list[AirspaceRecord]) -> Iterator[str]:
    known = [record for record in records if record.data]
    if not known:
        yield "No airspace data covers it. Get the data for the flight, or import an airspace file."
        return
    touched = [zone for record in known for zone in record.touched]
    yield from (record.describe() for record in known)
    if any(zone.needs_ground_level for zone in touched):
        yield "A plain height is above sea level."
    if not all(zone.is_certain for zone in touched):
        yield "“Perhaps” rests on a limit, a ground level or a pressure that is not known."
    for record in known:
        yield from filter(None, (record.ground, record.proviso, *record.cautions))
    if unlisted := sum(sum(record.unlisted.values()) for record in known):
        yield f"{unlisted:,} more are touched, and not listed."
    yield _LIMITS
