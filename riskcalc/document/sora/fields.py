"""The fields of an area's SORA. The aircraft, the heights and the outline come from the rest."""

from dataclasses import replace
from typing import Annotated

from core.quantities.units import ANGLE, LENGTH, SPEED, Quantity
from riskcalc.document.aircraft import SPEED_UNITS
from riskcalc.document.ground_fields import ground_density
from riskcalc.document.ground_records import FootprintRecord
from riskcalc.document.provenance import Record
from riskcalc.document.sora.crew import Crew
from riskcalc.document.specs import Choice, Group, Measure, Number, Section, Text, YesNo
from riskcalc.engine.sora.ground import CREDITS

EDITIONS = {"easa": "EASA (ED Decision 2025/018/R)", "jarus": "JARUS (May 2024)"}
MITIGATIONS = {
    "m1a": "M1(A) sheltering",
    "m1b": "M1(B) operational restrictions",
    "m1c": "M1(C) ground observation",
    "m2": "M2 reduced impact",
}
BUFFERS = {
    "one_to_one": "1:1 rule",
    "ballistic": "Ballistic fall",
    "glide": "Glide",
    "parachute": "Parachute",
}
# A planned flight may leave these blank. It has no SAIL while its data cannot fill them in.
NEEDED = (
    "max_population_density",
    "buffer_method",
    "airspace.airport_environment",
    "airspace.controlled",
    "airspace.transponder_zone",
    "airspace.urban",
    "airspace.atypical",
    "vlos",
)


def _question(label: str, help: str) -> YesNo:
    return YesNo(label, help, optional=True)


def _mitigation(name: str, help: str) -> Choice:
    levels = ((level, f"{level.title()}: −{credit}") for level, credit in CREDITS[name].items())
    return Choice(
        MITIGATIONS[name], help, choices=(("none", "Not claimed"), *levels), initial="none"
    )


def _justification(of: str) -> Text:
    help = "Why the claim holds, and where the evidence is. A reviewer sees this beside it."
    return Text(f"Justification of {of}", help, max_length=2000, required=False, multiline=True)


def _error(label: str, help: str, usual: str) -> Measure:
    return Measure(
        label,
        f"{help} Annex A takes {usual} m.",
        dimension=LENGTH,
        offered=("m", "ft"),
        possible=("0 m", "1000 m"),
        initial=usual,
        exact=True,
    )


def _tilt(label: str, help: str, most: str) -> Measure:
    return Measure(
        label,
        f"{help} Annex A allows {most}° at most.",
        dimension=ANGLE,
        offered=("deg",),
        possible=("1 deg", f"{most} deg"),
        initial=most,
        exact=True,
    )


def _speed(label: str, help: str, least: str) -> Measure:
    return Measure(
        label,
        help,
        dimension=SPEED,
        offered=("m/s", *(u for u in SPEED_UNITS if u != "m/s")),
        possible=(least, "1000 m/s"),
        optional=True,
        exact=True,
    )


class Airspace(Section):
    airport_environment: Annotated[
        bool | None,
        _question(
            "At an airport or heliport?",
            "Whether any of the operational volume lies in its environment, as your authority "
            "defines that.",
        ),
    ] = None
    controlled: Annotated[
        bool | None, _question("Controlled airspace?", "Whether any of it is in class A to E.")
    ] = None
    transponder_zone: Annotated[
        bool | None,
        _question(
            "Transponder zone?",
            "Whether any of it is in a transponder mandatory zone, or under a Mode C veil.",
        ),
    ] = None
    urban: Annotated[
        bool | None, _question("Over a town?", "Whether any of it is over an urban area.")
    ] = None
    atypical: Annotated[
        bool | None,
        _question(
            "Atypical or segregated?",
            "Whether all of it is reserved for you, or is airspace that your authority accepts "
            "crewed aircraft do not use.",
        ),
    ] = None
    class_e: Annotated[
        bool,
        YesNo(
            "Only class E?",
            "It matters only at an airport in controlled airspace, where class E ranks below B, C "
            "and D.",
            initial="no",
        ),
    ] = False
    wholly_at_airport: Annotated[
        bool | None,
        _question(
            "All of it at the airport?",
            "Whether all of the operational volume lies in the airport's environment. Unless it "
            "does, the higher class of its parts holds.",
        ),
    ] = None


