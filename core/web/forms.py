"""What the forms of every kind of data set share."""

from typing import Any, ClassVar

from django import forms

from core.models import Job
from core.quotas import QuotaError, check_quota
from core.web.uploads import FilesField, keep_uploads


def name_field(**kwargs: Any) -> forms.CharField:
    return forms.CharField(label="Name of the data set", max_length=100, **kwargs)


def site_wide_field() -> forms.BooleanField:
    return forms.BooleanField(
        label="Site-wide", required=False, help_text="Anyone who visits this site can use it."
    )


def check_name_is_free(form: forms.Form, others: Any, owner: Any) -> None:
    """`others` are the data sets of its kind."""
    if others.filter(owner=owner, name__iexact=form.cleaned_data.get("name", "")).exists():
        form.add_error("name", "Another data set has this name.")


class FilesForm(forms.Form):
    """Files that a job is to import. A subclass has the field `uploads`."""

    def __init__(self, user: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_uploads(self) -> Any:
        try:
            check_quota(self.user, sum(file.size for file in self.cleaned_data["uploads"]))
        except QuotaError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data["uploads"]

    def plan_and_request(self, **files: Any) -> tuple[str, Any]:
        """The job's plan, and the import request that becomes its parameters."""
        raise NotImplementedError

    def job(self) -> Job:
        """A new job with its uploads on disk. It is not yet saved or started."""
        job = Job(owner=self.user)
        inputs, allowance = keep_uploads(self.cleaned_data["uploads"], job.folder / "uploads")
        job.plan, import_request = self.plan_and_request(
            inputs=inputs, max_unpacked_bytes=allowance
        )
        job.title = f"Import into {import_request.name}"
        job.parameters = import_request.model_dump(mode="json")
        return job


class DataSetUploadForm(FilesForm):
    """Files, and the data set that they go into."""

    model: ClassVar[Any]
    uploads = FilesField(label="Files", help_text="Up to 1 GB in all.")
    data_set: Any = forms.ModelChoiceField(
        None, label="Add to", empty_label="A new data set", required=False
    )
    name = name_field(required=False)
    origin = forms.CharField(
        label="Source", max_length=300, required=False, help_text="Optional. Who made it."
    )
    licence = forms.CharField(max_length=300, required=False, help_text="Optional.")
    site_wide = site_wide_field()

    def __init__(self, user: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(user, *args, **kwargs)
        targets: Any = self.fields["data_set"]
        targets.queryset = (
            self.model.objects.managed_by(user).filter(is_simulated=False).only("name", "owner")
        )
        if not user.is_administrator:
            del self.fields["site_wide"]

    @property
    def owner(self) -> Any:
        return None if self.cleaned_data.get("site_wide") else self.user

    @property
    def destination(self) -> dict[str, Any]:
        """The fields of an import request that say where it goes."""
        data_set = self.cleaned_data["data_set"]
        return {
            "data_set_id": data_set and data_set.pk,
            "name": data_set.name if data_set else self.cleaned_data["name"],
            "owner_id": data_set.owner_id if data_set else self.owner and self.owner.pk,
            "origin": self.cleaned_data["origin"],
            "licence": self.cleaned_data["licence"],
        }

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("data_set"):
            return
        if not self.cleaned_data.get("name") and "name" not in self.errors:
            self.add_error("name", "A new data set needs a name.")
        check_name_is_free(self, self.model.objects, self.owner)
