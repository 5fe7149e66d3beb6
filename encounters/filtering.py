"""The dashboard's filters, and which reports they admit."""

from collections.abc import Mapping

from django import forms

from encounters.analysis import Analysed
from encounters.categories import CATEGORIES, COLLISION, NEEDS_READING
from encounters.facts import FACTORS, has_factor
from encounters.fields import choices_of, date_field
from encounters.reading import FIRST_DAY, LAST_DAY
from encounters.states import state_name
from encounters.summary import STACKED, band_of, bands


class FilterForm(forms.Form):
    q = forms.CharField(label="Words", max_length=100, required=False)
    first = date_field("From", required=False)
    last = date_field("To", required=False)
    state = forms.CharField(max_length=100, required=False)
    airport = forms.CharField(label="Airport code", max_length=10, required=False)
    aircraft = forms.CharField(label="Aircraft type", max_length=100, required=False)
    severity = forms.ChoiceField(choices=choices_of(STACKED, "Any"), required=False)
    factor = forms.ChoiceField(choices=[("", "Any"), *FACTORS.items()], required=False)
    excluded = forms.ChoiceField(
        label="Show",
        choices=[("", "Counted reports"), ("only", "Excluded reports")],
        required=False,
    )
    # These two narrow the list alone, so that the charts that they are chosen from stay whole.
    category = forms.ChoiceField(
        choices=choices_of([*CATEGORIES, COLLISION, NEEDS_READING], ""), required=False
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
