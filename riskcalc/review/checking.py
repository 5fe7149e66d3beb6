"""Compute a stored revision again, and say whether it still comes out the same."""

import math
from dataclasses import dataclass
from typing import Any

from riskcalc.document import Document
from riskcalc.engine import MODEL_VERSION
from riskcalc.models import Revision
from riskcalc.results import Result, assess
from riskcalc.results.assess import fingerprint

# A later version may reword these, or draw other samples, without another result.
_NOT_COMPARED = {
    "model_version",
    "fingerprint",
    "warnings",
    "changes",
    "sensitivity",
    "ways_down",
    "uncertainty",
    "assumptions",
    "next_steps",
    "notes",
    "inputs",
    "about",
    "cautions",
    "rules",  # a guide, which follows the law and not the model
}


@dataclass(frozen=True)
class Check:
    revision: Revision
    is_intact: bool  # its inputs give its fingerprint
    fresh: Result
    is_same: bool


def checked(revision: Revision) -> Check:
    fresh = assess(revision.document, held=revision.result.records)
    is_intact = (
        fingerprint(revision.document, revision.model_version) == revision.result.fingerprint
    )
    return Check(
        revision, is_intact, fresh, agrees(revision.result_json, fresh.model_dump(mode="json"))
    )


def version_behind(document: Document, claimed: str) -> str | None:
    """The model version, of today's or an earlier one, in which it has this fingerprint."""
    versions = map(str, range(int(MODEL_VERSION), 0, -1))
    return next((each for each in versions if fingerprint(document, each) == claimed), None)


def agrees(stored: Any, fresh: Any) -> bool:
    """In all that was stored. A later version may have more to say."""
    if isinstance(stored, dict) and isinstance(fresh, dict):
        return all(agrees(stored[key], fresh.get(key)) for key in stored.keys() - _NOT_COMPARED)
    if isinstance(stored, list) and isinstance(fresh, list):
        return len(stored) == len(fresh) and all(map(agrees, stored, fresh))
    if isinstance(stored, float | int) and isinstance(fresh, float | int):
        return math.isclose(stored, fresh, rel_tol=1e-9)
    return bool(stored == fresh)
