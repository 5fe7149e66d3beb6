"""The workspace's inputs for “Which rules apply?”."""

from riskcalc.document.aircraft import UasType
from riskcalc.document.specs import specs_of
from riskcalc.document.which_rules import RuleAnswers
from riskcalc.editor.layout import Input, input_of
from riskcalc.editor.values import FormValues
from riskcalc.editor.workspace.sora import asks_about_sight

OF_THE_AIRCRAFT = ("class_label", "faa_category", "canada_declaration")


def rule_questions(values: FormValues, uas: str, flight: str | None) -> list[Input]:
    """`uas` is the prefix of the aircraft's inputs, and `flight` the key of the area."""
    if flight is None:
        return []
    prefix = f"areas.{flight}.flight.rules"
    elsewhere = ["sight"] if asks_about_sight(values, flight) else []
    fields = [field for field in specs_of(RuleAnswers) if field not in elsewhere]
    return [
        *(input_of(UasType, field, values, uas) for field in OF_THE_AIRCRAFT),
        *(input_of(RuleAnswers, field, values, prefix) for field in fields),
    ]
