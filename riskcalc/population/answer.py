"""What a count answers. Its JSON is a public interface, and is kept in assessments."""

from pydantic import BaseModel, ConfigDict

SIMULATED = "This population is simulated. It says nothing of who is really there."


class Population(BaseModel):
    """A figure is None where the data says nothing: that is unknown, and never zero."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    dataset: str
    dataset_id: str
    dataset_version: int
    source: str
    licence: str
    simulated: bool
    area_km2: float
    covered_share: float  # of the region, that lies within the data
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
