"""The forms that import, type and correct reports, and that change the tables."""

from typing import Any

from django import forms

from core.files.times import DATE_ORDERS
from core.web.forms import FilesForm
from core.web.uploads import FilesField
from encounters.columns import FIELDS
from encounters.facts import Facts, shown
from encounters.fields import SIZES, ColumnField, choices_of, date_field
from encounters.importing import PLAN, ImportRequest
from encounters.models import Collection
from encounters.quantifying import CERTAIN_DAMAGE_FT_S
from encounters.reading import FIRST_DAY, LAST_DAY, MAX_NARRATIVE_CHARS
from encounters.tables import job as table_job
from encounters.tables.specs import TableSpec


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
    date = date_field("Date")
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
        choices=choices_of(SIZES, "")[1:],
        help_text="Large is the cautious choice. The report’s example takes small.",
    )
