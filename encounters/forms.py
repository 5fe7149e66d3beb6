from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from core.errors import InputError
from core.files.columns import Cell, Column
from core.files.times import DATE_ORDERS
from core.web.forms import FilesForm
from core.web.uploads import FilesField
from encounters.analysis import Analysed
from encounters.categories import CATEGORIES, COLLISION, NEEDS_READING
from encounters.columns import FIELDS
from encounters.facts import FACTORS, FLAGS, Facts, has_factor, shown
from encounters.importing import PLAN, ImportRequest
from encounters.models import Collection
from encounters.quantifying import CERTAIN_DAMAGE_FT_S, CRITICAL_SHARES
from encounters.reading import FIRST_DAY, LAST_DAY, MAX_NARRATIVE_CHARS
from encounters.states import state_name
from encounters.summary import STACKED, band_of, bands
from encounters.tables import job as table_job
from encounters.tables.specs import TableSpec

_SIZES = ("small", "large")
_CHOICES = dict.fromkeys([*FLAGS, "has_tower"], ("yes", "no")) | {
    "size": _SIZES,
    "airspace_class": tuple("ABCDEG"),
    "kind": tuple(CRITICAL_SHARES),
}


def _choices(words: Sequence[str], blank: str) -> list[tuple[str, str]]:
    return [("", blank), *((word, word[0].upper() + word[1:]) for word in words)]


def _date_field(label: str, **kwargs: Any) -> forms.DateField:
    return forms.DateField(
        label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **kwargs
    )


