"""The result of a population count. Its JSON is a public interface, and is kept in assessments."""

from core.data_sets import Measurement

SIMULATED = "This population is simulated. It says nothing of who is really there."
COARSE = "The population data is coarse here"


class Population(Measurement):
    nodata_share: float = 0  # of the region, that lies within a grid but in cells with no data
    people: float | None = None
    homes: float | None = None  # if the data counts them
    density_per_km2: float | None = None
    peak_density_per_km2: float | None = None  # of the densest cell or unit that it touches
    # The density to assess with: higher than the mean where that could be too low.
    planning_density_per_km2: float | None = None
    planning_reason: str = ""
    may_understate: bool = False
    warnings: list[str] = []
