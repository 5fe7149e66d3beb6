"""SORA in the workspace: beginning it, dropping it, and its inputs."""

from riskcalc.document import Document
from riskcalc.document.sora.fields import Airspace, Mitigations, Sora, Volume
from riskcalc.document.sora.objectives import Objectives
from riskcalc.document.specs import Section, specs_of
from riskcalc.document.which_rules import RuleAnswers
from riskcalc.editor.filling import initial_values
from riskcalc.editor.layout import Input, input_of
from riskcalc.editor.values import FormValues
from riskcalc.editor.workspace.rows import flight_keys, keys_in

OBJECTIVES = "sora_objectives"


def has_sora(values: FormValues, flight: str | None) -> bool:
    return values.has_inputs_under(f"areas.{flight}.sora")


def asks_about_sight(values: FormValues, flight: str | None) -> bool:
    """Whether SORA's step holds the rules' question on line of sight, which answers both."""
    return has_sora(values, flight) and not values.get(f"areas.{flight}.sora.vlos")


def with_sora(values: FormValues) -> FormValues:
    """For every flight that has none yet: an application covers them all."""
    typed = dict(values.typed)
    for key in flight_keys(values):
        if not has_sora(values, key):
            prefix = f"areas.{key}.sora"
            typed |= initial_values(Sora, prefix) | {f"{prefix}.airspace.atypical": "no"}
    return FormValues(typed)


def without_sora(values: FormValues, flight: str | None) -> FormValues:
    values = values.without(f"areas.{flight}.sora")
    is_last = not any(has_sora(values, key) for key in keys_in(values, "areas"))
    return values.without(OBJECTIVES) if is_last else values


def sora_inputs(values: FormValues, flight: str | None) -> dict[str, list[Input]]:
    """By their place in the template. There are none for a flight without SORA."""
    if not has_sora(values, flight):
        return {}

    def inputs(section: type[Section], group: str, *fields: str) -> list[Input]:
        prefix = f"areas.{flight}.sora{group}"
        return [input_of(section, field, values, prefix) for field in fields or specs_of(section)]

    found = "airport_environment", "controlled", "transponder_zone"
    sight = input_of(Sora, "vlos", values, f"areas.{flight}.sora")
    if asks_about_sight(values, flight):
        sight = input_of(RuleAnswers, "sight", values, f"areas.{flight}.flight.rules")
    listed = FormValues(initial_values(Objectives, OBJECTIVES) | values.typed)
    return {
        "sora_asked": [
            *inputs(Airspace, ".airspace", "urban"),
            *inputs(Sora, "", "assemblies"),
            sight,
        ],
        "sora_found": [
            *inputs(Sora, "", "max_population_density", "adjacent_density"),
            *inputs(Airspace, ".airspace", *found),
            *inputs(Sora, "", "buffer_method"),
        ],
        "sora_ground": [
            *inputs(Mitigations, ".mitigations"),
            *inputs(Sora, "", "ground", "column_by", "adjacent_sheltered"),
        ],
        "sora_air": [
            *inputs(Airspace, ".airspace", "atypical", "class_e", "wholly_at_airport"),
            *inputs(Sora, "", "local_density_rating", "air_justification"),
        ],
        "sora_volumes": [
            *inputs(Volume, ".volume"),
            input_of(Document, "sora_edition", values, ""),
        ],
        OBJECTIVES: [input_of(Objectives, f, listed, OBJECTIVES) for f in specs_of(Objectives)],
        "sora_scripted": inputs(Sora, "", "crew", "confirmed"),
    }
