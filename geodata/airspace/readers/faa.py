"""Read the FAA's GeoJSON of class airspace, special use airspace and prohibited areas."""

import re
from typing import Any

from geodata.airspace.limits import UNLIMITED, Limit
from geodata.airspace.readers.airspace_file import AirspaceFile
from geodata.airspace.readers.heights import limit_of, parse_limit
from geodata.airspace.readers.outlines import shapes_of
from geodata.airspace.readers.types import class_of, kind_of

FORMAT = "FAA GeoJSON"
_OWN_KINDS = {"A": "alert", "D": "danger", "W": "warning"}  # which mean other things in OpenAir
_NO_STATED_TOP = ("-9998", "-9998.0")
_ALWAYS = ("H24", "CONTINUOUS")


def is_record(fields: dict[str, Any], geometry: Any) -> bool:
    return not {"lower_val", "upper_val", "local_type"}.isdisjoint(fields)


def read_record(fields: dict[str, Any], geometry: Any, found: AirspaceFile) -> None:
    code, local = _word(fields.get("type_code")), fields.get("local_type")
    numbered = re.match(r"([PR])-\d", _word(fields.get("name")))  # as in P-56
    code = code or (numbered[1] if numbered else "")
    kinds = (_OWN_KINDS.get(code, "other"), kind_of(code), kind_of(local))
    hours = fields.get("timesofuse") or fields.get("wkhr_rmk") or fields.get("wkhr_code")
    found.add(
        fields.get("name") or fields.get("ident"),
        shapes_of(geometry, found),
        (_limit(fields, "lower"), _limit(fields, "upper")),
        next((kind for kind in kinds if kind != "other"), "other"),
        class_of(fields.get("class")) or class_of(local),
        "" if _word(hours) in _ALWAYS else hours,
    )


def _limit(fields: dict[str, Any], side: str) -> Limit:
    """The code SFC with a height means that far above the surface."""
    value, unit, code = (fields.get(f"{side}_{part}") for part in ("val", "uom", "code"))
    if _word(value) in _NO_STATED_TOP or _word(code) == "UNLTD":
        return UNLIMITED
    if _word(value).isalpha():
        return parse_limit(_word(value))
    return limit_of(value, unit, code)


def _word(value: Any) -> str:
    return "" if value is None else str(value).strip().upper()
