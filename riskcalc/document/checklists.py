"""The fields of the two checklists, which hold for the whole operation."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import create_model

from riskcalc.document.specs import Choice, Rows, Section, Text, Tick
from riskcalc.engine.sora.sail import OBJECTIVES

MAX_HAZARDS, MAX_MITIGATIONS = 100, 20
SHOWN = {
    "none": "Not yet shown",
    "low": "Shown: low",
    "medium": "Shown: medium",
    "high": "Shown: high",
}


def _notes(label: str, help: str) -> Text:
    return Text(label, help, max_length=2000, required=False, multiline=True)


class Mitigation(Section):
    name: Annotated[
        str,
        Text(
            "Mitigation",
            "What would guard against it. The most effective comes first.",
            max_length=200,
        ),
    ]
    is_in_place: Annotated[
        bool, Tick("In place", "Tick what you have. A tick changes no figure by itself.")
    ] = False


class Hazard(Section):
    name: Annotated[str, Text("Cause", "What could go wrong.", max_length=200)]
    outcomes: Annotated[
        str, Text("Could hit", "What the aircraft could collide with as a result.", required=False)
    ] = ""
    mitigations: Annotated[
        tuple[Mitigation, ...],
        Rows(
            "Mitigation", section=Mitigation, at_least=0, at_most=MAX_MITIGATIONS, starts_empty=True
        ),
    ] = ()
    evidence: Annotated[
        str, _notes("Evidence", "The tests, manuals or records that bear the ticks out.")
    ] = ""


def objective_fields(number: int) -> tuple[str, str]:
    """The names of its robustness and of its notes."""
    return f"oso_{number:02}", f"oso_{number:02}_notes"


def _objective(number: int, subject: str) -> dict[str, Any]:
    help = "The robustness that you can show: the lower of its integrity and its assurance."
    shown = Choice(f"{number:02} {subject}", help, choices=tuple(SHOWN.items()), initial="none")
    notes = _notes(f"Notes on {number:02}", "How you meet it, and where the evidence is.")
    kinds = (Annotated[str, shown], "none"), (Annotated[str, notes], "")
    return dict(zip(objective_fields(number), kinds, strict=True))


_FIELDS = {
    k: v for n, (subject, _) in OBJECTIVES.items() for k, v in _objective(n, subject).items()
}
if TYPE_CHECKING:
    Objectives = Section
else:
    Objectives = create_model("Objectives", __base__=Section, **_FIELDS)
