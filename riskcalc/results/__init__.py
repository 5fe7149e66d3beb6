"""From a document to its result."""

from riskcalc.results.assess import assess
from riskcalc.results.schema import Result

__all__ = ["Result", "assess"]
