"""Warnings about an area's SORA."""

import math
from collections.abc import Iterator

from core.quantities.formatting import distance, figure
from geodata.population.answer import COARSE
from riskcalc.document.aircraft import UasType
from riskcalc.document.area import Area
from riskcalc.document.flight.airspace import AirspaceRecord
from riskcalc.document.flight.fields import Flight
from riskcalc.document.ground_records import FootprintRecord
from riskcalc.document.provenance import is_as_applied
from riskcalc.document.schema import Document
from riskcalc.document.sora.answers import is_confirmed, open_questions, peak_per_km2, settled
from riskcalc.document.sora.data import SoraData
from riskcalc.document.sora.fields import MITIGATIONS, Airspace, Sora
from riskcalc.document.sora.inputs import airframe, flight, slowest_m_s
from riskcalc.document.specs import specs_of
from riskcalc.document.which_rules import RuleAnswers
from riskcalc.engine.sora import ground, volumes
from riskcalc.results.findings import Finding
from riskcalc.results.flight.schema import FlightOutcome
from riskcalc.results.ground_warnings import fewest_people_per_m2
from riskcalc.results.schema import AreaOutcome
from riskcalc.results.sora.schema import SoraOutcome
from riskcalc.results.sora.sight import shortest_sight_m

HEAVIEST_SHELTERED_KG = 25
TOWN_PER_KM2 = 1000  # over a square kilometre: this project's own choice


def about_sora(document: Document, area: Area, outcome: AreaOutcome) -> Iterator[Finding]:
    if not area.sora:
        return
    block, found = settled(document, area), outcome.sora
    if not found:
        message = "SORA has no SAIL yet, as some of its questions are not answered."
        yield Finding("sora_unfinished", f"sora.{open_questions(block)[0]}", message)
        return
    types = [document.uas_named(entry.uas) for entry in area.fleet]
    data = area.flight.sora_data if area.flight else None
    for finding in (
        *_about_people(area, block, found),
        *_about_claims(block, found, types),
        *_about_volumes(area, block, found, types),
        *_about_sight(area, block, found, types),
        *(_against_the_rules(block, area.flight.rules) if area.flight else ()),
        *(_against_the_flight(area.flight, block, outcome.flight) if area.flight else ()),
        *(_about_data(area, block, data) if data else ()),
    ):
        yield finding._replace(field=f"sora.{finding.field}")


def _about_people(area: Area, block: Sora, outcome: SoraOutcome) -> Iterator[Finding]:
    field, per_m2 = "max_population_density", peak_per_km2(block) / 1e6
    if block.ground == "controlled" and (per_m2 or fewest_people_per_m2(area)):
        message = (
            "SORA takes this as a controlled ground area, but the other inputs have people in it."
        )
        yield Finding("not_controlled", "ground", message, understates=True)
    if block.ground == "by_density" and per_m2 < fewest_people_per_m2(area) * 0.999:
        message = "SORA's highest population density is lower than the area's own average."
        yield Finding("low_peak", field, message, understates=True)
    if block.adjacent_density and not block.adjacent_density.si:
        message = "SORA's adjacent area is taken to have nobody in it."
        yield Finding("left_out", "adjacent_density", message, understates=True)
    if record := block.footprint_record:
        yield from _about_record(area, block, record, outcome)


def _about_record(
    area: Area, block: Sora, record: FootprintRecord, outcome: SoraOutcome
) -> Iterator[Finding]:
    field = "footprint_record"
    # Where step 8 sets no limit on it, no density around it could change the outcome.
    adjacent = None if outcome.limits and not outcome.limits.adjacent_per_km2 else record.adjacent
    around = adjacent.warnings if adjacent else []
    if any(each.startswith(COARSE) for each in record.footprint.warnings):  # so say it once
        around = [each for each in around if not each.startswith(COARSE)]
    for where, warnings in (("footprint", record.footprint.warnings), ("adjacent area", around)):
        for warning in warnings:
            yield Finding(
                "population_data", field, f"In SORA's {where}: {warning}", understates=True
            )
    reach_m = outcome.contingency_width_m + outcome.buffer_m
    if not (
        area.place
        and is_as_applied(area.place.area_m2 / 1e6, record.geography_km2)
        and reach_m <= record.reach_m * 1.001
        and is_as_applied(
            outcome.adjacent_width_m + outcome.contingency_width_m, record.adjacent_reach_m
        )
        and outcome.cell_m >= record.cell_m
    ):
        message = "SORA's footprint has changed since its people were counted. Count them again."
        yield Finding("other_region", field, message, understates=True)
    mean = record.adjacent and record.adjacent.planning_density_per_km2
    for name, applied in (
        ("max_population_density", record.peak_per_km2),
        ("adjacent_density", mean),
    ):
        if applied and (typed := getattr(block, name)) and typed.si * 1e6 < applied * 0.999:
            message = (
                f"A density for SORA was lowered by hand, from the {figure(applied)} per km² that "
                "was counted."
            )
            yield Finding("edited_by_hand", name, message, understates=True)


