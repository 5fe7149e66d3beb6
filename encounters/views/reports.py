"""One report: the words behind its values, its working, and the analyst's corrections."""

import secrets
from collections.abc import Iterator
from itertools import groupby
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from core.errors import InputError
from core.quotas import QuotaError, within_quota
from core.wording import tidy_text
from encounters.categories import COLUMNS, ROWS
from encounters.facts import LABELS, needs_reading, shown
from encounters.forms import CorrectionForm, NewReportForm
from encounters.importing import store
from encounters.models import Report
from encounters.quantifying import TERMS
from encounters.reading import Entry
from encounters.views.access import CollectionAccess, as_owner, collection_access, own_collection


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def report(request: HttpRequest, report_id: int, **which: Any) -> HttpResponse:
    access = collection_access(request, **which)
    found = get_object_or_404(access.collection.reports, pk=report_id)
    if request.method == "POST" and not access.can_edit:
        return HttpResponseNotAllowed(["GET", "HEAD"])
    if (answer := request.POST.get("settle")) in ("yes", "no"):
        return _settle(request, access, found, is_collision=answer == "yes")
    initial = {name: shown(value) for name, value in found.corrected.items()}
    form = CorrectionForm(
        request.POST or None,
        initial=initial | {"is_excluded": found.is_excluded, "note": found.note},
    )
    if form.is_valid():
        found.corrections = {} if "undo" in request.POST else form.corrections(found.facts)
        found.is_excluded, found.note = form.cleaned_data["is_excluded"], form.cleaned_data["note"]
        try:
            with within_quota(access.collection.owner):
                found.save(update_fields=["corrections", "is_excluded", "note"])
            messages.success(request, "Saved. A new import will keep this.")
            return redirect(request.get_full_path())
        except QuotaError as error:
            form.add_error("note", str(error))
    return render(
        request,
        "encounters/report.html",
        _described(access, found) | {"form": form},
        status=422 if form.errors else 200,
    )


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def new(request: HttpRequest, collection_id: UUID) -> HttpResponse:
    access = as_owner(own_collection(request, collection_id))
    form = NewReportForm(request.POST or None)
    if form.is_valid():
        typed = form.cleaned_data
        texts = (
            tidy_text(typed["state"]).title(),
            tidy_text(typed["city"]).title(),
            tidy_text(typed["narrative"]),
        )
        given = {name: value for name, value in form.facts.items() if value is not None}
        entry = Entry(typed["date"], *texts, given, "typed in")
        # Two reports with the same few facts may well be two events.
        entry.key = f"{entry.identity}-{1 if entry.narrative else secrets.token_hex(4)}"
        try:
            if access.collection.reports.filter(key=entry.key).exists():
                raise InputError("The collection has this report already.")
            with within_quota(access.collection.owner):
                store(access.collection, [entry])
            return redirect(
                "encounters:report", collection_id, access.collection.reports.get(key=entry.key).pk
            )
        except InputError as error:
            form.add_error("narrative", str(error))
    context = {"access": access, "form": form, "tab": "new"}
    return render(
        request, "encounters/new_report.html", context, status=422 if form.errors else 200
    )


def _settle(
    request: HttpRequest, access: CollectionAccess, found: Report, is_collision: bool
) -> HttpResponse:
    """Record the answer, and go on to the next report that needs reading."""
    found.corrections |= {"collision": is_collision}
    found.save(update_fields=["corrections"])
    settled = f"{found} is settled as {'a' if is_collision else 'no'} collision."
    unsure = access.collection.reports.filter(is_excluded=False, facts__has_key="strike_words")
    if waiting := [each for each in unsure.defer("narrative") if needs_reading(each.corrected)]:
        messages.success(request, f"{settled} Here is the next, of {len(waiting):,} left to read.")
        return redirect("encounters:report", access.collection.pk, waiting[0].pk)
    messages.success(request, f"{settled} No report is left to read.")
    return redirect(access.collection)


def _described(access: CollectionAccess, found: Report) -> dict[str, Any]:
    analysed = next(
        each for each in access.collection.analysed(date=found.date) if each.case.id == found.pk
    )
    row, column = analysed.category[0], analysed.category[1]
    return {
        "access": access,
        "report": found,
        "analysed": analysed,
        "meaning": f"{ROWS[row]}. From the airport: {COLUMNS[column].lower()}."
        if row in ROWS
        else "Collisions are counted apart from the matrix.",
        "pieces": list(_pieces(found)),
        "facts": list(_facts(found)),
        "terms": list(zip(TERMS, analysed.risk.terms, strict=True)),
    }


def _pieces(found: Report) -> Iterator[tuple[str, str]]:
    """The narrative in stretches, each with the labels of the values that rest on it."""
    marked = LABELS | {"strike_words": "Words of a strike or of damage"}
    clues = [(marked[name], start, end) for name, _, start, end in found.clues if name in marked]

    def labels(place: tuple[int, str]) -> str:
        return "; ".join(label for label, start, end in clues if start <= place[0] < end)

    for about, places in groupby(enumerate(found.narrative), labels):
        yield "".join(char for _, char in places), about


def _facts(found: Report) -> Iterator[tuple[str, str, str]]:
    """Each one's label, its value and where that came from."""
    clues = {name: (value, found.narrative[start:end]) for name, value, start, end in found.clues}
    for name, label in LABELS.items():
        value, words = clues.get(name, (None, ""))
        if name in found.corrections:
            origin = f"Corrected, from {shown(found.facts.get(name)) or 'unknown'}"
        elif name in found.facts:
            origin = f"“{words}”" if found.facts[name] == value else "Given as such"
        else:
            continue
        yield label, shown(found.corrected[name]) or "unknown", origin
