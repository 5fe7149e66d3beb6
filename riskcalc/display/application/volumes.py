"""Step 1: where the operation is, and the dimensions of its volumes."""

from collections.abc import Iterator

from riskcalc.display.application.fields import Field, Section, lines, metres, written
from riskcalc.display.application.locations import Location, marked
from riskcalc.display.names import few
from riskcalc.display.tables import Table
from riskcalc.document import Document
from riskcalc.document.aircraft import UasType
from riskcalc.document.sora.fields import BUFFERS
from riskcalc.document.sora.inputs import flight
from riskcalc.document.specs import specs_of

KML_FILE = "volumes.kml"
_DIMENSIONS = {
    "HFG": "Height of the flight geography",
    "HCV": "Height of the contingency volume",
    "SCV": "Width of the contingency volume",
    "SGRB": "Width of the ground risk buffer",
    "SAV": "Width of the adjacent volume",
}


def step_1(document: Document, locations: list[Location]) -> Section:
    """With several locations, the fields hold the largest, and the form asks for a list."""
    return Section(
        "4. SORA, step 1: the operation and its volumes",
        [
            _file(locations),
            *_crew(locations),
            written("#1.2", "Short description", document.description),
            *_dimensions(document, locations),
        ],
        "Heights are above the ground. Each dimension is rounded up to 0.1 m"
        + (", and is the largest of any location." if len(locations) > 1 else "."),
        _by_location(document, locations) if len(locations) > 1 else None,
    )


def _file(locations: list[Location]) -> Field:
    label = "Locations: reference to the file"
    unplaced = [f"“{each.name}”" for each in locations if not each.area.place]
    if len(unplaced) == len(locations):
        return written("#1.1", label, remark="The assessment has no outline, so there is no KML.")
    remark = (
        "In the application’s zip. The flight geography is green, the contingency volume yellow "
        "and the ground risk buffer red."
    )
    if unplaced:
        remark += f" It lacks those with no outline: {few(unplaced, 10)}."
    return Field("#1.1", label, KML_FILE, remark=remark, is_open=bool(unplaced))


def _crew(locations: list[Location]) -> Iterator[Field]:
    placed = [
        (f"{each.name}: " if len(locations) > 1 else "") + crew.describe()
        for each in locations
        if (crew := each.block.crew) and crew.named
    ]
    is_lacking = any(
        each.outcome.is_in_sight and not (each.block.crew and each.block.crew.pilot)
        for each in locations
    )
    if placed or is_lacking:
        remark = (
            "Flight in line of sight needs the pilot’s position in the file." if is_lacking else ""
        )
        label = "Positions of the pilot and observers"
        yield Field("#1.1", label, lines(placed), remark=remark, is_open=is_lacking)


def _dimensions_m(document: Document, location: Location) -> tuple[float, ...]:
    area, found = location.area, location.outcome
    return (
        flight(document.flown_in(area), area, location.block).height_m,
        found.contingency_top_m,
        found.contingency_width_m,
        found.buffer_m,
        found.adjacent_width_m,
    )


def _dimensions(document: Document, locations: list[Location]) -> Iterator[Field]:
    by_location = [_dimensions_m(document, each) for each in locations]
    largest_m = [max(each) for each in zip(*by_location, strict=True)]
    answers = dict(zip(_DIMENSIONS, map(metres, largest_m), strict=True))
    highest = [each for each in locations if each.area.top_height_m == largest_m[0]]
    heights = (("areas", each.index, "max_altitude") for each in highest)
    answers["HFG"] = marked(answers["HFG"], document.assumptions(), *heights)
    used = {each.block.buffer_method for each in locations}
    methods = ", ".join(words for method, words in BUFFERS.items() if method in used)
    beyond = metres(max(each.beyond_buffer_m for each in locations))
    remarks = {
        "SGRB": lines([f"Method: {methods}.", _rests_on(document, locations)]),
        "SAV": "Taken as that of the adjacent area, from the operational volume. From the edge of "
        f"the buffer it is {beyond}.",
    }
    for symbol, label in _DIMENSIONS.items():
        yield written("#1.3", f"{label} ({symbol})", answers[symbol], remarks.get(symbol, ""))


def _rests_on(document: Document, locations: list[Location]) -> str:
    """The assumed values that go into the volumes and the buffer."""
    assumed, labels = document.assumptions(), []
    for each in locations:
        if ("areas", each.index, "max_altitude") in assumed:
            labels.append("height")
        is_drifting = each.block.buffer_method == "parachute"
        is_typed = each.area.sora and each.area.sora.volume.wind_speed
        if is_drifting and not is_typed and ("conditions", "wind") in assumed:
            labels.append("wind")
        used = ["glide_angle"] if each.block.buffer_method == "glide" else []
        if not each.block.volume.speed:
            used.append("max_speed")
        labels += [
            specs_of(UasType)[name].label.lower()
            for index, uas in enumerate(document.uas)
            for name in used
            if each.flies(uas.name) and ("uas", index, name) in assumed
        ]
    return f"The volumes rest on assumed values: {few(labels, 5)}." if labels else ""


def _by_location(document: Document, locations: list[Location]) -> Table:
    assumed = document.assumptions()
    rows: list[tuple[str, ...]] = []
    for each in locations:
        height, *others = map(metres, _dimensions_m(document, each))
        height = marked(height, assumed, ("areas", each.index, "max_altitude"))
        rows.append((each.name, height, *others))
    return Table("Dimensions by location", ("Location", *_DIMENSIONS), rows, "")
