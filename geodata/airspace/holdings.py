"""The airspace that a site holds, for its data page."""

from typing import Any

from django.urls import reverse

from core.geo.regions import Box
from core.wording import count_of
from geodata.airspace.models import AirspaceData
from geodata.sources.source import Holding


def holdings(user: Any) -> list[Holding]:
    return [
        Holding(
            kind="airspace",
            name=each.name,
            credit=each.origin,
            licence=each.licence,
            boxes=[Box(**(part.covers or part.bounds)) for part in each.parts.all()],
            changed=each.changed,
            about=count_of(each.zone_count, "volume"),
            url=reverse("geodata:airspace"),
            is_simulated=each.is_simulated,
            is_own=each.owner_id is not None,
        )
        for each in AirspaceData.objects.visible_to(user).prefetch_related("parts")
    ]
