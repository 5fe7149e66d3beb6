"""The tables and settings that a collection's probabilities rest on."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.utils.datastructures import MultiValueDict
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from core.errors import InputError
from core.jobs import control
from core.jobs.views import NEW_JOBS
from core.quotas import QuotaError, within_quota
from core.web.throttle import client_address
from encounters.assumptions import OWN, Rows, merged, starting_assumptions
from encounters.facts import shown
from encounters.forms import RowForm, SettingsForm, TableFileForm
from encounters.models import Collection
from encounters.site_forecast import filled
from encounters.tables.specs import TABLES, TableSpec
from encounters.views.access import CollectionAccess, collection_access
from geodata.forecast import download
from geodata.sources.offers import Offer, offer_of, taken_up

MOST_WANTED = 12


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def table(request: HttpRequest, name: str, **which: Any) -> HttpResponse:
    access = collection_access(request, **which)
    if name not in (*TABLES, "settings"):
        raise Http404
    if request.method == "POST" and not access.can_edit:
        return HttpResponseNotAllowed(["GET", "HEAD"])
    context = {
        "access": access,
        "name": name,
        "tab": "tables",
        "titles": {n: spec.title for n, spec in TABLES.items()} | {"settings": "Damage"},
    }
    if name == "airports" and "get_forecast" in request.POST:
        return _get_forecast(request)
    uploads = request.FILES.getlist("uploads") or request.FILES.getlist("file")  # as in 0.1.0
    files = MultiValueDict({"uploads": uploads})
    sent = (request.POST, files) if "import" in request.POST and name in TABLES else ()
    upload = context["upload"] = TableFileForm(access.collection, name, *sent)
    if upload.is_valid():
        NEW_JOBS.count(access.collection.owner_id)
        control.start(job := upload.job())
        return redirect(job)
    with transaction.atomic():
        # Two tabs may be changing different rows.
        collection = Collection.objects.select_for_update().get(pk=access.collection.pk)
        stored = collection.assumptions[name]
        changed, more = (
            _settings(request, stored)
            if name == "settings"
            else _rows(request, TABLES[name], stored)
        )
        if "reset" in request.POST:
            changed = starting_assumptions()[name]
        if changed is not None:
            collection.assumptions[name] = changed
            _save(request, collection)
            return redirect(request.path)
    context |= more | {"wanted": _missing_rows(access, name)}
    if name == "airports" and access.can_edit:
        context["forecast"] = _forecast_offer(request)
    return render(request, "encounters/table.html", context, status=422 if request.POST else 200)


def _save(request: HttpRequest, collection: Collection) -> None:
    try:
        with within_quota(collection.owner):
            collection.save(update_fields=["assumptions"])
    except QuotaError as error:
        messages.warning(request, f"Nothing was changed. {error}")


def _forecast_offer(request: HttpRequest) -> Offer:
    return offer_of(download.SOURCE, download.anywhere(request.user), client_address(request))


def _get_forecast(request: HttpRequest) -> HttpResponse:
    place = download.anywhere(request.user)
    offer = taken_up(_forecast_offer(request), place, client_address(request))
    if offer.state not in ("running", "held"):
        messages.warning(request, offer.note)
    return redirect(request.path)


def _settings(request: HttpRequest, stored: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    form = SettingsForm(request.POST or None, initial=stored)
    return form.cleaned_data if form.is_valid() else None, {"form": form, "settings": stored}


def _rows(request: HttpRequest, spec: TableSpec, rows: Rows) -> tuple[Rows | None, dict[str, Any]]:
    posted, chosen = request.POST, request.GET.get("row", "")
    initial = {spec.key: chosen} | {
        name: shown(value) for name, value in rows.get(chosen, {}).items()
    }
    form = RowForm(spec, posted if "save" in posted else None, initial=initial)
    try:
        if "remove" in posted:
            return {key: row for key, row in rows.items() if key != posted["remove"]}, {}
        if form.is_valid():
            row = dict(form.cleaned_data)
            return merged(rows, {row.pop(spec.key): row}), {}
    except InputError as error:
        form.add_error(spec.key, str(error))
    in_use = filled(rows) if spec is TABLES["airports"] else rows
    listed = [
        (key, [shown(row.get(name)) for name in list(spec.columns)[1:]], row["source"], key in rows)
        for key, row in sorted(in_use.items(), key=_listing_order)
    ]
    return None, {"spec": spec, "form": form, "rows": listed}


def _listing_order(item: tuple[str, dict[str, Any]]) -> tuple[bool, float, str]:
    """The analyst's own rows first, and then the busiest airports."""
    key, row = item
    return not row["source"].startswith(OWN), -(row.get("operations") or 0), key


def _missing_rows(access: CollectionAccess, name: str) -> list[tuple[str, int]]:
    """Those that keep the most reports from being quantified."""
    if name not in ("airports", "aircraft") or not access.can_edit:
        return []
    reports = access.collection.analysed(is_excluded=False)
    if name == "airports":
        keys = [
            each.airport.code for each in reports if each.airport and each.risk.collision is None
        ]
    else:
        keys = [
            each.case.facts.get("aircraft") or ""
            for each in reports
            if each.risk.terms[-1].value is None
        ]
    return Counter(filter(None, keys)).most_common(MOST_WANTED)
