from typing import NamedTuple


class Finding(NamedTuple):
    """A doubt about one field of a section, before it is given its place in the document."""

    code: str
    field: str
    message: str
    understates: bool = False
