"""Making and revoking share links."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from accounts.guests import ensure_owner
from accounts.models import User
from core.quotas import within_quota
from core.web.responses import absolute_url
from core.wording import with_and
from riskcalc.models import Assessment, Revision, ShareLink
from riskcalc.views.access import ADDITIONS, links_to, own_assessment, own_link

LIFETIMES = [("", "Never"), *((days, f"In {days} days") for days in (2, 7, 30, 90, 365))]


class ShareForm(forms.Form):
    label = forms.CharField(label="Who it is for (optional)", max_length=100, required=False)
    days = forms.TypedChoiceField(
        label="Expires", choices=LIFETIMES, coerce=int, empty_value=None, required=False
    )

    def __init__(self, assessment: Assessment, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["revision"] = forms.ModelChoiceField(
            assessment.revisions.only("number", "assessment"),
            to_field_name="number",
            empty_label=None,
        )
        self.order_fields(["revision"])


def make_link(owner: User, revision: Revision, label: str, days: int | None) -> ShareLink:
    ADDITIONS.count(owner.pk)
    expires = timezone.now() + timedelta(days=days) if days else None
    with within_quota(owner):
        return ShareLink.objects.create(revision=revision, label=label, expires=expires)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def share(request: HttpRequest, assessment_id: UUID) -> HttpResponse:
    assessment = own_assessment(request, assessment_id)
    # A guest who lost their cookie could never revoke a link, so sharing needs an account.
    if (owner := ensure_owner(request)).is_guest:
        status = 403 if request.method == "POST" else 200
        return render(
            request, "riskcalc/library/share_guest.html", {"assessment": assessment}, status=status
        )
    form = ShareForm(assessment, request.POST if request.method == "POST" else None)
    if form.is_valid():
        make_link(owner, **form.cleaned_data)
        messages.success(request, "Your link is ready to copy.")
        return redirect("riskcalc:share", assessment.pk)
    links = links_to(assessment)
    context = {
        "assessment": assessment,
        "form": form,
        "links": [(link, absolute_url(request, link.get_absolute_url())) for link in links],
        "reviews": assessment.reviews.prefetch_related("entries"),
        "unstated": _unstated(assessment.latest),
        "is_local": not settings.SITE_URL,
    }
    return render(request, "riskcalc/library/share.html", context)


def _unstated(revision: Revision) -> str:
    """What a regulator asks first, and no figure needs."""
    asked = {"operator": "who flies", "dates": "the dates"}
    return with_and(words for key, words in asked.items() if not revision.document_json.get(key))


@require_POST
def revoke(request: HttpRequest, assessment_id: UUID, link_id: int) -> HttpResponse:
    link = own_link(request, assessment_id, link_id)
    link.revoke()
    kept = (
        " A reviewer keeps the revision that they wrote on." if link.revision.kept.exists() else ""
    )
    messages.success(request, f"The link is revoked. It no longer opens.{kept}")
    return redirect("riskcalc:share", assessment_id)