class ColumnField(forms.CharField):
    """Reads what is typed just as a table's cell is read."""

    def __init__(self, name: str, column: Column, required: bool = False) -> None:
        widget = (
            forms.Select(choices=_choices(_CHOICES[name], "Unknown")) if name in _CHOICES else None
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


class DateOrderForm(forms.Form):
    date_order = forms.ChoiceField(
        label="Order of dates",
        choices=[("", "Tell it from the file"), *DATE_ORDERS.items()],
        required=False,
        help_text="Only for dates such as 4/1/2021. The FAA writes the month first.",
    )


class UploadForm(FilesForm, DateOrderForm):
    uploads = FilesField(label="Files", help_text="Up to 20 MB in all.")
    data_set: Any = forms.ModelChoiceField(
        None, label="Add to", empty_label="A new collection", required=False
    )
    name = forms.CharField(label="Name of the collection", max_length=100, required=False)

    def __init__(self, user: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(user, *args, **kwargs)
        targets: Any = self.fields["data_set"]
        targets.queryset = user.collections.only("name", "owner")

    def clean(self) -> None:
        super().clean()
        if not (
            self.cleaned_data.get("data_set")
            or self.cleaned_data.get("name")
            or "name" in self.errors
        ):
            self.add_error("name", "A new collection needs a name.")

    def plan_and_request(self, **files: Any) -> tuple[str, ImportRequest]:
        typed = self.cleaned_data
        return PLAN, ImportRequest(
            owner_id=self.user.pk,
            collection_id=typed["data_set"] and typed["data_set"].pk,
            name=str(typed["data_set"] or typed["name"]),
            date_order=typed["date_order"] or None,
            **files,
        )


class NameForm(forms.Form):
    name = forms.CharField(label="Name of the collection", max_length=100)


class FactsForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update({name: ColumnField(name, column) for name, column in FIELDS.items()})

    @property
    def facts(self) -> Facts:
        return {name: self.cleaned_data[name] for name in FIELDS}

    @property
    def fact_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in FIELDS]


class NewReportForm(FactsForm):
    date = _date_field("Date")
    city = forms.CharField(max_length=100, required=False)
    state = forms.CharField(max_length=100, required=False)
    narrative = forms.CharField(
        max_length=MAX_NARRATIVE_CHARS, required=False, widget=forms.Textarea({"rows": 5})
    )

    def clean(self) -> None:
        super().clean()
        if not FIRST_DAY <= self.cleaned_data.get("date", FIRST_DAY) <= LAST_DAY:
            self.add_error("date", f"Enter a date from {FIRST_DAY.year} to {LAST_DAY.year}.")
        if not (
            self.errors
            or self.cleaned_data["narrative"]
            or any(v is not None for v in self.facts.values())
        ):
            self.add_error("narrative", "Give a narrative, or at least one of the facts below.")


class CorrectionForm(FactsForm):
    is_excluded = forms.BooleanField(
        label="Exclude it, as a duplicate or no valid report", required=False
    )
    note = forms.CharField(
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="Optional. Why you changed it.",
    )

    def corrections(self, read: Facts) -> Facts:
        return {
            name: value
            for name, value in self.facts.items()
            if shown(value) != shown(read.get(name))
        }


class RowForm(forms.Form):
    def __init__(self, spec: TableSpec, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, column in spec.columns.items():
            self.fields[name] = ColumnField(name, column, name in (spec.key, *spec.needed))


class TableFileForm(FilesForm):
    uploads = FilesField(
        label="Files",
        help_text="CSV, workbooks or a zip, up to 20 MB. Their rows are added to these, or replace "
        "them.",
    )

    def __init__(self, collection: Collection, table: str, *sent: Any) -> None:
        super().__init__(collection.owner, *sent)
        self._collection, self._table = collection, table

    def plan_and_request(self, **files: Any) -> tuple[str, table_job.TableImportRequest]:
        name = f"the table of {self._table} in {self._collection}"
        return table_job.PLAN, table_job.TableImportRequest(
            collection_id=self._collection.pk, table=self._table, name=name, **files
        )


class SettingsForm(forms.Form):
    small_ft_s = forms.FloatField(
        label="Damage by a small drone starts at, ft/s",
        min_value=0,
        max_value=CERTAIN_DAMAGE_FT_S - 1,
        help_text="219.9 is inferred from the report’s example.",
    )
    large_ft_s = forms.FloatField(
        label="Damage by a large drone starts at, ft/s",
        min_value=0,
        max_value=CERTAIN_DAMAGE_FT_S - 1,
        help_text="200 is inferred from the range that it names.",
    )
    unknown_size = forms.ChoiceField(
        label="A drone of unknown size is",
        choices=_choices(_SIZES, "")[1:],
        help_text="Large is the cautious choice. The report’s example takes small.",
    )


class FilterForm(forms.Form):
    q = forms.CharField(label="Words", max_length=100, required=False)
    first = _date_field("From", required=False)
    last = _date_field("To", required=False)
    state = forms.CharField(max_length=100, required=False)
    airport = forms.CharField(label="Airport code", max_length=10, required=False)
    aircraft = forms.CharField(label="Aircraft type", max_length=100, required=False)
    severity = forms.ChoiceField(choices=_choices(STACKED, "Any"), required=False)
    factor = forms.ChoiceField(choices=[("", "Any"), *FACTORS.items()], required=False)
    excluded = forms.ChoiceField(
        label="Show",
        choices=[("", "Counted reports"), ("only", "Excluded reports")],
        required=False,
    )
    # These two narrow the list alone, so that the charts that they are chosen from stay whole.
    category = forms.ChoiceField(
        choices=_choices([*CATEGORIES, COLLISION, NEEDS_READING], ""), required=False
    )
    band = forms.ChoiceField(choices=[("", ""), *bands()], required=False)

    @property
    def shown_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ("category", "band")]

    @property
    def is_filtering(self) -> bool:
        return any(field.value() for field in self.shown_fields)

    def clean_state(self) -> str:
        return state_name(self.cleaned_data["state"])

    def clean(self) -> None:
        super().clean()
        first, last = (self.cleaned_data.get(end) for end in ("first", "last"))
        if first and last and last < first:
            self.add_error("last", "This is before the first date.")

    def is_in_time(self, report: Analysed) -> bool:
        first, last, day = self.cleaned_data["first"], self.cleaned_data["last"], report.case.date
        return (first or FIRST_DAY) <= day <= (last or LAST_DAY) if day else not (first or last)

    def admits(self, report: Analysed) -> bool:
        asked, case = self.cleaned_data, report.case
        alike = {
            "state": case.state,
            "airport": report.airport.code if report.airport else "",
            "aircraft": case.facts.get("aircraft") or "",
            "severity": report.severity,
        }
        return (
            case.is_excluded == bool(asked["excluded"])
            and self.is_in_time(report)
            and _matches(asked, alike)
            and (not asked["factor"] or has_factor(case.facts, asked["factor"]))
        )

    def lists(self, report: Analysed) -> bool:
        chosen = {"category": report.cell or report.severity, "band": band_of(report.risk.fatality)}
        return _matches(self.cleaned_data, chosen)


def _matches(asked: Mapping[str, str], values: Mapping[str, str]) -> bool:
    return all(asked[name].casefold() in ("", value.casefold()) for name, value in values.items())
