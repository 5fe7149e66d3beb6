"""The projection of a grid: the one that a user names, or that a .prj file holds."""

import re
from contextlib import suppress

from pyproj import CRS

from core.errors import FieldError, InputError, quoted
from core.geo.reference_systems import system_of_code, system_of_wkt

_CODE = re.compile(r"(?:(EPSG|ESRI) ?:? ?)?([0-9]{4,6})", re.IGNORECASE)


def projection_code(text: str) -> str:
    """A user's "epsg 27700" or "27700", as "EPSG:27700"."""
    if match := _CODE.fullmatch(text.strip()):
        authority, code = (match[1] or "EPSG").upper(), int(match[2])
        with suppress(InputError):
            system_of_code(authority, code)
            return f"{authority}:{code}"
    raise FieldError(
        "crs", f"{quoted(text)} is not the code of a map projection, such as EPSG:27700."
    )


def prj_projection(text: str) -> CRS | None:
    """None if the text cannot be read."""
    try:
        return system_of_wkt(text)
    except InputError:
        return None
