"""What a reader found in one file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from core.errors import InputError, quoted
from core.files.tally import Tally
from core.geo.crossings import Crossings
from core.geo.regions import MALFORMED, region_of
from core.wording import tidy_text
from geodata.airspace.limits import UNKNOWN, Limit
from geodata.airspace.readers.heights import credible
from geodata.airspace.volumes import LONGEST_NAME, LONGEST_TIMES, Volume, Zone

MOST_ZONES, MOST_CORNERS = 100_000, 3_000_000
NO_OUTLINE = "zones with no outline"


@dataclass
class AirspaceFile:
    format: str = ""
    zones: list[Zone] = field(default_factory=list)
    skipped: Tally = field(default_factory=Tally)
    cautions: Tally = field(default_factory=Tally)  # about zones that were kept
    notes: list[str] = field(default_factory=list)
    corners: int = 0
    crossings: Crossings = field(default_factory=Crossings)

    def count_corners(self, count: int) -> None:
        self.corners += count
        if self.corners > MOST_CORNERS:
            raise InputError(f"The file has over {MOST_CORNERS:,} corners. Import a part of it.")

    def add(
        self,
        name: Any,
        shapes: list[BaseGeometry],
        limits: tuple[Limit, Limit],
        kind: str,
        airspace_class: str | None = None,
        times: Any = "",
    ) -> None:
        """The longitudes of its shapes may run on past ±180."""
        name = _cut(name, LONGEST_NAME) or "Unnamed"
        polygons = [part for part in shapely.get_parts(shapes) if part.area] if shapes else []
        if not polygons:
            self.skipped.add(NO_OUTLINE, first=quoted(name))
            return
        if len(self.zones) >= MOST_ZONES:
            raise InputError(f"The file has over {MOST_ZONES:,} zones. Import a part of it.")
        self.crossings.count_among(polygons)
        floor, ceiling = credible(*limits)
        if UNKNOWN in (floor, ceiling):
            caution = "with a height that cannot be read, and taken to reach any height there"
            self.cautions.add(caution, first=quoted(name))
        about = {"kind": kind, "airspace_class": airspace_class, "floor": floor, "ceiling": ceiling}
        volume = Volume.model_validate({"name": name, "times": _cut(times, LONGEST_TIMES), **about})
        self.zones.append(Zone(volume, region_of(polygons).shape))


@contextmanager
def naming(place: str) -> Iterator[None]:
    """An outline that cannot be read stops the import, as leaving it out would hide a zone."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except (*MALFORMED, OverflowError):
        raise InputError(f"{place}: Its fields are missing or malformed.") from None


def _cut(value: Any, longest: int) -> str:
    text = tidy_text(f"{value:g}" if isinstance(value, float) else str(value or "")[: 4 * longest])
    return text if len(text) <= longest else text[: longest - 1] + "…"
