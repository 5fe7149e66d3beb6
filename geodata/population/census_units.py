"""How census units are stored: as one array, in order of latitude."""

from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError

UNIT = np.dtype(
    [(name, "<f8") for name in ("latitude", "longitude", "people", "homes", "radius_m", "reach_m")]
)


def load_units(path: Path | str) -> Any:
    """A stored array, mapped from its file. Changes to it stay in memory."""
    try:
        return np.load(path, mmap_mode="c")
    except (OSError, ValueError):
        raise InputError("A file of the data set is damaged or missing.") from None
