"""The fields that the forms of encounter reports share."""

from collections.abc import Sequence
from typing import Any

from django import forms

from core.errors import InputError
from core.files.columns import Cell, Column
from core.wording import capitalised
from encounters.facts import FLAGS
from encounters.quantifying import CRITICAL_SHARES

SIZES = ("small", "large")
_CHOICES = dict.fromkeys([*FLAGS, "has_tower"], ("yes", "no")) | {
    "size": SIZES,
    "airspace_class": tuple("ABCDEG"),
    "kind": tuple(CRITICAL_SHARES),
}


def choices_of(words: Sequence[str], blank: str) -> list[tuple[str, str]]:
    return [("", blank), *((word, capitalised(word)) for word in words)]


def date_field(label: str, **kwargs: Any) -> forms.DateField:
    return forms.DateField(
        label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **kwargs
    )


class ColumnField(forms.CharField):
    """Reads what is typed just as a table's cell is read."""

    def __init__(self, name: str, column: Column, required: bool = False) -> None:
        widget = (
            forms.Select(choices=choices_of(_CHOICES[name], "Unknown"))
            if name in _CHOICES
            else None
        )
        super().__init__(label=column.label, required=required, widget=widget, max_length=100)
        self._column = column

    def clean(self, value: Any) -> Any:
        try:
            read = self._column.value(Cell(super().clean(value)))
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        if read is None and self.required:
            raise forms.ValidationError("This is needed.")
        return read
