"""Imports, which take the fields of the site's own upload forms, and the jobs that run them."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest
from ninja import Query, Router, Schema, Status

from accounts.models import User
from airtraffic.forms import imports as traffic_forms
from core.errors import FieldError
from core.jobs import control
from core.jobs.views import NEW_JOBS, own_job, own_jobs
from core.models import Job
from core.web.uploads import FilesField
from encounters import forms as encounter_forms
from geodata import forms as ground_forms
from geodata.airspace import forms as airspace_forms
from riskcalc.api.base import REFUSALS, Page, Paging, caller, takes

router = Router(tags=["Imports and jobs"])
LARGE_UPLOADS = ("import_traffic", "import_ground", "import_airspace")


class JobOut(Schema):
    id: UUID
    title: str
    state: Job.State
    message: str
    percent: int
    created: datetime
    page: str
    result: dict[str, Any] | None


def _described(job: Job) -> dict[str, Any]:
    percent = 100 if job.state == Job.State.DONE else control.progress_of(job).percent
    return vars(job) | {"percent": percent, "page": job.get_absolute_url()}


def _keys(choices: Any) -> list[str]:
    return [
        key
        for value, label in choices
        for key in (_keys(label) if isinstance(label, list) else [value])
    ]


def _multipart(form: Any) -> dict[str, Any]:
    def shape(field: Any) -> dict[str, Any]:
        if isinstance(field, FilesField):
            file = {"type": "string", "format": "binary", "minLength": 1}
            return {"type": "array", "items": file, "minItems": 1}
        if type(field) is forms.ChoiceField:
            return {"type": "string", "enum": _keys(field.choices)}
        return {"type": "boolean" if isinstance(field, forms.BooleanField) else "string"}

    fields = form.base_fields
    schema: dict[str, Any] = {
        "type": "object",
        "properties": {
            name: shape(f) | {"description": f"{f.label or name.title()}. {f.help_text}".strip()}
            for name, f in fields.items()
        },
        "required": [name for name, field in fields.items() if field.required],
    }
    schema["properties"]["name"]["examples"] = ["My data"]
    return {
        "response": {202: JobOut, **REFUSALS},
        "openapi_extra": takes(schema, media_type="multipart/form-data"),
    }


def _start(request: HttpRequest, form_class: Any) -> Any:
    user: User = caller(request)
    form = form_class(user, request.POST, request.FILES)
    if not form.is_valid():
        name, (message, *_) = next(iter(form.errors.items()))
        raise FieldError(name, message)
    _refuse_what_would_be_ignored(request, form)
    NEW_JOBS.count(user.pk)
    control.start(job := form.job())
    return Status(202, _described(job))


def _refuse_what_would_be_ignored(request: HttpRequest, form: Any) -> None:
    """The upload page hides these fields when they do not apply. A caller has to be told."""
    target, name = form.cleaned_data["data_set"], form.cleaned_data["name"]
    if target and name and name != target.name:
        raise FieldError("name", "This names a new data set. Leave it out, or leave out data_set.")
    if not forms.CheckboxInput().value_from_datadict(request.POST, request.FILES, "site_wide"):
        return
    if "site_wide" not in form.base_fields:
        raise FieldError("site_wide", "This kind of data cannot be site-wide.")
    if "site_wide" not in form.fields:
        raise FieldError("site_wide", "Only an administrator can make a data set site-wide.")
    if target and target.owner_id:
        raise FieldError("site_wide", "This is for a new data set, and data_set is a private one.")


@router.post("/imports/traffic", **_multipart(traffic_forms.UploadForm))
def import_traffic(request: HttpRequest) -> Any:
    """If a table's columns are unfamiliar, the job fails, and its page asks what they hold."""
    return _start(request, traffic_forms.UploadForm)


@router.post("/imports/ground", **_multipart(ground_forms.UploadForm))
def import_ground(request: HttpRequest) -> Any:
    return _start(request, ground_forms.UploadForm)


@router.post("/imports/airspace", **_multipart(airspace_forms.UploadForm))
def import_airspace(request: HttpRequest) -> Any:
    """OpenAir, openAIP, FAA GeoJSON, ED-269 or ED-318. Planned flights list what they touch."""
    return _start(request, airspace_forms.UploadForm)


@router.post("/imports/encounters", **_multipart(encounter_forms.UploadForm))
def import_encounters(request: HttpRequest) -> Any:
    return _start(request, encounter_forms.UploadForm)


@router.get("/jobs", response={200: Page[JobOut], **REFUSALS})
def list_jobs(request: HttpRequest, paging: Query[Paging]) -> Any:
    """Without their results."""
    return paging.of(own_jobs(request), lambda job: _described(job) | {"result": None})


@router.get("/jobs/{uuid:job_id}", response={200: JobOut, **REFUSALS})
def get_job(request: HttpRequest, job_id: UUID) -> Any:
    return _described(own_job(request, job_id))


@router.delete("/jobs/{uuid:job_id}", response={204: None, **REFUSALS})
def delete_job(request: HttpRequest, job_id: UUID) -> Any:
    """It then leaves your quota. What it imported stays."""
    own_job(request, job_id).delete()
    return Status(204, None)


@router.post("/jobs/{uuid:job_id}/cancel", response={200: JobOut, **REFUSALS})
def cancel_job(request: HttpRequest, job_id: UUID) -> Any:
    control.cancel(own_job(request, job_id))
    return _described(own_job(request, job_id))


@router.post("/jobs/{uuid:job_id}/retry", response={200: JobOut, **REFUSALS})
def retry_job(request: HttpRequest, job_id: UUID) -> Any:
    job = own_job(request, job_id)
    NEW_JOBS.count(job.owner_id)
    control.start(job)
    return _described(own_job(request, job_id))
