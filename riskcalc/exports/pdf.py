"""Typeset the report. Its content goes to Typst as data, so no text of a user's is ever markup."""

import json
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from riskcalc.exports.pdf_content import content_of
from riskcalc.exports.subject import Subject

_TEMPLATE = Path(__file__).with_name("report.typ")
# report.typ names their families.
_FONT_PACKAGES = (
    "fontpkg_noto_sans",
    "fontpkg_noto_sans_arabic",
    "fontpkg_noto_sans_khmer",
    "fontpkg_noto_sans_tamil",
    "fontpkg_noto_sans_telugu",
    "fontpkg_noto_sans_thai",
    "fontpkg_heebo",
    "fontpkg_hind_siliguri",
    "noto_cjk_sans_otc",
)


def as_pdf(subject: Subject) -> bytes:
    import typst  # large, and most processes never need it

    content = json.dumps(content_of(subject), default=vars)
    pdf = typst.compile(_TEMPLATE, font_paths=_fonts(), sys_inputs={"content": content})
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _fonts() -> Any:
    """The machine's own fonts serve only for scripts that these lack."""
    import typst

    return typst.Fonts(font_paths=[str(files(package)) for package in _FONT_PACKAGES])
