"""Read a reference system from its code, or from a user's well-known text (WKT)."""

import re

from pyproj import CRS
from pyproj.exceptions import ProjError

from core.errors import InputError

_LONGEST_WKT = 20_000
# By these, WKT can have PROJ open a file or an address, so such text never reaches it.
_NAMES_A_FILE = re.compile(
    r"=|EXTENSION|PARAMETERFILE|GRIDS|MODEL\s*[\[(]|REMARK|PROJ[ 4-]", re.IGNORECASE
)
_OWN_CODE = re.compile(
    r'(?:AUTHORITY|ID)\["(EPSG|ESRI)",\s*"?([0-9]{1,6})"?\]\s*\]$', re.IGNORECASE
)
_NOT_UNDERSTOOD = "Its reference system cannot be understood."


def system_of_code(authority: str, code: int) -> CRS:
    try:
        return _of_a_map(CRS.from_authority(authority.upper(), code))
    except ProjError:
        raise InputError(_NOT_UNDERSTOOD) from None


def system_of_wkt(wkt: str) -> CRS:
    """Text that is unsafe or unreadable may still end with its own code."""
    wkt = wkt.strip()[:_LONGEST_WKT]
    fault = "Its reference system refers to another file."
    if not _NAMES_A_FILE.search(wkt):
        try:
            return _of_a_map(CRS.from_wkt(wkt))
        except (ProjError, UnicodeError):
            fault = _NOT_UNDERSTOOD
    if own := _OWN_CODE.search(wkt):
        return system_of_code(own[1], int(own[2]))
    raise InputError(fault)


def _of_a_map(system: CRS) -> CRS:
    flat = system.to_2d()
    if not (flat.is_geographic or flat.is_projected):
        raise InputError("Its reference system is not tied to the Earth.")
    return flat
