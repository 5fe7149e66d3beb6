"""Count what an import skipped, by reason, with the place of the first of each."""

from typing import Any

from pydantic import BaseModel


class Skipped(BaseModel):
    count: int
    first: str = ""


class Tally(BaseModel):
    reasons: dict[str, Skipped] = {}

    def add(self, reason: str, count: Any = 1, first: str = "") -> None:
        """The count may be one of numpy's."""
        if count:
            self.reasons.setdefault(reason, Skipped(count=0, first=first)).count += int(count)

    def absorb(self, other: "Tally") -> None:
        for reason, skipped in other.reasons.items():
            self.add(reason, skipped.count, skipped.first)

    def count(self, *reasons: str) -> int:
        return sum(self.reasons[reason].count for reason in reasons if reason in self.reasons)

    def lines(self) -> list[str]:
        ranked = sorted(self.reasons.items(), key=lambda item: -item[1].count)
        return [
            f"{skipped.count:,} {reason}" + (f" (first: {skipped.first})" if skipped.first else "")
            for reason, skipped in ranked
        ]
