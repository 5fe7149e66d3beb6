"""What the user says about the files of an import. A form and the command both give it as text."""

from datetime import UTC, datetime

from pydantic import BaseModel

from airtraffic.readers.layouts import ROLE_LABELS, AltitudeUnit
from airtraffic.snapshots.schedule import TRACK_STEP_S
from core.errors import InputError, quoted
from core.geo.regions import Box
from core.quantities.units import DURATION


class ImportOptions(BaseModel):
    keep: Box | None = None
    observed: tuple[float, float] | None = None  # in seconds since 1970
    snapshot_interval_s: int | None = None
    timezone: str | None = None  # of times that have none
    date_order: str | None = None
    altitude_unit: AltitudeUnit | None = None
    columns: dict[str, str] = {}  # by role; an empty name says that no column has it

    @property
    def are_snapshots(self) -> bool:
        return self.snapshot_interval_s is not None

    def as_typed(self) -> dict[str, str]:
        """The text that would give these options again."""
        times = (datetime.fromtimestamp(seconds, UTC) for seconds in self.observed or ())
        interval_s = self.snapshot_interval_s
        return {
            "observed": "/".join(f"{time:%Y-%m-%dT%H:%M:%S}Z" for time in times),
            "snapshot_interval_s": f"{interval_s} s" if interval_s else "",
            "timezone": self.timezone or "",
            "date_order": self.date_order or "",
            "altitude_unit": self.altitude_unit or "",
        }


def parse_observed(text: str) -> tuple[float, float]:
    """START/END in ISO 8601, in UTC unless they say otherwise."""
    try:
        times = [datetime.fromisoformat(part.strip().upper()) for part in text.split("/")]
        start, end = (time.replace(tzinfo=time.tzinfo or UTC).timestamp() for time in times)
    except ValueError:
        raise InputError(
            f"{quoted(text, 60)} is not a start and an end, such as "
            "2025-06-01T00:00Z/2025-06-03T00:00Z."
        ) from None
    if end <= start:
        raise InputError("The observed time must end after it starts.")
    if not 0 < start < end < min(start + 20 * 366 * 86_400, 4e9):
        raise InputError("The observed time can be 20 years long at most, between 1970 and 2096.")
    return start, end


def parse_interval_s(text: str) -> int:
    seconds = round(DURATION.parse(text).si)
    if not TRACK_STEP_S <= seconds <= 86_400:
        raise InputError(f"The snapshot interval must be from {TRACK_STEP_S} s to 24 h.")
    return seconds


def parse_column(text: str) -> tuple[str, str]:
    role, equals, name = text.partition("=")
    role = role.strip().lower()
    if not equals or role not in ROLE_LABELS:
        raise InputError(f"Write ROLE=NAME, with a role from: {', '.join(ROLE_LABELS)}.")
    return role, name.strip()
