"""The page of what the site holds, and of where more can come from."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.guests import current_owner
from accounts.models import User
from core.jobs.views import MOST_JOBS_LISTED, own_jobs
from core.quantities.formatting import file_size
from geodata.population import ghsl_world
from geodata.sources.source import Holding
from geodata.sources.status import statuses
from riskcalc.planning.holdings import BUILT_IN, holdings
from riskcalc.planning.open_data import SOURCES
from riskcalc.views.open_data import CHECKS

# Each kind's heading, and what a flight gets without it.
_KINDS = {
    "population": ("Population", "None yet, so people are a rough estimate from towns."),
    "terrain": ("Terrain", "None yet, so the ground level is that of nearby airfields."),
    "traffic": ("Recorded traffic", "None yet, so traffic is a rough estimate from airfields."),
    "airspace": ("Airspace", "None yet, so the class of airspace is unknown."),
    "forecast": (
        "Forecast of flights",
        "None yet, so traffic at US airfields is estimated from their size.",
    ),
}


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def page(request: HttpRequest) -> HttpResponse:
    """A POST from an account tries each source."""
    checks = request.method == "POST" and isinstance(request.user, User)
    if checks:
        CHECKS.count(request.user.pk)
    held = list(enumerate(holdings(current_owner(request))))
    jobs = own_jobs(request).filter(plan__in=settings.RESUMED_PLANS).defer("parameters", "result")
    context = {
        "kinds": [
            {
                "key": kind,
                "title": title,
                "without": without,
                "held": [(number, each) for number, each in held if each.kind == kind],
            }
            for kind, (title, without) in _KINDS.items()
        ],
        "drawn": [_drawn(each) for _, each in held],
        "built_in": BUILT_IN,
        "sources": statuses(SOURCES, checks),
        "offers_world": ghsl_world.need().state == "available"
        and not ghsl_world.SOURCE.off_because,
        "world_size": file_size(ghsl_world.SIZE_BYTES),
        "jobs": jobs[:MOST_JOBS_LISTED],
    }
    return render(request, "riskcalc/data.html", context)


def _drawn(holding: Holding) -> dict[str, object]:
    name = f"{holding.name} (simulated)" if holding.is_simulated else holding.name
    return {"kind": holding.kind, "name": name, "boxes": [vars(box) for box in holding.boxes]}
