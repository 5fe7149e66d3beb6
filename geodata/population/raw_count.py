"""The raw count in a region from a grid or a census, before warnings are added."""

from dataclasses import dataclass


@dataclass
class RawCount:
    people: float = 0
    homes: float | None = None
    peak_per_m2: float = 0
    covered_share: float = 0
    nodata_share: float = 0
    cell_m: float = 0  # the side of the cells or units there
    # The density of the nearest census units, whose true borders may include the region.
    nearby_per_m2: float = 0
