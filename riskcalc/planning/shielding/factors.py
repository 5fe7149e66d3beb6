"""The step from an estimate to the factor that is applied, for surveys and tracks alike."""

from typing import Any, Literal

from core.quantities.formatting import rounded_up
from riskcalc.document.faa.factor_record import FactorRecord

Level = Literal[50, 100, 200]
LEVELS_FT: tuple[Level, ...] = (50, 100, 200)
UPPER_END = "the upper end of its 95% interval"
NO_CREDIT = "as the evidence does not show any shielding"


def factor_to_apply(high: float) -> float:
    """From the upper end of an estimate's interval."""
    return min(rounded_up(high, 2), 1)


def shielding_fields(record: FactorRecord) -> dict[str, Any]:
    """What to put in an area's `shielding`."""
    return {
        "factors": "own",
        "own_factor": record.factor,
        "factor_record": record.model_dump(mode="json"),
    }
