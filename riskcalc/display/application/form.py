"""The whole form, and what to mend before it is filed."""

from collections.abc import Iterator

from riskcalc.display.application.air import air_fields
from riskcalc.display.application.assurance import assurance_fields, containment_level, step_9
from riskcalc.display.application.fields import BLANK, Form, Section, written
from riskcalc.display.application.ground import ground_fields
from riskcalc.display.application.locations import Location, alike, locations_of
from riskcalc.display.application.operation import aircraft, operation, operator
from riskcalc.display.application.volumes import step_1
from riskcalc.display.names import few, together
from riskcalc.display.tables import Table
from riskcalc.display.warnings import grouped
from riskcalc.document import Document
from riskcalc.engine import MODEL_VERSION
from riskcalc.results import Result
from riskcalc.results.schema import AreaOutcome

MOST_KINDS = 20  # of location, whose steps are written out: about 30 pages
TITLE = "Application for an operational authorisation"
_ABOUT = (
    "This follows the fields of EASA Form 208, issue 2, for the EU’s specific category, in shorter "
    "words. It is not EASA’s own sheet: ask your authority which it takes. Every class is a "
    "proposal, which the authority decides."
)
_DECLARATIONS = (
    "EASA’s sheet has the operator declare that it complies with the rules, and that it has "
    "procedures, records and insurance. That wording is not repeated here: read and sign it there."
)


def application_form(document: Document, result: Result) -> Form | None:
    """None for an assessment with no SORA."""
    if not (result.sora and (locations := locations_of(document, result))):
        return None
    groups = alike(locations)
    sections = [
        operator(document),
        operation(document, locations),
        *aircraft(document, locations),
        step_1(document, locations),
        *([_overview(groups)] if len(groups) > 1 else []),
        *(_steps_2_to_8(group, is_only=len(groups) == 1) for group in groups[:MOST_KINDS]),
        step_9(document, result.sora),
        _declaration(result),
    ]
    left = sum(field.is_open for section in sections for field in section.fields)
    return Form(
        title=TITLE,
        finding=_finding(result.sora.sail, groups),
        about=f"{_ABOUT} The {left} shaded fields are left for the operator.",
        cautions=list(_cautions(document, result, locations)),
        simulated=" and ".join(_simulated(result, locations)),
        sections=sections,
    )


def _finding(sail: str | None, groups: list[list[Location]]) -> str:
    if not sail:
        return "No SAIL: the operation is outside SORA."
    return f"SAIL {sail}" + (", the highest of its locations." if len(groups) > 1 else ".")


def _overview(groups: list[list[Location]]) -> Section:
    rows: list[tuple[str, ...]] = [
        (
            each.name,
            str(each.outcome.igrc or "None"),
            str(each.outcome.final_grc or "None"),
            f"ARC-{each.outcome.initial_arc}",
            f"ARC-{each.outcome.residual_arc}",
            each.outcome.sail or "None",
            containment_level(each) or BLANK,
        )
        for group in groups
        for each in group
    ]
    columns = (
        "Location",
        "iGRC",
        "Final GRC",
        "Initial ARC",
        "Residual ARC",
        "SAIL",
        "Containment",
    )
    note = "The locations differ, so steps 2 to 8 follow for each kind, the most demanding first."
    if len(groups) > MOST_KINDS:
        note += (
            f" Only the first {MOST_KINDS} of the {len(groups)} kinds are written out. The report "
            "has the steps of every location."
        )
    return Section("4. SORA, by location", [], note, Table("", columns, rows, ""))


def _steps_2_to_8(group: list[Location], is_only: bool) -> Section:
    names = [each.name for each in group]
    title = "4. SORA, steps 2 to 8" + ("" if is_only else f": {together(names)}")
    note = f"The same answers hold for {len(group)} locations: {'; '.join(names)}."
    fields = [*ground_fields(group), *air_fields(group), *assurance_fields(group)]
    return Section(title, fields, note if len(group) > 1 else "")


def _declaration(result: Result) -> Section:
    origin = f"The assessment’s fingerprint is {result.fingerprint}."
    return Section(
        "5. Remarks and declaration",
        [
            written("", "Remarks", "Made with UAS Risk.", origin),
            written("", "Date (DD/MM/YYYY)"),
            written("", "Signature and stamp"),
        ],
        _DECLARATIONS,
    )


def _simulated(result: Result, locations: list[Location]) -> list[str]:
    records = (each.airspace for each in locations if each.airspace)
    has_airspace = any(source.simulated for record in records for source in record.data)
    return list(dict.fromkeys([*result.simulated_inputs, *(["airspace"] if has_airspace else [])]))


def _cautions(document: Document, result: Result, locations: list[Location]) -> Iterator[str]:
    if simulated := _simulated(result, locations):
        yield f"It rests on simulated {' and '.join(simulated)}, and must not be filed."
    yield from _about_scope(result, locations)
    if doubtful := [each.name for each in locations if each.is_doubtful]:
        yield f"The site could not verify SORA’s data for {_named(doubtful)}. Measure it again."
    if document.sora_edition != "easa":
        yield "The assessment follows JARUS’s edition of SORA, and the form expects EASA’s."
    if result.model_version != MODEL_VERSION:
        yield (
            f"The classes and distances are from model version {result.model_version}. Version "
            f"{MODEL_VERSION} may give stricter ones: save the assessment again before you file."
        )
    for each in locations:
        if (record := each.airspace) and record.status == "prohibited":
            yield f"“{each.name}” touches prohibited airspace: {record.touched[0].name}."
    about_sora = tuple(f"areas.{each.index}.sora." for each in locations)
    warnings = ((w.subject, w.message) for w in result.warnings if w.path.startswith(about_sora))
    for subject, message in grouped(warnings):
        yield f"{subject}: {message}" if len(document.areas) > 1 else message


def _about_scope(result: Result, locations: list[Location]) -> Iterator[str]:
    if outside := [each.name for each in locations if not each.outcome.sail]:
        yield f"SORA gives no SAIL for {_named(outside)}, so this form cannot be filed for it."
    if loose := [each.name for each in locations if each.outcome.containment == "out_of_scope"]:
        yield f"No containment is enough for {_named(loose)}, so it is outside SORA as it stands."
    if left_out := [area.name for area in result.areas if not area.sora]:
        yield f"This does not cover {_named(left_out)}, where there is no finished SORA."
    if abroad := [each.name for each in locations if _is_outside_eu(result.areas[each.index])]:
        yield f"This form is for the EU’s rules, which do not apply to {_named(abroad)}."


def _is_outside_eu(area: AreaOutcome) -> bool:
    keys = [each.key for each in area.rules.jurisdictions] if area.rules else []
    return bool(keys) and "eu" not in keys


def _named(names: list[str]) -> str:
    return few((f"“{name}”" for name in names), 10)
