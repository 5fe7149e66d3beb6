"""Countries, and which one a point is in. The borders are Natural Earth's, good to about 2 km."""

from functools import cache

import numpy as np
import shapely

from core.geo.regions import Box, within_180
from geodata.places import extract, towns

OFFSHORE_DEG = 2  # waters this near a coast count as its country's
_TRUSTED_TOWN_KM = 1.5  # this near a town, its country is surer than the borders


def country_at(latitude: float, longitude: float) -> str | None:
    """Its ISO 3166 code, such as "DE". Offshore it is the nearest country, and mid-ocean None."""
    tree, codes = _land()
    point = shapely.Point(within_180(longitude), latitude)
    pieces, degrees = tree.query_nearest(point, max_distance=OFFSHORE_DEG, return_distance=True)
    # The borders leave out many small islands, but not their towns.
    land_km = (degrees[0] if len(pieces) else OFFSHORE_DEG) * towns.KM_PER_DEGREE
    found, km = towns.indices_within(latitude, longitude, max(land_km / 2, _TRUSTED_TOWN_KM))
    if len(found):
        return towns.region_of_town(found[np.argmin(km)])[:2]
    return codes[pieces[0]] if len(pieces) else None


def countries_in(box: Box) -> set[str]:
    """The codes of all that have land or a town in the box, and of the one at its centre."""
    tree, codes = _land()
    inside = towns.indices_in(box)
    one_of_each = inside[np.unique(towns.region_numbers()[inside], return_index=True)[1]]
    found = {towns.region_of_town(index)[:2] for index in one_of_each}
    for half in box.halves:
        found |= {codes[piece] for piece in tree.query(half.shape, predicate="intersects")}
    central = country_at(*box.centre)
    return found | {central} if central else found


@cache
def region_names() -> dict[str, str]:
    """Of countries and states, by codes such as "US" and "US-CA"."""
    codes, names = (extract.lines("towns", name) for name in ("region_codes", "region_names"))
    return dict(zip(codes, names, strict=True))


@cache
def _land() -> tuple[shapely.STRtree, list[str]]:
    corners = extract.array("borders", "steps").cumsum(axis=1).T.copy() / extract.STEPS_PER_DEGREE
    offsets = extract.array("borders", "rings"), extract.array("borders", "polygons")
    pieces = shapely.from_ragged_array(shapely.GeometryType.POLYGON, corners, offsets)
    return shapely.STRtree(pieces), extract.lines("borders", "countries")
