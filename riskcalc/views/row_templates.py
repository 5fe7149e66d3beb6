"""The parts of the calculator's page that are the same for every assessment."""

from typing import Any

from core.quantities.numbers import write_number
from riskcalc.document import Document, presets
from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.catalogue import catalogue
from riskcalc.document.faa.hazard_presets import HAZARDS
from riskcalc.editor.aids import AIDS
from riskcalc.editor.filling import row_values
from riskcalc.editor.layout import blank_inputs, blank_row, blank_rows, help_texts
from riskcalc.editor.workspace.which_rules import OF_THE_AIRCRAFT
from riskcalc.planning.inputs import PlanInputs
from riskcalc.planning.request import PREFIX
from riskcalc.results.flight.judgement import OFFERED_AVOIDANCES, OFFERED_FAILURE_RATES
from riskcalc.results.flight.next_steps import crash_free_hours


def row_templates() -> dict[str, Any]:
    """What the page's scripts copy from: blank rows, aids, presets and help."""
    helps = help_texts(Document)
    for aid in AIDS.values():
        helps.update(help_texts(aid))
    helps.update(help_texts(PlanInputs))
    aircraft = (*presets.UAS_PRESETS, *catalogue())
    # Each blanks what it lacks, or another's figures would stay behind.
    blanks = dict.fromkeys(field for preset in aircraft for field in preset.values)
    blanks |= dict.fromkeys(OF_THE_AIRCRAFT)
    return {
        # The conditions are always on the page, so no script adds them.
        "blank_rows": [each for each in blank_rows(Document) if each.kind != "conditions"],
        "plan": blank_row(PlanInputs, PREFIX),
        "aids": {name: (aid.title, blank_inputs(aid)) for name, aid in AIDS.items()},
        "helps": helps,
        "offers": claims_on_offer(),
        "uas_presets": aircraft,
        "transient_presets": presets.TRANSIENT_PRESETS,
        "targets": [(write_number(rate), rate, source) for rate, source in presets.TARGETS.items()],
        "generic_caveat": presets.GENERIC_US_CAVEAT,
        "preset_values": {
            "uas": [row_values(UasType, blanks | preset.values) for preset in aircraft],
            "transient_aircraft": [
                row_values(TransientModel, p.values) for p in presets.TRANSIENT_PRESETS
            ],
            "hazards": HAZARDS,
            "generic": [row_values(TransientModel, p.values) for p in presets.GENERIC_US_AIRSPACE],
        },
    }


def claims_on_offer() -> dict[str, list[tuple[str, str]]]:
    """The usual values of the two inputs that need evidence: as typed, and in words."""
    rates = ((write_number(rate), crash_free_hours(rate)) for rate in OFFERED_FAILURE_RATES)
    return {
        "failure_rate": [(rate, f"{rate} ({hours} h without a crash)") for rate, hours in rates],
        "avoidance": [(write_number(share), f"{share:.0%}") for share in OFFERED_AVOIDANCES],
    }
