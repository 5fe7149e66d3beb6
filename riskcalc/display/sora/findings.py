"""SORA's operating limits, line of sight and airspace, in words."""

from typing import NamedTuple

from core.quantities.formatting import distance, percent
from riskcalc.display.records import doubtful_records
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import FlightZone
from riskcalc.document.provenance import is_as_applied
from riskcalc.document.sora.answers import peak_per_km2
from riskcalc.document.sora.data import SoraData, answers_for, is_at_airport
from riskcalc.document.sora.fields import Sora
from riskcalc.engine.sora import air, ground
from riskcalc.results import Result
from riskcalc.results.records import SORA_RECORDS
from riskcalc.results.sora.schema import SoraOutcome

OUT_OF_SCOPE = {
    "aircraft": "The aircraft is beyond SORA’s table, which ends at 40 m and 200 m/s.",
    "assemblies": "Aircraft of this size class over an assembly are outside SORA.",
    "certified": "A final ground risk class above 7 belongs to the certified category.",
}
_UNKNOWN = "Unknown"


class Piece(NamedTuple):
    name: str
    what: str
    arc: str  # suggested

    @property
    def in_words(self) -> str:
        if self.arc == _UNKNOWN:
            return f"No data for {self.name.lower()}"
        return f"{self.name}: {self.what[0].lower()}{self.what[1:]}, {self.arc}"


def doubtful_areas(document: Document, result: Result) -> set[int]:
    """By index: those whose data for SORA looks measured, though the site could not verify it."""
    paths = (check.path.split(".", 2) for check in doubtful_records(document, result))
    return {int(index) for _, index, field in paths if field in SORA_RECORDS}


def is_peak_from_record(block: Sora) -> bool:
    record = block.footprint_record
    return bool(record and is_as_applied(peak_per_km2(block), record.peak_per_km2))


def operating_limits(found: SoraOutcome) -> list[str]:
    """What the classes hold for: the footprint's band, and the limits of step 8."""
    limits = []
    if found.row == ground.CONTROLLED:
        limits.append("Nobody but your own people in the footprint.")
    elif found.row != ground.ASSEMBLIES and not found.by_250_g_rule:
        limit = ground.DENSITY_LIMITS_PER_KM2[found.row - 1]
        limits.append(f"Under {limit:,} people per km² anywhere in the footprint.")
    if not found.limits:
        return limits
    if per_km2 := found.limits.adjacent_per_km2:
        reach = distance(found.adjacent_width_m)
        limits.append(f"Under {per_km2:,.0f} per km² on average within {reach}.")
    if people := found.limits.assembly_people:
        limits.append(f"No outdoor assembly of {people:,} or more within 1 km.")
    return limits if per_km2 or people else [*limits, "No limit on the people around it."]


def about_sight(block: Sora, found: SoraOutcome) -> tuple[str, str] | None:
    """A verdict, and why. None unless line of sight is claimed or the crew is placed."""
    if not (sight := found.sight) or not (block.vlos or sight.is_placed):
        return None
    whence = "the nearest of the crew" if sight.is_placed else "the best place for a pilot"
    why = (
        f"The contingency volume reaches {distance(sight.farthest_m)} from {whence}, and the "
        f"aircraft can be seen for {distance(sight.range_m)}."
    )
    if sight.is_enough:
        return "Within range", f"{why} Hills, buildings and haze are not checked."
    unseen = f"{percent(sight.unseen_share)} out of sight" if sight.unseen_share else "Out of sight"
    return unseen, why


def airfields_near(area: Area) -> str:
    """For a reader to hold against the operator's answer about airports."""
    return area.flight.sora_data.airfield if area.flight and area.flight.sora_data else ""


def airspace_pieces(data: SoraData, top_m: float, is_urban: bool | None) -> list[Piece]:
    """Those of the operational volume that bear on the ARC, the highest first."""
    zones = [zone for zone in data.airspace.touched if any(answers_for(zone).values())]
    pieces = [
        Piece(zone.name, _what(zone), _arc(top_m, zone, data, bool(is_urban))) for zone in zones
    ]
    pieces.sort(key=lambda piece: piece.arc, reverse=True)
    if data.airspace.uncontrolled_share:
        towns = (False, True) if is_urban is None else (is_urban,)
        arcs = dict.fromkeys(_class_of(air.Airspace(0, top_m, urban=urban)) for urban in towns)
        name = "The rest" if pieces else "All of it" if data.is_airspace_known else "Part of it"
        pieces.append(Piece(name, "Uncontrolled", " or ".join(arcs)))
    if not data.is_airspace_known:
        pieces.append(Piece("Part of it" if pieces else "All of it", "No airspace data", _UNKNOWN))
    return pieces


def _what(zone: FlightZone) -> str:
    at_airport = ", at an airport" if is_at_airport(zone) else ""
    return f"{zone.what}{at_airport}{'' if zone.is_certain else ', possibly'}"


def _arc(top_m: float, zone: FlightZone, data: SoraData, is_urban: bool) -> str:
    answers = answers_for(zone)
    is_higher = data.is_airport_in_b_to_d and zone.airspace_class != "E"
    answers["controlled"] |= is_higher and is_at_airport(zone)
    return _class_of(air.Airspace(0, top_m, class_e=not is_higher, urban=is_urban, **answers))


def _class_of(airspace: air.Airspace) -> str:
    return f"ARC-{air.CATEGORIES[air.category(airspace)].arc}"
