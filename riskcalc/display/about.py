"""The method and its limits in brief, for a report: only the parts that the assessment uses."""

from riskcalc.display.methods import METHODS
from riskcalc.document import Document
from riskcalc.results import Result

ABOUT_WORKING = (
    "Equation numbers refer to Waggoner (2010), unless they name Zhang et al. (2018) or McGeer et "
    "al. (1999). Figures are shown rounded, but computed in full."
)
_MAIN = (
    "Midair collisions follow a gas model, in which aircraft move at random through the area. "
    "Ground strikes follow the ground swept by a gliding or falling aircraft. Both are from B. "
    "Waggoner, “Developing a Risk Assessment Tool for Unmanned Aircraft System Operations” "
    "(University of Washington, 2010). Unlike there, an aircraft cannot collide with itself."
)
_PLANNED = (
    "For a planned flight, the aircraft falls, glides, drifts under its parachute or flies away, "
    "in wind, over flat ground (after la Cour-Harbo, 2019). The people under those landings are "
    "counted, inside the outline or not. The area struck follows SORA's Annex F, and the chance of "
    "death follows from the energy, outdoors and indoors (Zhang et al., 2018). Collisions follow "
    "the gas model of Waggoner (2010), in traffic that is estimated from what was recorded in and "
    "around the place."
)
_PLANNED_RANGES = (
    "Each figure is a best estimate, and its range runs from 5% to 95%. The range allows for how "
    "little traffic was recorded, for the assumptions' own ranges, and for a factor of two either "
    "way in the model of harm. A value that the operator gave without a range is taken as exact. "
    "A target is missed if the best estimate is above it, and met if the whole range is within it "
    "and no warning casts doubt on that. Otherwise it is not shown."
)
_CHECKED = (
    "The site signs what it measures. Of what the operator declares, it checks only that it is "
    "possible."
)
_PLANNED_LIMITS = (
    "The results are good to an order of magnitude, and only if the inputs are right. "
    f"{_CHECKED} Crowds, road traffic, injuries, property and the wreckage of a crewed aircraft "
    "are not counted."
)
_RANGES = (
    "Each range is taken to hold the true value nine times in ten, with the input as its median. "
    "Measured traffic and a logbook bring their own. The samples are independent, but for traffic "
    "from one data set."
)
_LIMITS = (
    "The results are good to an order of magnitude, for sparse areas, and only if the inputs are "
    f"right. {_CHECKED} People, "
    "buildings and traffic are taken to be spread evenly within an area. Injuries, property and "
    "the wreckage of a crewed aircraft are not counted. The insurance cost is the expected "
    "liability for deaths, not a quote."
)
_FINGERPRINT = (
    "The fingerprint is the SHA-256 of the inputs and the model version. Assessing the exported "
    "JSON again gives the same one, and changing any input gives another. The site's page “Check a "
    "report” looks it up and computes the revision again."
)


def paragraphs(document: Document, result: Result) -> list[str]:
    areas = document.areas
    methods = dict.fromkeys(each.about for each in METHODS if any(map(each.is_in, areas)))
    main, ranges, limits = [_MAIN], _RANGES if result.uncertainty else "", _LIMITS
    if result.judgement:
        main = [_PLANNED] if all(area.flight for area in areas) else [_PLANNED, _MAIN]
        ranges, limits = _PLANNED_RANGES, _PLANNED_LIMITS
    return list(filter(None, (*main, " ".join(methods), ranges, limits, _FINGERPRINT)))
