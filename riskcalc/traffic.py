"""Take traffic from a data set into an assessment, and bring it up to date later."""

import math
from typing import Any

from accounts.models import User
from airtraffic.classes import LABELS
from airtraffic.density.answer import Density
from airtraffic.density.estimate import density_from_movements
from airtraffic.density.measure import measure
from airtraffic.density.profiles import quietest_hours
from airtraffic.density.query import TrafficQuery
from airtraffic.mix import measured_mix
from airtraffic.models import DataSet
from core.errors import InputError
from core.formatting import rounded
from core.numbers import write_number
from riskcalc.document import Document, parse_document
from riskcalc.document.area import Area
from riskcalc.document.presets import TRANSIENT_PRESETS
from riskcalc.document.provenance import (
    ModelOrigin,
    Movements,
    QuietHours,
    TrafficRecord,
    is_as_applied,
)

DIGITS = 6
QUIET_HOURS = 8  # a working shift
Mix = dict[Any, float]


def measured_record(
    measured: Density, query: TrafficQuery, own_mix: Mix | None, uses_upper_bound: bool
) -> TrafficRecord:
    density, basis = measured.planning_density_per_km2, measured.planning_reason
    if density is None:
        raise InputError(measured.warnings[-1])
    if uses_upper_bound:
        density, basis = measured.density_interval[1] or density, "the top of the interval"
    return TrafficRecord(
        query=query,
        measured=measured,
        density_per_km2=density,
        basis=basis,
        uses_upper_bound=uses_upper_bound,
        mix=_shares(own_mix or measured_mix(measured.by_class)),
        is_own_mix=own_mix is not None,
    )


def with_quietest(record: TrafficRecord, data_set: DataSet, user: User | None) -> TrafficRecord:
    """Add what flying in the quietest hours would give, so that the result can advise on it."""
    if not (hours := quietest_hours(data_set, record.query, QUIET_HOURS, user)):
        return record
    then = measure(data_set, record.query.model_copy(update={"hours": hours}), user)
    density = then.density_interval[1] if record.uses_upper_bound else then.planning_density_per_km2
    quietest = QuietHours(hours=hours, density_per_km2=density) if density else None
    return record.model_copy(update={"quietest": quietest})


def estimated_record(
    query: TrafficQuery, movements: Movements, own_mix: Mix | None
) -> TrafficRecord:
    density = density_from_movements(
        movements.per_year, movements.stay_hours, movements.share_in_band, query.place.area_m2 / 1e6
    )
    return TrafficRecord(
        query=query,
        movements=movements,
        density_per_km2=density,
        basis="an estimate",
        mix=_shares(own_mix or measured_mix({})),
        is_own_mix=own_mix is not None,
    )


def quantity(number: float, unit: str) -> str:
    """A measured figure, as a document holds it."""
    return f"{write_number(rounded(number, DIGITS))} {unit}"


def area_fields(record: TrafficRecord) -> dict[str, Any]:
    query = record.query
    return {
        "size": quantity(query.place.area_m2 / 1e6, "km2"),
        "min_altitude": query.min_altitude,
        "max_altitude": query.max_altitude,
        "traffic_record": record.model_dump(mode="json"),
    }


def model_fields(record: TrafficRecord) -> dict[str, dict[str, Any]]:
    """A transient model for each class that has a share, all but for its areas and avoidance."""
    presets = {preset.name: preset.values for preset in TRANSIENT_PRESETS}
    measured = record.measured
    models: dict[str, dict[str, Any]] = {}
    for key, share in record.mix.items():
        if share:
            origin = ModelOrigin(
                kind=record.kind,
                dataset=measured.dataset if measured else "",
                aircraft_class=key,
                density_per_km2=rounded(record.density_per_km2 * share, DIGITS),
            )
            models[key] = {
                **presets[LABELS[key]],
                "density": quantity(origin.density_per_km2, "/km2"),
                "origin": origin.model_dump(mode="json"),
            }
    return models


def outdated_areas(document: Document, user: User) -> list[tuple[Area, DataSet]]:
    """The areas whose data set has changed since they were measured, and is still at hand."""
    measured = [
        (a, a.traffic_record.measured)
        for a in document.areas
        if a.traffic_record and a.traffic_record.measured
    ]
    if not measured:
        return []
    at_hand = {
        str(each.pk): each
        for each in DataSet.objects.visible_to(user).defer("cells", "coverage_wkb")
    }
    return [
        (area, data_set)
        for area, old in measured
        if (data_set := at_hand.get(old.dataset_id)) and data_set.version != old.dataset_version
    ]


def remeasured(document: Document, user: User) -> Document:
    """Ask each outdated area's question again. Whatever was edited by hand stays as it is."""
    raw = document.as_json()
    for area, data_set in outdated_areas(document, user):
        old = area.traffic_record
        assert old is not None
        new = measured_record(
            measure(data_set, old.query, user),
            old.query,
            old.mix if old.is_own_mix else None,
            old.uses_upper_bound,
        )
        new = with_quietest(new, data_set, user)
        raw["areas"][document.areas.index(area)]["traffic_record"] = new.model_dump(mode="json")
        fresh = model_fields(new)
        for model, fields in zip(
            document.transient_aircraft, raw["transient_aircraft"], strict=False
        ):
            if model.origin and model.areas == (area.name,):
                _update_model(fields, model.density.si * 1e6, model.origin, fresh)
        raw["transient_aircraft"] += [
            {**fields, "areas": [area.name], "avoidance": 0}
            for key, fields in fresh.items()
            if not old.mix.get(key)  # type: ignore[call-overload]
        ]
    return parse_document(raw)


def _update_model(
    fields: dict[str, Any],
    density_per_km2: float,
    origin: ModelOrigin,
    fresh: dict[str, dict[str, Any]],
) -> None:
    if new := fresh.get(origin.aircraft_class):
        fields["origin"] = new["origin"]
        if is_as_applied(density_per_km2, origin.density_per_km2):
            fields["density"] = new["density"]


def _shares(mix: Mix) -> Mix:
    total = sum(mix.values())
    if not 0 < total < math.inf or min(mix.values()) < 0:
        raise InputError("Give at least one class of aircraft a share.")
    return {key: share / total for key, share in mix.items()}
