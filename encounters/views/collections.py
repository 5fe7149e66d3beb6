"""Making, filling, naming, sharing and deleting collections."""

import secrets
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import for_users
from accounts.guests import current_owner
from accounts.models import User
from core.files.tally import Tally
from core.jobs import control
from core.jobs.views import NEW_JOBS, own_job, recent_jobs, upload_page
from core.quotas import within_quota
from core.web.responses import absolute_url
from encounters.forms import DateOrderForm, NameForm, UploadForm
from encounters.models import Collection
from encounters.tables import job as table_job
from encounters.views.access import as_owner, own_collection


@require_safe
@never_cache
def listing(request: HttpRequest) -> HttpResponse:
    own = Collection.objects.filter(owner=current_owner(request)).defer("assumptions")
    counted = own.annotate(
        count=Count("reports"), first=Min("reports__date"), last=Max("reports__date")
    )
    context = {"collections": counted.order_by("name"), "jobs": recent_jobs(request, "encounters")}
    return render(request, "encounters/list.html", context)


@require_POST
@for_users
def create(request: HttpRequest, user: User) -> HttpResponse:
    NEW_JOBS.count(user.pk)
    with within_quota(user):
        collection = Collection.objects.create(owner=user, name="Typed reports")
    return redirect("encounters:new_report", collection.pk)


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def upload(request: HttpRequest, user: User) -> HttpResponse:
    return upload_page(request, user, UploadForm, "encounters/upload.html")


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def job(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job, form = own_job(request, job_id, "encounters"), DateOrderForm(request.POST or None)
    if form.is_valid():
        NEW_JOBS.count(job.owner_id)
        control.start(job, job.parameters | {"date_order": form.cleaned_data["date_order"] or None})
        return redirect(job)
    summary = job.result and job.result | {"skipped": Tally.model_validate(job.result["skipped"])}
    context = {
        "job": job,
        "is_import": True,
        "progress": control.progress_of(job),
        "summary": summary,
        "form": form,
    }
    page = "table_job" if job.plan == table_job.PLAN else "job"
    return render(request, f"encounters/{page}.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def manage(request: HttpRequest, collection_id: UUID) -> HttpResponse:
    collection = own_collection(request, collection_id)
    form = NameForm(request.POST or None, initial={"name": collection.name})
    if form.is_valid():
        collection.name = form.cleaned_data["name"]
        collection.save(update_fields=["name"])
        return redirect(request.path)
    link = collection.token and absolute_url(
        request, reverse("encounters:shared", args=[collection.token])
    )
    return render(
        request,
        "encounters/manage.html",
        {"access": as_owner(collection), "form": form, "link": link, "tab": "manage"},
    )


@require_POST
def share(request: HttpRequest, collection_id: UUID) -> HttpResponse:
    collection = own_collection(request, collection_id)
    collection.token = (
        None if "revoke" in request.POST else collection.token or secrets.token_urlsafe(24)
    )
    collection.save(update_fields=["token"])
    return redirect("encounters:manage", collection_id)


@require_POST
def delete(request: HttpRequest, collection_id: UUID) -> HttpResponse:
    collection = own_collection(request, collection_id)
    collection.delete()
    messages.success(request, f"“{collection}” is deleted.")
    return redirect("encounters:data_sets")
