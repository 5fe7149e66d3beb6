"""What a density query answers. Its JSON is a public interface."""

from core.data_sets import Measurement


class Density(Measurement):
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
