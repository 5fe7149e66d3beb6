"""Uploading files, and saying what the columns of an unfamiliar table hold."""

from pathlib import Path
from typing import Any
from uuid import UUID

from django.core.files.move import file_move_safe
from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.access import for_users
from accounts.models import User
from airtraffic.forms.imports import ColumnsForm, UploadForm
from airtraffic.importing import stages
from airtraffic.importing.order import ImportOrder
from airtraffic.readers.preview import first_cells, first_reports, unfamiliar_table
from airtraffic.views.access import NEW_JOBS, own_job
from core.errors import InputError
from core.files.archives import list_inputs
from core.jobs import control
from core.middleware import takes_large_uploads
from core.models import Job

# Real traffic data shrinks about twentyfold at best. Far beyond that, an archive is a bomb.
MOST_EXPANSION, UNPACKED_ALLOWANCE_BYTES, MOST_UNPACKED_BYTES = 100, 100_000_000, 30_000_000_000


@takes_large_uploads
@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def upload(request: HttpRequest, user: User) -> HttpResponse:
    if request.method != "POST":
        form = UploadForm(user, initial={"data_set": request.GET.get("data_set")})
        return render(request, "traffic/upload.html", {"form": form})
    form = UploadForm(user, request.POST, request.FILES)
    if not form.is_valid():
        return render(request, "traffic/upload.html", {"form": form}, status=422)
    NEW_JOBS.count(user.pk)
    job = Job(owner=user, plan=stages.PLAN)
    uploads = form.cleaned_data["uploads"]
    inputs = list_inputs([_stored(file, job.folder / "uploads") for file in uploads])
    unpacked = UNPACKED_ALLOWANCE_BYTES + MOST_EXPANSION * sum(file.size for file in uploads)
    order = form.order(inputs=inputs, max_unpacked_bytes=min(unpacked, MOST_UNPACKED_BYTES))
    job.title, job.parameters = f"Import into {order.name}", order.model_dump(mode="json")
    if unfamiliar_table(inputs, job.folder):
        job.save()
    else:
        control.start(job)
    return redirect("airtraffic:job", job.pk)


def _stored(file: UploadedFile, folder: Path) -> Path:
    """Django has already cut the name down to one harmless part of a path."""
    folder.mkdir(parents=True, exist_ok=True)
    name = str(file.name).encode()[-200:].decode(errors="ignore")
    path, copies = folder / name, 1
    while path.exists():
        copies += 1
        path = folder / f"({copies}) {name}"
    if isinstance(file, TemporaryUploadedFile):
        file_move_safe(file.temporary_file_path(), str(path))
    else:
        path.write_bytes(file.read())
    return path


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def columns(request: HttpRequest, user: User, job_id: UUID) -> HttpResponse:
    job = own_job(request, job_id)
    if job.plan != stages.PLAN:
        raise Http404
    if job.state in (Job.State.RUNNING, Job.State.DONE):
        return redirect("airtraffic:job", job.pk)
    order = ImportOrder.model_validate(job.parameters)
    preview = unfamiliar_table(order.inputs, job.folder)
    names = preview.batch.cells.column_names if preview else []
    form = ColumnsForm(names, order.options, request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"job": job, "form": form, "preview": preview, "columns": names}
    if preview:
        context["cells"] = first_cells(preview)
    if form.is_valid():
        order.options = form.chosen_options()
        try:
            context["reports"] = first_reports(preview, order.options) if preview else []
        except InputError as error:
            form.add_error(None, str(error))
        if form.is_valid() and "preview" not in request.POST:
            NEW_JOBS.count(user.pk)
            control.start(job, order.model_dump(mode="json"))
            return redirect("airtraffic:job", job.pk)
    return render(request, "traffic/columns.html", context)
