"""Whether a ground data set has changed at one place. One that grows by tiles changes often."""

from collections.abc import Iterable
from datetime import datetime

from core.geo.regions import Box, Region
from geodata.models import GroundData, GroundPart


def has_changed_in(data_set: GroundData, version: int, region: Region) -> bool:
    """Since an earlier version. A later version that left no part may have changed any place."""
    if data_set.version == version:
        return False
    later = list(data_set.parts.filter(version__gt=version))
    is_accounted_for = len({part.version for part in later}) == data_set.version - version
    return not is_accounted_for or _any_touches(later, region)


def gained_since(data_set: GroundData, time: datetime, region: Region) -> bool:
    return _any_touches(data_set.parts.filter(added__gt=time), region)


def _any_touches(parts: Iterable[GroundPart], region: Region) -> bool:
    return any(Box(**part.bounds).shape.intersects(region.shape) for part in parts)
