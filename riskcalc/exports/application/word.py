"""The form as a Word document to complete."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table as WordTable
from docx.table import _Cell

from riskcalc.display.application.fields import BLANK, Field, Form, Section
from riskcalc.display.tables import Table
from riskcalc.exports.application import word_parts as parts
from riskcalc.exports.subject import Subject

_MARGIN_MM, _WIDTH_MM = 18, 174
_FIELD_WIDTHS_MM, _PROSE_WIDTHS_MM = (13, 58, 103), (66, 26, 35, 47)
_LONGEST_IN_A_ROW = 27  # boxes with longer labels stand one to a line
_INK, _MUTED, _ACCENT, _ALARM = "17263C", "546175", "144A86", "9C1F18"
_OPEN, _WASH = "FFF6E2", "F3F5F9"
# Each style's size in points, its colour, whether it is bold, and the points before and after it.
_STYLES = {
    "Normal": (9.5, _INK, False, 0, 5),
    "Title": (18, _INK, True, 0, 6),
    "Heading 1": (12, _ACCENT, True, 14, 4),
    "Heading 2": (10, _INK, True, 10, 3),
    "Header": (8, "4F2596", True, 0, 0),
    "Footer": (7, _MUTED, False, 0, 0),
    "List Bullet": (9.5, _ALARM, False, 0, 3),
    "Lead": (11, _INK, True, 0, 4),
    "Answer": (9.5, _INK, False, 2, 2),
    "Remark": (8, _MUTED, False, 2, 2),
}


def as_docx(form: Form, subject: Subject) -> bytes:
    word = docx.Document()
    _set_styles(word)
    _set_page(word, form, subject)
    _set_properties(word, subject)
    word.add_heading(form.title, 0)
    parts.write(word.add_paragraph(), subject.document.name, "Lead")
    parts.write(word.add_paragraph(), form.finding, "Lead")
    word.add_paragraph(form.about)
    if form.cautions:
        word.add_heading("Before you file", 2)
    for caution in form.cautions:
        parts.write(word.add_paragraph(style="List Bullet"), caution)
    for section in form.sections:
        _add_section(word, section)
    content = io.BytesIO()
    word.save(content)
    return content.getvalue()


def _set_styles(word: Document) -> None:
    for name, (size_pt, colour, is_bold, before_pt, after_pt) in _STYLES.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
        style = word.styles[name]
        style.font.size, style.font.bold = Pt(size_pt), is_bold
        style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before_pt), Pt(after_pt)
        spacing.line_spacing = 1
    word.styles["Normal"].font.name = "Calibri"


def _set_page(word: Document, form: Form, subject: Subject) -> None:
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(_MARGIN_MM)
    page.top_margin = page.bottom_margin = Mm(22)
    if form.simulated:
        page.header.paragraphs[0].text = f"Simulated {form.simulated}: not for a real flight"
    footer = page.footer.paragraphs[0]
    footer.text = f"{subject.stamp} Not EASA’s own sheet. Page "
    parts.add_page_number(footer)
    footer.add_run(f"\nFingerprint {subject.result.fingerprint}")


def _set_properties(word: Document, subject: Subject) -> None:
    """In place of those of the library's template."""
    properties = word.core_properties
    properties.title = parts.fit_for_xml(subject.document.name)
    properties.author, properties.comments = "UAS Risk", ""
    properties.identifier = subject.result.fingerprint
    properties.created = properties.modified = subject.saved or datetime.now(UTC)


def _add_section(word: Document, section: Section) -> None:
    parts.write(word.add_heading(level=1), section.title)
    if section.note:
        note = word.add_paragraph(style="Remark")
        note.paragraph_format.keep_with_next = True
        parts.write(note, section.note)
    if section.fields:
        table = _new_table(word, _FIELD_WIDTHS_MM)
        for field in section.fields:
            _add_field(table, field)
    if section.table:
        _add_table(word, section.table)


def _new_table(word: Document, widths_mm: tuple[float, ...]) -> WordTable:
    table: WordTable = word.add_table(0, len(widths_mm), "Table Grid")
    table.autofit = False
    for column, width_mm in zip(table.columns, widths_mm, strict=True):
        column.width = Mm(width_mm)
    return table


def _add_field(table: WordTable, field: Field) -> None:
    number, label, answer = parts.add_row(table, field.answer + field.remark).cells
    for cell, text in ((number, field.number), (label, field.label)):
        _fill(cell, text)
        parts.shade(cell, _WASH)
    _fill(answer, field.answer or ("" if field.boxes else BLANK))
    is_list = any(len(box.label) > _LONGEST_IN_A_ROW for box in field.boxes)
    for index, box in enumerate(field.boxes):
        if index:
            answer.paragraphs[0].add_run("\n" if is_list else "    ")
        parts.add_tick_box(answer.paragraphs[0], box.label, box.is_ticked)
    if field.is_open:
        parts.shade(answer, _OPEN)
    remark = f"{BLANK}. {field.remark}" if field.is_open and field.boxes else field.remark
    for line in remark.splitlines():
        parts.write(answer.add_paragraph(), line.strip(), "Remark")


def _add_table(word: Document, given: Table) -> None:
    if given.caption:
        word.add_heading(given.caption, 2)
    figures_mm = (*[21] * (len(given.columns) - 2), 27)
    even_mm = (_WIDTH_MM - sum(figures_mm), *figures_mm)
    table = _new_table(word, _PROSE_WIDTHS_MM if given.is_prose else even_mm)
    for cell, title in zip(parts.add_row(table, is_header=True).cells, given.columns, strict=True):
        _fill(cell, title)
        parts.shade(cell, _WASH)
    for row in given.rows:
        for cell, text in zip(parts.add_row(table, "".join(row)).cells, row, strict=True):
            _fill(cell, text)
            if text == BLANK:
                parts.shade(cell, _OPEN)


def _fill(cell: _Cell, text: str) -> None:
    """A paragraph to a line, as each may run in its own direction."""
    first, *others = text.split("\n")
    parts.write(cell.paragraphs[0], first, "Answer")
    for line in others:
        parts.write(cell.add_paragraph(), line, "Answer")
