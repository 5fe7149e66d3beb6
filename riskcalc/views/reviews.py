"""A review, as its reviewer and the assessment's owner each see it, and their inboxes."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import for_users
from accounts.models import User
from core.web.responses import refusal
from riskcalc import revisions
from riskcalc.display.comparison import comparison
from riskcalc.models import Entry, Review, Revision, ShareLink
from riskcalc.review import trail
from riskcalc.review.forms import OWNERS_KINDS, REVIEWERS_KINDS, EntryForm
from riskcalc.views.access import adding_owner, own_review, revisions_in, working_link

PAGE_SIZE = 25
OWN_WORK = "You cannot review your own assessment. Reviews of it come to your inbox."


@require_safe
@for_users
def inbox(request: HttpRequest, user: User) -> HttpResponse:
    reviews = Review.objects.of(user).prefetch_related("entries", "kept")
    page = Paginator(reviews, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "riskcalc/review/inbox.html", {"page": page})


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def by_link(request: HttpRequest, user: User, token: str) -> HttpResponse:
    """Where a reviewer writes. It needs a link that still works."""
    link = working_link(token)
    if link.revision.assessment.owner == user:
        return refusal(request, 403, "This one is yours", OWN_WORK)
    form = _form(request, link.revision, REVIEWERS_KINDS)
    if form.is_valid():
        return redirect(
            trail.add_as_reviewer(link, user, form.kind, form.cleaned_data["text"], form.subject)
        )
    review = Review.objects.filter(assessment=link.revision.assessment, reviewer=user).first()
    return _page(request, review, link, form, is_owner=False)


@require_http_methods(["GET", "HEAD", "POST"])
@for_users
def review(request: HttpRequest, user: User, review_id: UUID) -> HttpResponse:
    found = own_review(user, review_id)
    if found.reviewer == user:
        if request.method == "POST":
            raise Http404
        link = found.open_link
        blank = _form(request, link.revision, ()) if link else None
        return _page(request, found, link, blank, is_owner=False)
    form = _form(request, trail.link_of(found).revision, OWNERS_KINDS)
    latest = found.assessment.latest_number
    if form.kind == Entry.Kind.SENT and request.POST.get("number") != str(latest):
        form.add_error(None, f"Revision {latest} was saved meanwhile. Check it, and send again.")
    if not form.is_valid():
        return _page(request, found, found.link, form, is_owner=True)
    if form.kind == Entry.Kind.SENT:
        trail.send_revision(found, found.assessment.latest, form.cleaned_data["text"])
    else:
        trail.answer(found, form.cleaned_data["text"], form.subject)
    return redirect(found)


@require_safe
@for_users
def changes(request: HttpRequest, user: User, review_id: UUID, number: int) -> HttpResponse:
    """Since the revision before it in this trail."""
    found = own_review(user, review_id)
    seen = revisions_in(found, is_owner=found.reviewer != user)
    after, before = get_object_or_404(seen, number=number), seen.filter(number__lt=number).first()
    if before is None:
        raise Http404
    context = {
        "review": found,
        "revisions": [before, after],
        **comparison(before.document, before.result, after.document, after.result),
    }
    return render(request, "riskcalc/review/changes.html", context)


@require_POST
@never_cache
def private_copy(request: HttpRequest, token: str) -> HttpResponse:
    revision = working_link(token).revision
    copy = revisions.duplicate(revision.document, adding_owner(request))
    messages.success(
        request, "This copy is yours alone. Try other values: the original does not change."
    )
    return redirect(copy.assessment)


def _form(request: HttpRequest, revision: Revision, kinds: tuple[str, ...]) -> EntryForm:
    return EntryForm(request.POST, revision, kinds, request.GET.get("about"))


def _page(
    request: HttpRequest,
    review: Review | None,
    link: ShareLink | None,
    form: EntryForm | None,
    is_owner: bool,
) -> HttpResponse:
    """With no link, it shows the last revision that the reviewer keeps."""
    kept = list(review.kept.all()) if review else []
    context: dict[str, Any] = {"review": review, "link": link, "form": form, "kept": kept}
    if link:
        report = link.revision if is_owner else link
        context |= {"revision": link.revision, "report_at": report.get_absolute_url()}
    elif kept:
        context |= {"revision": kept[-1].as_reviewed(), "report_at": kept[-1].get_absolute_url()}
    if review:
        trail.mark_read(review, is_owner)
        context["entries"] = _trail(review, is_owner)
    context |= {"is_owner": is_owner, "assessment": review and review.assessment}
    return render(
        request, "riskcalc/review/review.html", context, status=422 if form and form.errors else 200
    )


def _trail(review: Review, is_owner: bool) -> list[tuple[Entry, str | None, bool]]:
    """Each entry, with its revision's fingerprint and whether its changes can be shown."""
    entries = list(review.entries.all())
    fingerprints = review.fingerprints({e.number for e in entries if e.kind == Entry.Kind.ACCEPTED})
    comparable = list(revisions_in(review, is_owner).values_list("number", flat=True))[:-1]
    return [
        (e, fingerprints.get(e.number), e.kind == Entry.Kind.SENT and e.number in comparable)
        for e in entries
    ]
