"""The whole document.

Released documents must open in every later release: a new field needs a default, and a range may
widen but never narrow. A stored document leaves out what is at its default, so a released default
never changes: to start new forms from another value, change the spec's `initial`.
"""

from typing import Annotated, Any

from pydantic import BeforeValidator

from core.errors import InputError, quoted
from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.area import MAX_UAS_TYPES, Area
from riskcalc.document.faa.hazard_log import MAX_HAZARDS, Hazard
from riskcalc.document.flight.assumed import Assumed, Assumptions
from riskcalc.document.flight.conditions import Conditions
from riskcalc.document.flight.traffic import measured_traffic
from riskcalc.document.provenance import Record
from riskcalc.document.sora.fields import EDITIONS
from riskcalc.document.sora.objectives import Objectives
from riskcalc.document.specs import Block, Choice, Leaf, Number, Path, Rows, Section, Text

FORMAT = 1
PLANNED_FORMAT = 2  # adds planned flights
FORMATS = (FORMAT, PLANNED_FORMAT)
USUAL_TARGET = 1e-7
MAX_AREAS = 200
MAX_TRANSIENT_MODELS = 200


def _known_format(raw: Any) -> int:
    if isinstance(raw, bool) or raw not in (*FORMATS, *map(str, FORMATS)):
        shown = f"{raw:g}" if isinstance(raw, float) else raw
        raise InputError(
            f"This version of UAS Risk reads formats {FORMAT} and {PLANNED_FORMAT}, not "
            f"{quoted(shown)}. A newer version may have written the file."
        )
    return int(raw)


class Document(Section):
    """Build one with `parse_document`, which also checks the names that tie its parts together."""

    format: Annotated[int, BeforeValidator(_known_format)]
    name: Annotated[
        str,
        Text(
            "Assessment name",
            "What you and a reviewer will know this assessment by.",
            initial="Untitled assessment",
            max_length=200,
        ),
    ]
    description: Annotated[
        str,
        Text(
            "Description",
            "Optional. What the operation is for, and anything else that a reviewer should know.",
            max_length=5000,
            required=False,
            multiline=True,
        ),
    ] = ""
    operator: Annotated[
        str,
        Text(
            "Operator",
            "Optional. Who flies: the organisation or person, with any registration number.",
            max_length=200,
            required=False,
        ),
    ] = ""
    dates: Annotated[
        str,
        Text(
            "Dates",
            "Optional. When it flies, such as “3 to 14 May 2027” or “weekly, from June”. It does "
            "not change the result.",
            max_length=200,
            required=False,
        ),
    ] = ""
    liability_per_fatality: Annotated[
        float,
        Number(
            "Liability per fatality",
            "The sum to insure for each death. It turns the risk into a cost per hour that is "
            "easy to compare; it is not a quote. The thesis uses $10 million.",
            initial="10,000,000",
            low=1,
            high=1e12,
            suffix="US dollars",
        ),
    ]
    target_fatality_rate: Annotated[
        float,
        Number(
            "Target level of safety",
            "The fatalities per flight hour that you aim to stay under. Your authority may set "
            "one.",
            initial="1e-7",
            low=1e-15,
            high=1,
            suffix="per hour",
            exact=True,
        ),
    ] = USUAL_TARGET
    uas: Annotated[tuple[UasType, ...], Rows("UAS type", section=UasType, at_most=MAX_UAS_TYPES)]
    areas: Annotated[tuple[Area, ...], Rows("Area", section=Area, at_most=MAX_AREAS)]
    transient_aircraft: Annotated[
        tuple[TransientModel, ...],
        Rows("Transient model", section=TransientModel, at_least=0, at_most=MAX_TRANSIENT_MODELS),
    ]

    hazard_log: Annotated[
        tuple[Hazard, ...],
        Rows("Hazard", section=Hazard, at_least=0, at_most=MAX_HAZARDS, starts_empty=True),
    ] = ()
    sora_edition: Annotated[
        str,
        Choice(
            "SORA edition",
            "They differ in objective 04, and in whether the 250 g rule holds over assemblies.",
            choices=tuple(EDITIONS.items()),
            initial="easa",
        ),
    ] = "easa"
    sora_objectives: Annotated[
        Objectives | None, Block("Safety objectives", section=Objectives)
    ] = None

    conditions: Annotated[Conditions | None, Block("Conditions", section=Conditions)] = None
    assumed: Annotated[
        Assumptions | None,
        Record("Assumed values", "Which values were assumed, and why.", model=Assumptions),
    ] = None

    @property
    def planned(self) -> Conditions:
        """The conditions of a document that has a planned flight."""
        assert self.conditions
        return self.conditions

    def assumptions(self) -> dict[Path, tuple[Assumed, Leaf, Any]]:
        return self.assumed.standing(self) if self.assumed else {}

    def flown_in(self, area: Area) -> UasType:
        """The one type of a planned flight."""
        return self.uas_named(area.fleet[0].uas)

    def uas_named(self, name: str) -> UasType:
        return {uas.name: uas for uas in self.uas}[name]

    def typed_traffic_in(self, area: Area) -> list[TransientModel]:
        name = area.name
        return [m for m in self.transient_aircraft if (tied := m.areas) is None or name in tied]

    def traffic_in(self, area: Area) -> list[TransientModel]:
        """An area's traffic models, with a planned flight's measured traffic first."""
        typed = self.typed_traffic_in(area)
        if not area.flight:
            return typed
        _, air = area.flight.measured
        return [*measured_traffic(air, area.band_m, self.flown_in(area), self.planned), *typed]

    def as_json(self) -> dict[str, Any]:
        """Plain data that `parse_document` reads back to an equal document."""
        return self.model_dump(mode="json", exclude_defaults=True)
