"""Read openAIP's records, from its JSON or its GeoJSON."""

from typing import Any

from core.files.json_text import lower_keys
from geodata.airspace.limits import UNKNOWN, Limit
from geodata.airspace.readers.airspace_file import AirspaceFile
from geodata.airspace.readers.heights import limit_of
from geodata.airspace.readers.outlines import shapes_of

FORMAT = "openAIP"
_CLASSES = dict(enumerate("ABCDEFG"))
_UNITS = {0: "M", 1: "FT", 6: "FL"}
_REFERENCES = {0: "GND", 1: "MSL", 2: "STD"}
_TYPES = {
    "restricted": (1, 29),
    "danger": (2,),
    "prohibited": (3,),
    "ctr": (4, 36),
    "tmz": (5,),
    "rmz": (6,),
    "tma": (7,),
    "reserved": (8, 9),
    "information": (10, 11, 27, 33),
    "atz": (13,),
    "matz": (14,),
    "airway": (15,),
    "military": (16, 25, 30, 31),
    "alert": (17,),
    "warning": (18,),
    "protected": (19,),
    "htz": (20,),
    "sport": (21, 28),
    "tiz": (23, 24),
    "cta": (26, 34, 35),
}
_KINDS = {number: kind for kind, numbers in _TYPES.items() for number in numbers}
_TIMES = {"bynotam": "by NOTAM", "ondemand": "on demand", "onrequest": "on request"}


def is_record(fields: dict[str, Any], geometry: Any) -> bool:
    return "icaoclass" in fields


def read_record(fields: dict[str, Any], geometry: Any, found: AirspaceFile) -> None:
    found.add(
        fields.get("name"),
        shapes_of(geometry, found, has_holes=False),  # its further rings are further areas
        (_limit(fields.get("lowerlimit")), _limit(fields.get("upperlimit"))),
        _KINDS.get(int(fields["type"]), "other"),
        _coded(_CLASSES, fields.get("icaoclass")),
        ", ".join(words for flag, words in _TIMES.items() if fields.get(flag) is True),
    )


def _limit(limit: Any) -> Limit:
    if not isinstance(limit, dict):
        return UNKNOWN
    limit = lower_keys(limit)
    unit, datum = limit.get("unit"), limit.get("referencedatum")
    return limit_of(limit.get("value"), _coded(_UNITS, unit), _coded(_REFERENCES, datum))


def _coded(words: dict[int, str], code: Any) -> str | None:
    return next((word for key, word in words.items() if code in (key, str(key))), None)
