"""Form fields that several traffic forms share."""

from collections.abc import Callable
from typing import Any

from django import forms

from accounts.models import User
from airtraffic.models import DataSet
from core.errors import FieldError, InputError
from core.regions import SIDES, Box, parse_box


class ParsedField(forms.CharField):
    """Optional text, read by the same function as the command's option."""

    def __init__(self, parse: Callable[[str], Any], **kwargs: Any) -> None:
        super().__init__(required=False, max_length=100, **kwargs)
        self._parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self._parse(text) if text else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class BoxForm(forms.Form):
    south = forms.CharField(required=False, max_length=30)
    west = forms.CharField(required=False, max_length=30)
    north = forms.CharField(required=False, max_length=30)
    east = forms.CharField(required=False, max_length=30)

    @property
    def sides(self) -> list[forms.BoundField]:
        return [self[side] for side in SIDES]

    def cleaned_box(self, *, required: bool) -> Box | None:
        if not required and not any(self.cleaned_data.get(side) for side in SIDES):
            return None
        try:
            return parse_box(self.cleaned_data)
        except FieldError as error:
            self.add_error(error.field, str(error))
            return None


def name_field(**kwargs: Any) -> forms.CharField:
    return forms.CharField(label="Name of the data set", max_length=100, **kwargs)


def site_wide_field() -> forms.BooleanField:
    return forms.BooleanField(
        label="Site-wide", required=False, help_text="Anyone who visits this site can use it."
    )


def check_name_is_free(
    form: forms.Form, owner: User | None, but_for: DataSet | None = None
) -> None:
    taken = DataSet.objects.filter(owner=owner, name__iexact=form.cleaned_data.get("name", ""))
    if (taken.exclude(pk=but_for.pk) if but_for else taken).exists():
        form.add_error("name", "Another data set has this name.")
