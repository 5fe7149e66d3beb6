"""Which folds of a result are drawn. In a long form, a costly one waits until it is opened."""

from collections.abc import Collection
from dataclasses import dataclass

from riskcalc.editor.values import FormValues

TORNADO, LIMITS = "fold-tornado", "fold-limits"
MANY_INPUTS = 1000  # about thirty areas


@dataclass(frozen=True)
class DrawnFolds:
    """Ask whether a fold's id is `in` it."""

    only: Collection[str] | None = None  # None is every fold

    def __contains__(self, fold_id: str) -> bool:
        return self.only is None or fold_id in self.only


ALL_FOLDS = DrawnFolds()


def drawn_folds(values: FormValues, unfolded: Collection[str] = ()) -> DrawnFolds:
    return DrawnFolds(unfolded) if len(values.typed) > MANY_INPUTS else ALL_FOLDS
