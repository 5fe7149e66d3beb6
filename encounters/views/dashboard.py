"""A collection's charts and list, its exports, and the reports near a region."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.guests import current_owner, visitor_key
from core.geo.regions import parse_region
from core.quantities.formatting import distance
from core.web.responses import download, for_scripts, refusal
from encounters import summary
from encounters.acceptable_risk import acceptable_risk, covered_days
from encounters.analysis import Analysed
from encounters.categories import COLUMNS, ROWS, SEVERITY_OF
from encounters.exporting import WRITERS
from encounters.filtering import FilterForm
from encounters.models import Collection
from encounters.nearby import NEAR_M, near
from encounters.views.access import QUERIES, collection_access

PER_PAGE, MOST_MARKS, MOST_TO_READ = 25, 500, 5


@require_safe
@never_cache
def dashboard(request: HttpRequest, **which: Any) -> HttpResponse:
    access, form = collection_access(request, **which), FilterForm(request.GET)
    QUERIES.count(visitor_key(request))
    context: dict[str, Any] = {"access": access, "form": form, "tab": "dashboard"}
    if not form.is_valid():
        return render(request, "encounters/dashboard.html", context, status=422)
    every = access.collection.analysed()
    reports = _filtered(access.collection, every, form)
    covered = {each.case.date for each in every if each.case.date and form.is_in_time(each)}
    counted = [each for each in every if not each.case.is_excluded and form.is_in_time(each)]
    page = Paginator(list(filter(form.lists, reports)), PER_PAGE).get_page(request.GET.get("page"))
    to_read = [each for each in reports if each.needs_reading]
    shown = [*page, *to_read[:MOST_TO_READ]]
    stored = access.collection.reports.in_bulk([each.case.id for each in shown])
    counts = summary.matrix(reports)
    context |= {
        "total": len(every),
        "count": len(reports),
        "excluded": sum(each.case.is_excluded for each in every),
        "to_read_count": len(to_read),
        "to_read": [stored[e.case.id] for e in to_read[:MOST_TO_READ] if e.case.id in stored],
        "columns": COLUMNS,
        "rows": ROWS,
        "matrix": [
            (row, label, [(row + c, SEVERITY_OF[row + c], counts[row + c]) for c in COLUMNS])
            for row, label in ROWS.items()
        ],
        "severities": summary.severities(reports),
        "trends": {
            "By month": summary.trend(reports, covered, 1),
            "By quarter": summary.trend(reports, covered, 3),
        },
        "risk_histogram": summary.risk_histogram(reports),
        "lacking": summary.lacking(reports),
        "test": acceptable_risk(reports, covered_days(covered), is_subset=reports != counted),
        "factors": summary.factors(reports),
        "airports": summary.by_airport(reports),
        "unplaced": sum(not each.airport for each in reports),
        "page": page,
        "listed": [(each, stored[each.case.id]) for each in page if each.case.id in stored],
        "band": dict(summary.bands()).get(form.cleaned_data["band"]),
    }
    return render(request, "encounters/dashboard.html", context)


@require_safe
@never_cache
def export(request: HttpRequest, kind: str, **which: Any) -> HttpResponse:
    collection, form = collection_access(request, **which).collection, FilterForm(request.GET)
    if kind not in WRITERS:
        raise Http404
    QUERIES.count(visitor_key(request))
    if not form.is_valid():
        return refusal(request, 422, "Not exported", "One of the filters cannot be read.")
    reports = list(filter(form.lists, _filtered(collection, collection.analysed(), form)))
    write, media_type = WRITERS[kind]
    content = write(reports, dict(collection.reports.values_list("pk", "narrative")))
    return download(content, media_type, collection.name, f".{kind}")


@for_scripts
def nearby(request: HttpRequest, posted: dict[str, Any]) -> HttpResponse:
    """From all of the visitor's own collections."""
    QUERIES.count(visitor_key(request))
    region, sentences, marks = parse_region(posted), [], list[dict[str, Any]]()
    for collection in Collection.objects.filter(owner=current_owner(request)):
        found = near(collection.analysed(is_excluded=False), region)
        counts = Counter(each.severity for each, _ in found)
        kinds = ", ".join(f"{counts[name]:,} {name}" for name in summary.STACKED if counts[name])
        sentences.append(f"“{collection}”: {kinds or 'none'}.")
        marks += (
            {
                "longitude": place[0],
                "latitude": place[1],
                "severity": each.severity,
                "title": f"{each.rating}, {each.case.date or 'undated'}",
                "url": f"{collection.get_absolute_url()}reports/{each.case.id}/",
            }
            for each, place in found
        )
    marks.sort(key=lambda mark: summary.STACKED.index(mark["severity"]))
    text = (
        f"Within {distance(NEAR_M)} of the region. {' '.join(sentences)} Places are rough, and no "
        "report is no proof of safety."
        if sentences
        else "You have no reports yet. Import some under Encounters."
    )
    if len(marks) > MOST_MARKS:
        text += f" The {MOST_MARKS} most severe are drawn."
    return JsonResponse({"text": text, "marks": marks[:MOST_MARKS]})


def _filtered(collection: Collection, reports: list[Analysed], form: FilterForm) -> list[Analysed]:
    if words := form.cleaned_data["q"]:
        having = set(
            collection.reports.filter(narrative__icontains=words).values_list("pk", flat=True)
        )
        reports = [each for each in reports if each.case.id in having]
    return list(filter(form.admits, reports))
