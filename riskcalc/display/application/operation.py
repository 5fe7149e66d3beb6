"""Sections 1 to 3: the operator, the operation and each type of aircraft."""

from collections.abc import Iterator

from core.quantities.formatting import figure, in_full, rounded_up
from core.quantities.units import KNOT_M_S
from riskcalc.display.application.fields import YES_NO, Field, Section, ticked, up_to, written
from riskcalc.display.application.locations import BVLOS, VLOS, WHO_WATCHES, Location, marked
from riskcalc.document import Document
from riskcalc.document.aircraft import UasType
from riskcalc.document.sora.fields import EDITIONS
from riskcalc.document.sora.inputs import airframe, flight

_FIXED_WING, _VTOL = "Fixed wing", "VTOL-capable, multirotors included"
_TYPES = (_FIXED_WING, "Helicopter", "Gyroplane", _VTOL, "Lighter than air, or other")
_TYPE_OF_KIND = {"fixed_wing": _FIXED_WING, "vtol": _VTOL}
# What each answer about the cargo settles. "high_risk" may mean people, and so settles neither.
_IS_DANGEROUS: dict[str | None, bool] = {"none": False, "drops": False, "dangerous": True}
_DROPS: dict[str | None, bool] = {"none": False, "drops": True}
_CONSPICUITY = (
    "Direct remote ID",
    "Network remote ID",
    "SRD-860 in",
    "SRD-860 out",
    "ADS-B in",
    "ADS-B out",
    "Other",
)


def operator(document: Document) -> Section:
    return Section(
        "1. The operator",
        [
            ticked("", "Application", ("New", "Amends authorisation number:")),
            written("1.1", "Registration number"),
            written("1.2", "Name, as registered", document.operator),
            written("1.3", "Point of contact: name, telephone and email"),
        ],
    )


def operation(document: Document, locations: list[Location]) -> Section:
    dates = f"The assessment gives the dates as: {document.dates}" if document.dates else ""
    aloft = max(sum(entry.count for entry in each.area.fleet) for each in locations)
    together = f"The assessment has {figure(aloft)} aircraft aloft together." if aloft > 1 else ""
    return Section(
        "2. The operation",
        [
            written("2.1", "Expected start (DD/MM/YYYY)", remark=dates),
            written("2.2", "Expected end, or “Unlimited”"),
            written("2.3", "Risk assessment", f"SORA 2.5, {EDITIONS[document.sora_edition]}"),
            _type_of_operation(locations),
            _about_cargo("2.5", "Carries dangerous goods", _IS_DANGEROUS, locations),
            _about_cargo("2.6", "Drops material", _DROPS, locations),
            written("2.7", "Lowest ratio of remote pilots to aircraft (RP:UA)", remark=together),
            written("2.8", "Operations manual: reference and revision"),
            written("2.9", "Compliance matrix: reference and revision"),
        ],
    )


def aircraft(document: Document, locations: list[Location]) -> Iterator[Section]:
    """The form repeats this section for each type."""
    flown = [uas for uas in document.uas if any(each.flies(uas.name) for each in locations)]
    for uas in flown:
        where = [each for each in locations if each.flies(uas.name)]
        yield Section(
            "3. The aircraft" + (f": {uas.name}" if len(flown) > 1 else ""),
            [
                written("3.1", "Design organisation"),
                written("3.2", "Model", uas.name, "As the assessment names it."),
                _type_of_aircraft(uas),
                *_figures(document, uas, where),
                written("3.7", "Type of command and control link"),
                _adjacent_area(where),
                ticked("3.9", "Tethered", YES_NO),
                ticked("3.10", "Propulsion", ("Electric", "Combustion", "Hybrid:", "Other:")),
                written("3.11", "Serial number or registration mark"),
                written("3.12", "Type certificate or design verification report, if any"),
                written("3.13", "Certificate of airworthiness, if any"),
                written("3.14", "Noise certificate, if any"),
                ticked("3.15", "Electronic conspicuity", _CONSPICUITY),
                ticked("3.16", "Green flashing light", YES_NO),
            ],
            f"Source of its figures: {uas.source}" if uas.source else "",
        )


def _type_of_operation(locations: list[Location]) -> Field:
    label, choices = "Type of operation", (VLOS, BVLOS)
    kinds = {each.line_of_sight for each in locations}
    if None in kinds:
        also = " Elsewhere it is BVLOS." if kinds - {None, VLOS} else ""
        return ticked("2.4", label, choices, remark=f"{WHO_WATCHES} Observers make it BVLOS.{also}")
    chosen = {VLOS if kind == VLOS else BVLOS for kind in kinds}
    remark = "It differs by location: see step 5." if len(kinds) > 1 else ""
    return ticked("2.4", label, choices, chosen, remark)


def _about_cargo(
    number: str, label: str, settles: dict[str | None, bool], locations: list[Location]
) -> Field:
    answers = {settles.get(each.cargo) for each in locations}
    chosen = ["Yes"] if True in answers else ["No"] if answers == {False} else []
    return ticked(number, label, YES_NO, chosen)


def _type_of_aircraft(uas: UasType) -> Field:
    if uas.kind in _TYPE_OF_KIND:
        return ticked("3.3", "Type", _TYPES, [_TYPE_OF_KIND[uas.kind]])
    remark = "It is a rotorcraft: a helicopter with up to two rotors, and VTOL-capable with more."
    return ticked("3.3", "Type", _TYPES, remark=remark if uas.kind == "rotary" else "")


def _figures(document: Document, uas: UasType, where: list[Location]) -> Iterator[Field]:
    (size_m, top_m_s, mass_kg), assumed = airframe(uas), document.assumptions()
    its = "uas", document.uas.index(uas)
    # An assumed length matters only where it is what sets the size.
    sizes = [(*its, "length")] if size_m > uas.wingspan.si else []
    size = marked(f"{in_full(rounded_up(size_m, 4))} m", assumed, *sizes)
    yield written("3.4", "Largest characteristic dimension", size)
    yield written("3.5", "Take-off mass", f"{in_full(rounded_up(mass_kg, 5))} kg")

    speed_m_s = max(flight(uas, each.area, each.block).speed_m_s for each in where)
    speed = f"{up_to(speed_m_s, 1)} m/s ({up_to(speed_m_s / KNOT_M_S, 1)} kt)"
    top = marked(f"{up_to(top_m_s, 1)} m/s", assumed, (*its, "max_speed"))
    if any(not each.block.volume.speed for each in where):
        speed = marked(speed, assumed, (*its, "max_speed"))
    remark = f"The ground risk class and the adjacent area take the top speed, {top}."
    yield written("3.6", "Highest operational speed", speed, remark)


def _adjacent_area(where: list[Location]) -> Field:
    widest = max(where, key=lambda each: each.beyond_buffer_m)
    beyond, whole = widest.beyond_buffer_m, widest.outcome.adjacent_width_m
    return written(
        "3.8",
        "Size of the adjacent ground area",
        f"{up_to(beyond / 1000, 2)} km from the edge of the ground risk buffer",
        f"That is {up_to(whole / 1000, 2)} km from the operational volume, as step 8 counts it."
        if beyond
        else f"The buffer takes in all {up_to(whole / 1000, 2)} km from the operational volume.",
    )
