"""What a density query answers. Its JSON is a public interface."""

from pydantic import BaseModel, ConfigDict


class Density(BaseModel):
    """A figure is None where nothing was observed: that is unknown, and never zero."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    dataset: str
    dataset_id: str
    dataset_version: int
    source: str
    licence: str
    simulated: bool
    area_km2: float
    covered_share: float
    observed_hours: float
    terrain: str = ""  # the elevation model that the band followed, in words
    positions: int = 0
    passes: int = 0
    passes_estimated: bool = False
    mean_aircraft: float | None = None
    density_per_km2: float | None = None
    density_interval: tuple[float, float | None] = (0, None)
    by_class: dict[str, float] = {}
    # The density to assess with: the top of the interval where the evidence is thin.
    planning_density_per_km2: float | None = None
    planning_reason: str = ""
    may_understate: bool = False
    warnings: list[str] = []

    @property
    def real_warnings(self) -> list[str]:
        """Without the one that says a set is simulated, for places that mark that themselves."""
        return self.warnings[self.simulated :]
