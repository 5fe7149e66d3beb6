"""Which of the two editors shows a document: the workspace, or the thesis's form."""

from typing import Any, Literal

from django.template.loader import render_to_string

from riskcalc.editor.calculation import Calculation
from riskcalc.editor.folds import DrawnFolds
from riskcalc.editor.values import FormValues
from riskcalc.editor.workspace.assumed import assumed_inputs
from riskcalc.editor.workspace.rows import flight_keys, has_only_flights, type_key

Editor = Literal["map", "form"]
FOLDERS: dict[str, str] = {"map": "riskcalc/workspace", "form": "riskcalc/calculator"}
# Those that each change redraws.
_PARTS = {
    "map": ("brief", "panel", "advice", "profile", "details"),
    "form": ("brief", "panel", "details"),
}


def editor_for(values: FormValues, asked: str | None = None) -> str:
    if asked in FOLDERS:
        return asked
    return "map" if has_only_flights(values) else "form"


def address_in(editor: str, url: str, values: FormValues) -> str:
    """The address at which these values open in this editor again."""
    return url if editor == editor_for(values) else f"{url}?view={editor}"


def result_context(
    values: FormValues, calculation: Calculation, folds: DrawnFolds
) -> dict[str, Any]:
    return {
        "folds": folds,
        "calculation": calculation,
        "lacks_flight": not flight_keys(values),
        "lacks_aircraft": not values.get(f"uas.{type_key(values, None)}.name"),
    }


def redrawn(
    editor: str,
    values: FormValues,
    calculation: Calculation,
    working: str,
    folds: DrawnFolds,
) -> dict[str, Any]:
    context = result_context(values, calculation, folds) | {"open_working": working}
    parts = {p: render_to_string(f"{FOLDERS[editor]}/{p}.html", context) for p in _PARTS[editor]}
    return {"parts": parts, "assumed": assumed_inputs(calculation) if editor == "map" else None}