def _about_claims(block: Sora, outcome: SoraOutcome, types: list[UasType]) -> Iterator[Finding]:
    for name in outcome.credits:
        if not getattr(block.mitigations, f"{name}_justification"):
            message = f"{MITIGATIONS[name]} is claimed with no justification."
            yield Finding("unjustified", f"mitigations.{name}_justification", message)
    is_lowered = block.local_density_rating and outcome.residual_arc != outcome.initial_arc
    if (block.airspace.atypical or is_lowered) and not block.air_justification:
        yield Finding(
            "unjustified",
            "air_justification",
            "A lower air risk class is claimed with no justification.",
        )
    if "m1a" in outcome.credits and outcome.row == ground.ASSEMBLIES:
        yield Finding(
            "no_shelter",
            "mitigations.m1a",
            "Sheltering does not count over an assembly, and gave no credit.",
        )
    elif "m1a" in outcome.credits and any(
        airframe(uas)[2] >= HEAVIEST_SHELTERED_KG for uas in types
    ):
        message = (
            "From 25 kg, sheltering needs evidence that the aircraft cannot break into a building."
        )
        yield Finding("no_shelter", "mitigations.m1a", message)
    if "m2" in outcome.credits and block.buffer_method != "parachute":
        message = "If M2 is a parachute, the ground risk buffer must be worked out for its drift."
        yield Finding("drift", "buffer_method", message)


def _about_volumes(
    area: Area, block: Sora, outcome: SoraOutcome, types: list[UasType]
) -> Iterator[Finding]:
    if speed := block.volume.speed:
        if speed.si < (slowest := max(slowest_m_s(uas, area) for uas in types)) * 0.999:
            message = (
                f"The aircraft flies at {figure(slowest)} m/s, so SORA's volumes are worked out "
                "for that."
            )
            yield Finding("slow_volume", "volume.speed", message)
        elif any(speed.si < uas.mean_speed.si * 0.999 for uas in types):
            message = "SORA's volumes are worked out for less than the aircraft's mean speed."
            yield Finding("slow_volume", "volume.speed", message, understates=True)
    wings = [flight(uas, area, block) for uas in types if uas.kind != "rotary"]
    glide_m = max((volumes.buffer_m(wing, "glide") for wing in wings), default=0)
    if block.buffer_method == "one_to_one" and glide_m > outcome.buffer_m * 1.001:
        message = (
            f"The wing can glide {distance(glide_m)}. The 1:1 buffer of "
            f"{distance(outcome.buffer_m)} holds only if ending the flight prevents gliding."
        )
        yield Finding("glides_further", "buffer_method", message, understates=True)
    if block.buffer_method == "glide" and len(wings) < len(types):
        message = "A glide is for wings, so a rotorcraft gets at least the ballistic buffer."
        yield Finding("no_glide", "buffer_method", message)


def _about_sight(
    area: Area, block: Sora, outcome: SoraOutcome, types: list[UasType]
) -> Iterator[Finding]:
    if not block.vlos:
        return
    can_see = f"The aircraft can be seen for {distance(shortest_sight_m(types))}"
    if not (sight := outcome.sight):
        radius_m = math.sqrt(area.size.si / math.pi) + outcome.contingency_width_m
        if radius_m > shortest_sight_m(types):
            message = f"{can_see}, so one pilot cannot watch all of this area. It needs observers."
            yield Finding("out_of_sight", "vlos", message, understates=True)
    elif not sight.is_enough:
        whence = "the nearest of the crew" if sight.is_placed else "the best place for a pilot"
        message = (
            f"{can_see}, but the contingency volume reaches {distance(sight.farthest_m)} from "
            f"{whence}. Line of sight earns no credit until observers cover all of it."
        )
        yield Finding("out_of_sight", "vlos", message)
    elif area.flight and not (block.crew and block.crew.pilot):
        message = "Place the pilot on the map: for line of sight, the authority needs the position."
        yield Finding("no_pilot", "vlos", message)