class Mitigations(Section):
    m1a: Annotated[
        str,
        _mitigation(
            "m1a",
            "About nine in ten people are indoors, and the aircraft is under 25 kg or shown not to "
            "break in. Medium also needs limits on when you fly, and rules out M1(B).",
        ),
    ] = "none"
    m1a_justification: Annotated[str, _justification("M1(A)")] = ""
    m1b: Annotated[
        str,
        _mitigation(
            "m1b",
            "When and where you fly cuts the people at risk by about 90% (medium) or 99% (high). A "
            "better map does not count.",
        ),
    ] = "none"
    m1b_justification: Annotated[str, _justification("M1(B)")] = ""
    m1c: Annotated[
        str,
        _mitigation(
            "m1c",
            "The crew sees most of the ground that is flown over, and steers away from people.",
        ),
    ] = "none"
    m1c_justification: Annotated[str, _justification("M1(C)")] = ""
    m2: Annotated[
        str,
        _mitigation(
            "m2",
            "A parachute or the like cuts the harm of a crash by about 90% (medium) or 99% (high). "
            "If it changes the descent, so must the buffer.",
        ),
    ] = "none"
    m2_justification: Annotated[str, _justification("M2")] = ""


class Volume(Section):
    speed: Annotated[
        Quantity | None,
        _speed(
            "Highest speed flown",
            "For the volumes alone. Left blank, it is the top speed. For a wing it must be 1.25 "
            "times the stall speed or more, and is never taken as less than the mean speed.",
            "3 m/s",
        ),
    ] = None
    reaction_time: Annotated[
        float,
        Number(
            "Reaction time",
            "From leaving the flight geography to the start of the manoeuvre. Annex A takes 1 s.",
            high=600,
            suffix="s",
            initial="1",
            exact=True,
        ),
    ] = 1.0
    gnss_error: Annotated[
        Quantity, _error("GNSS error", "Of the position that the aircraft reports.", "3")
    ] = LENGTH.parse("3 m")
    holding_error: Annotated[
        Quantity, _error("Position holding error", "How far it drifts from where it is sent.", "3")
    ] = LENGTH.parse("3 m")
    map_error: Annotated[
        Quantity, _error("Map error", "Of the map that the area was drawn on.", "1")
    ] = LENGTH.parse("1 m")
    altimetry: Annotated[
        str,
        Choice(
            "Height measured by",
            "Annex A allows 1 m of error for a barometer and 4 m for GNSS.",
            choices=(("barometric", "Barometer"), ("gnss", "GNSS")),
            initial="barometric",
        ),
    ] = "barometric"
    pitch: Annotated[Quantity, _tilt("Pitch when braking", "For a rotorcraft.", "45")] = (
        ANGLE.parse("45 deg")
    )
    roll: Annotated[Quantity, _tilt("Roll when turning back", "For a fixed wing.", "30")] = (
        ANGLE.parse("30 deg")
    )
    stops_by_parachute: Annotated[
        bool,
        YesNo(
            "Stops by parachute?",
            "Whether the parachute opens when it leaves the flight geography, in place of braking "
            "or turning.",
            initial="no",
        ),
    ] = False
    opening_time: Annotated[
        float | None,
        Number(
            "Parachute opening time",
            "Only with a parachute: until it is fully open.",
            low=0.1,
            high=60,
            suffix="s",
            optional=True,
            exact=True,
        ),
    ] = None
    descent_speed: Annotated[
        Quantity | None,
        _speed(
            "Parachute descent speed",
            "Only with a parachute: the slowest that it sinks.",
            "0.5 m/s",
        ),
    ] = None
    wind_speed: Annotated[
        Quantity | None,
        _speed(
            "Highest wind",
            "Only with a parachute: the most that you fly in. Annex A takes at least 3 m/s.",
            "3 m/s",
        ),
    ] = None


