"""Population and elevation data sets: listing, uploading and deleting them."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import for_users
from accounts.guests import current_owner
from accounts.models import User
from core.files.tally import Tally
from core.jobs import control
from core.jobs.views import NEW_JOBS, own_job, recent_jobs, upload_page
from core.models import Job
from core.web.middleware import takes_large_uploads
from geodata.forms import ReadingForm, UploadForm
from geodata.import_jobs import PLANS
from geodata.importing.request import GroundImportRequest
from geodata.importing.survey import survey
from geodata.models import GroundData


@require_safe
@never_cache
def listing(request: HttpRequest) -> HttpResponse:
    data_sets = GroundData.objects.visible_to(current_owner(request)).prefetch_related("parts")
    context = {"data_sets": data_sets, "jobs": recent_jobs(request, "geodata")}
    return render(request, "geodata/data_sets.html", context)


@takes_large_uploads
@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def upload(request: HttpRequest, user: User) -> HttpResponse:
    return upload_page(request, user, UploadForm, "geodata/upload.html")


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def job(request: HttpRequest, job_id: UUID) -> HttpResponse:
    """An import that has stopped asks here how its files are to be read."""
    job = own_job(request, job_id, "geodata")
    is_import = job.plan in PLANS.values()
    context = {"job": job, "is_import": is_import, "progress": control.progress_of(job)}
    if job.result:
        skipped = Tally.model_validate(job.result.get("skipped", {}))
        context["summary"] = job.result | {"skipped": skipped}
    elif is_import and job.state != Job.State.RUNNING:
        import_request = GroundImportRequest.model_validate(job.parameters)
        form = context["form"] = ReadingForm(import_request, survey(job), request.POST or None)
        if form.is_valid():
            NEW_JOBS.count(job.owner_id)
            import_request.reading = form.reading()
            control.start(job, import_request.model_dump(mode="json"))
            return redirect(job)
    return render(request, "geodata/job.html", context)


@require_POST
@for_users
def delete(request: HttpRequest, user: User, ground_id: UUID) -> HttpResponse:
    delete_data_set(request, GroundData.objects.managed_by(user), ground_id)
    return redirect("geodata:data_sets")


def delete_data_set(request: HttpRequest, allowed: QuerySet[Any], data_set_id: UUID) -> None:
    data_set = get_object_or_404(allowed, pk=data_set_id)
    data_set.delete()
    messages.success(request, f"“{data_set}” is deleted. Assessments keep what they took from it.")
