"""Following, cancelling and retrying one's own jobs. Each app has the page that shows them."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.module_loading import import_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from core.jobs import control
from core.models import Job
from core.web.forms import FilesForm
from core.web.responses import is_from_script
from core.web.throttle import RateLimit

NEW_JOBS = RateLimit("uploads and other jobs", 120, timedelta(hours=1))
MOST_JOBS_LISTED = 20


def own_jobs(request: HttpRequest, kind: str = "") -> QuerySet[Job]:
    """The visitor's jobs. `kind` limits them to one plan, or to the plans of one app."""
    owner = import_string(settings.CURRENT_OWNER)(request)
    jobs = Job.objects.filter(owner=owner) if owner else Job.objects.none()
    if not kind:
        return jobs
    plans = [plan for plan, (_, app) in settings.JOB_PLANS.items() if kind in (plan, app)]
    return jobs.filter(plan__in=plans)


def own_job(request: HttpRequest, job_id: UUID, kind: str = "") -> Job:
    """Anyone else's gets a 404."""
    return get_object_or_404(own_jobs(request, kind), pk=job_id)


def recent_jobs(request: HttpRequest, kind: str) -> QuerySet[Job]:
    return own_jobs(request, kind).defer("parameters", "result")[:MOST_JOBS_LISTED]


def job_urls(job: Job) -> dict[str, str]:
    """The addresses that a script needs to follow a job."""
    names = ("status", "cancel", "retry")
    urls = {f"{name}_url": reverse(f"jobs:{name}", args=[job.pk]) for name in names}
    return urls | {"job_url": job.get_absolute_url()}


def upload_page(
    request: HttpRequest,
    user: Any,
    form_class: type[FilesForm],
    template: str,
    begin: Callable[[Job], object] = control.start,
) -> HttpResponse:
    """?data_set= chooses what the files are added to."""
    is_sent = request.method == "POST"
    sent = (request.POST, request.FILES) if is_sent else ()
    form = form_class(user, *sent, initial={"data_set": request.GET.get("data_set")})
    if not form.is_valid():
        return render(request, template, {"form": form}, status=422 if is_sent else 200)
    NEW_JOBS.count(user.pk)
    begin(job := form.job())
    return redirect(job)


@require_safe
@never_cache
def detail(request: HttpRequest, job_id: UUID) -> HttpResponse:
    """The page of a job whose plan is unknown, so that no app has a page for it."""
    job = own_job(request, job_id)
    if job.app:
        return redirect(job)
    return render(request, "core/job.html", {"job": job, "progress": control.progress_of(job)})


@require_safe
@never_cache
def status(request: HttpRequest, job_id: UUID) -> HttpResponse:
    return _status_of(own_job(request, job_id))


@require_POST
def cancel(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = own_job(request, job_id)
    control.cancel(job)
    return _afterwards(request, job)


@require_POST
def retry(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = own_job(request, job_id)
    NEW_JOBS.count(job.owner_id)
    control.start(job)
    return _afterwards(request, job)


@require_POST
def discard(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = own_job(request, job_id)
    job.delete()
    if is_from_script(request):
        return JsonResponse({})
    return redirect(f"{job.app}:data_sets" if job.app else "/")


def _afterwards(request: HttpRequest, job: Job) -> HttpResponse:
    return _status_of(own_job(request, job.pk)) if is_from_script(request) else redirect(job)


def _status_of(job: Job) -> HttpResponse:
    about = {"state": job.state, "message": job.message, **vars(control.progress_of(job))}
    return JsonResponse({**about, "data_set": job.result and job.result.get("dataset_id")})