class Sora(Section):
    max_population_density: Annotated[
        Quantity | None,
        replace(
            ground_density(
                "Highest population density",
                "Everyone, indoors and out, at the densest place in the flight geography, the "
                "contingency volume and the ground risk buffer.",
            ),
            exact=True,
            optional=True,
        ),
    ] = None
    ground: Annotated[
        str,
        Choice(
            "Kind of ground",
            "In a controlled ground area there is nobody but your own people. An assembly is a "
            "crowd too dense to move away.",
            choices=(
                ("by_density", "As the density says"),
                ("controlled", "Controlled ground area"),
                ("assembly", "An assembly of people"),
            ),
            initial="by_density",
        ),
    ] = "by_density"
    buffer_method: Annotated[
        str | None,
        Choice(
            "Ground risk buffer",
            "How the aircraft comes down when the flight is ended. A ballistic fall is for "
            "rotorcraft alone, and a glide for wings. A wing may take the 1:1 rule only if it is "
            "kept from gliding.",
            choices=tuple(BUFFERS.items()),
            optional=True,
        ),
    ] = None
    column_by: Annotated[
        str,
        Choice(
            "Size class by",
            "The critical area of Annex F is the ground on which a crash is lethal. For a large "
            "but slow aircraft it can give a lower column.",
            choices=(("size", "Size and top speed"), ("critical_area", "Critical area")),
            initial="size",
        ),
    ] = "size"
    footprint_record: Annotated[
        FootprintRecord | None,
        Record(
            "Footprint from the data",
            "The population data that SORA's two densities were counted in, and how far out.",
            model=FootprintRecord,
        ),
    ] = None
    airspace: Annotated[Airspace, Group("Airspace", section=Airspace)]
    vlos: Annotated[
        bool | None,
        _question(
            "In line of sight?",
            "Whether the pilot or airspace observers can see the aircraft and the sky around it "
            "throughout. It earns no credit if the contingency volume reaches beyond their sight. "
            "Left blank, a planned flight goes by “Can the pilot always see it?”.",
        ),
    ] = None
    crew: Annotated[
        Crew | None,
        Record(
            "Pilot and observers",
            "Where they stand, as placed on the map of a planned flight.",
            model=Crew,
        ),
    ] = None
    local_density_rating: Annotated[
        str | None,
        Choice(
            "Local traffic rating",
            "Optional. The rating of Annex C, from 1 (the quietest) to 5, that you can show your "
            "authority. No formula gives it from measured traffic.",
            choices=tuple((r, r) for r in "12345"),
            optional=True,
        ),
    ] = None
    air_justification: Annotated[str, _justification("the air risk")] = ""
    mitigations: Annotated[Mitigations, Group("Mitigations", section=Mitigations)] = Mitigations()
    adjacent_density: Annotated[
        Quantity | None,
        replace(
            ground_density(
                "Mean density around it",
                "The average in the adjacent area, from the buffer's edge out to 5 km or more. "
                "Without it, containment is left open.",
            ),
            exact=True,
            optional=True,
        ),
    ] = None
    assemblies: Annotated[
        str | None,
        Choice(
            "Crowds within 1 km",
            "The largest outdoor assembly within 1 km of the operational volume while you fly.",
            choices=(
                ("under_40k", "None, or under 40,000"),
                ("up_to_400k", "40,000 to 400,000"),
                ("more", "More"),
            ),
            optional=True,
        ),
    ] = None
    adjacent_sheltered: Annotated[
        bool,
        YesNo(
            "People there sheltered?",
            "Whether most people in the adjacent area are indoors. It matters only for aircraft of "
            "1 to 3 m.",
            initial="no",
        ),
    ] = False
    volume: Annotated[Volume, Group("Volumes", section=Volume)] = Volume()
    confirmed: Annotated[
        str,
        Text(
            "Confirmed for",
            "A code for the volumes and data of a planned flight that the operator confirmed. It "
            "lapses when they change.",
            max_length=20,
            required=False,
        ),
    ] = ""
