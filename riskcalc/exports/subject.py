from dataclasses import dataclass
from datetime import datetime

from core.quantities.formatting import utc_moment
from riskcalc.document import Document
from riskcalc.results import Result


@dataclass(frozen=True)
class Subject:
    """What is exported. A file that was assessed by command has no revision and no author."""

    document: Document
    result: Result
    revision: int | None = None
    saved: datetime | None = None
    author: str = ""
    check_at: str = ""  # the address of the check page, on a site that has a public one

    @property
    def stamp(self) -> str:
        saved = f"Revision {self.revision}, saved {utc_moment(self.saved)}. " if self.saved else ""
        return f"{saved}Model version {self.result.model_version}."
