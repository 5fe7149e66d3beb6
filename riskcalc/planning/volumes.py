"""SORA's volumes around a planned flight, for the workspace's map."""

from typing import Any

from core.quantities.formatting import distance
from riskcalc.display.sora.maps import ZONES, rings_around
from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.document.sora.fields import BUFFERS
from riskcalc.document.sora.inputs import planned_block, planned_distances


def volumes_of(document: Document, area: Area) -> dict[str, Any]:
    """A flight with no SORA yet gets the usual allowances, and says so."""
    assert area.outline
    method = BUFFERS[planned_block(document, area).buffer_method or ""].lower()
    note = "" if area.sora else f"With SORA’s usual allowances. Buffer: {method}."
    rings = rings_around(area.outline.place, planned_distances(document, area))
    zones = [
        {
            "label": f"{zone}, {distance(width_m)}" if width_m else zone,
            "colour": ZONES[zone],
            "geometry": shape.__geo_interface__,
        }
        for zone, width_m, shape in rings
    ]
    return {"zones": zones, "note": note}