def _against_the_rules(block: Sora, rules: RuleAnswers) -> Iterator[Finding]:
    """The same things are asked under “Which rules apply?”, and may have riskier answers there."""
    for field, differs, what in (
        ("vlos", block.vlos and rules.is_watched is False, "nobody watches it"),
        ("ground", block.ground != "assembly" and rules.people == "crowd", "it flies over a crowd"),
        (
            "ground",
            block.ground == "controlled" and rules.site in ("notified", "open"),
            "the ground is not closed off",
        ),
    ):
        if differs:
            label = specs_of(Sora)[field].label
            message = f"Under “Which rules apply?”, {what}. SORA's “{label}” says otherwise."
            yield Finding("contradicted", field, message, understates=True)


def _against_the_flight(
    planned: Flight, block: Sora, outcome: FlightOutcome | None
) -> Iterator[Finding]:
    """What was typed for SORA, against the people that the flight's own risk comes from."""
    is_counted = planned.sora_data and planned.sora_data.peak_per_km2 is not None
    # Their mean includes visitors, and a fly-away's ground far outside the footprint.
    mean = outcome.people_per_km2 if outcome else 0
    if not is_counted and block.ground == "by_density" and peak_per_km2(block) < mean / 2:
        message = (
            f"SORA's highest density is typed as {figure(peak_per_km2(block))} per km², but the "
            f"flight's own risk rests on an average of about {figure(mean, 2)}."
        )
        yield Finding("low_peak", "max_population_density", message, understates=True)
    around = planned.measured[0].surroundings
    near = around.peaks.get("within_150_m") if around else None
    if near and near.smoothed_per_km2 >= TOWN_PER_KM2 and not block.airspace.urban:
        message = (
            f"“{specs_of(Airspace)['urban'].label}” is answered with no, but the data has "
            f"{figure(near.smoothed_per_km2, 2)} people per km² beside the flight."
        )
        yield Finding("contradicted", "airspace.urban", message, understates=True)


def _about_airspace(record: AirspaceRecord) -> Iterator[Finding]:
    is_simulated = any(each.simulated for each in record.data)
    simulated = "Its airspace is simulated." if is_simulated else ""
    for caution in filter(None, (record.proviso, *record.cautions, simulated)):
        message = f"SORA's operational volume: {caution}"
        yield Finding("airspace_data", "airspace.controlled", message, understates=True)
    if closed := [zone for zone in record.touched if zone.group in ("prohibited", "restricted")]:
        more = f", and {len(closed) - 1} more" if len(closed) > 1 else ""
        message = (
            f"SORA's operational volume reaches “{closed[0].name}” ({closed[0].what.lower()})"
            f"{more}. A SAIL is no permission to enter it."
        )
        yield Finding("closed_airspace", "airspace.controlled", message)


def _about_data(area: Area, block: Sora, data: SoraData) -> Iterator[Finding]:
    for name, is_found in data.airspace_answers.items():
        if is_found and not getattr(block.airspace, name):
            label = specs_of(Airspace)[name].label
            message = f"“{label}” is answered with no, but the airspace data says yes."
            yield Finding("edited_by_hand", f"airspace.{name}", message, understates=True)
    if block.airspace.class_e and data.is_airport_in_b_to_d:
        message = "“Only class E?” is answered with yes, but the data has a higher class there."
        yield Finding("edited_by_hand", "airspace.class_e", message, understates=True)
    yield from _about_airspace(data.airspace)
    if not is_confirmed(area):
        message = (
            "SORA's volumes or their data have changed. Check the answers, and confirm them again."
            if block.confirmed
            else "The operator has not confirmed SORA's volumes and data. That is done in the "
            "workspace."
        )
        yield Finding("unconfirmed", "confirmed", message)
