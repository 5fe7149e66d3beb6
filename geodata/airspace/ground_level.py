"""The ground level against which limits above sea level are judged."""

from core.quantities.units import FOOT_M
from geodata.airports import suggest_ground
from geodata.airspace.limits import Span

# Far from every airfield there may be sea or a plateau.
ANY_GROUND = Span(0, 5000)
# This project's own: docs/airspace.md says how often the true level lies within it.
_MARGIN_M, _MARGIN_M_PER_KM, _WIDEST_MARGIN_M = 100, 20, 1500


def suggested_ground(latitude: float, longitude: float) -> Span:
    """The level of the nearest airfields, widened the more the farther off they are."""
    if not (suggestion := suggest_ground(latitude, longitude)):
        return ANY_GROUND
    _, nearest_km = suggestion.nearest[0]
    level_m = suggestion.elevation_ft * FOOT_M
    margin_m = min(_MARGIN_M + _MARGIN_M_PER_KM * nearest_km, _WIDEST_MARGIN_M)
    return Span(max(level_m - margin_m, min(level_m, 0)), level_m + margin_m)
