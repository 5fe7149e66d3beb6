"""What may be written in a review, on its page and through the API alike."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django import forms

from riskcalc.models import Entry, Revision
from riskcalc.review.subjects import WHOLE, subjects

REVIEWERS_KINDS = (Entry.Kind.COMMENT, Entry.Kind.CHANGES, Entry.Kind.ACCEPTED)
OWNERS_KINDS = (Entry.Kind.COMMENT, Entry.Kind.SENT)
LONGEST_TEXT = 5000


class EntryForm(forms.Form):
    about = forms.ChoiceField(required=False)
    text = forms.CharField(
        label="Comment", max_length=LONGEST_TEXT, required=False, widget=forms.Textarea({"rows": 4})
    )

    def __init__(
        self,
        data: Mapping[str, Any],
        revision: Revision,
        kinds: tuple[str, ...],
        about: str | None = None,
    ) -> None:
        super().__init__(data or None, initial={"about": about})
        self.kind, self._kinds = data.get("kind", ""), kinds
        self._subjects = subjects(revision.document, revision.result)
        grouped = groupby(self._subjects.items(), lambda item: item[1].group)
        choices: Any = self.fields["about"]
        choices.choices = [
            ("", WHOLE),
            *((group, [(key, each.choice) for key, each in items]) for group, items in grouped),
        ]

    def clean(self) -> None:
        super().clean()
        if self.kind not in self._kinds:
            raise forms.ValidationError("Use one of the buttons below.")
        if (
            self.kind in (Entry.Kind.COMMENT, Entry.Kind.CHANGES)
            and not self.data.get("text", "").strip()
        ):
            self.add_error("text", "Write something first.")
        if self.kind == Entry.Kind.ACCEPTED and self.data.get("about"):
            self.add_error(
                "about",
                "An acceptance is of the whole assessment. Choose that, or comment instead.",
            )

    @property
    def subject(self) -> str:
        return str(self._subjects.get(self.cleaned_data["about"], ""))
