"""A plain map of an assessment's areas, coloured by their risk. It needs no script and no tiles."""

import shapely

from core.formatting import figure
from core.geodesy import with_margin
from riskcalc.display.colours import risk_colour, risk_legend
from riskcalc.display.map_frame import AreaMap, Frame, Patch, plane_around
from riskcalc.display.names import together
from riskcalc.document import Document
from riskcalc.results import Result

MOST_LABELS = 30


def area_map(document: Document, result: Result) -> AreaMap | None:
    placed = {index: area.place for index, area in enumerate(document.areas) if area.place}
    if not placed:
        return None
    plane = plane_around(list(placed.values()))
    flat = {index: plane.flatten(place.shape) for index, place in placed.items()}
    rings = {
        index: with_margin(flat[index], link.ring_width.si)
        for index in placed
        if (link := document.areas[index].lost_link)
    }
    frame, patches = Frame(plane, [*flat.values(), *rings.values()]), []
    for index, shape in flat.items():
        area, rate = document.areas[index], result.areas[index].per_flight_hour.fatalities
        leg = area.outline and area.outline.leg
        track = plane.flatten(shapely.LineString(leg.line)) if leg else None
        spot = track.interpolate(0.5, normalized=True) if track else shape.representative_point()
        patches.append(
            Patch(
                number=index + 1,
                name=area.name,
                title=f"{area.name}: {figure(rate)} fatalities per flight hour",
                colour=risk_colour(rate),
                outline=frame.path(shape.boundary),
                track=frame.path(track) if track else "",
                ring=frame.path(rings[index].boundary) if index in rings else "",
                label_at=frame.spot(spot) if 1 < len(flat) <= MOST_LABELS else None,
            )
        )
    others = [area.name for index, area in enumerate(document.areas) if index not in placed]
    return frame.drawn(
        patches,
        "Fatalities per flight hour",
        list(risk_legend()),
        together(others) if others else "",
    )
