"""From a document to the engine's inputs, in SI. Each method converts its own fields."""

from collections.abc import Iterator, Mapping, Sequence

from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.area import Area
from riskcalc.document.birds import bird_inputs
from riskcalc.document.faa.inputs import claimed_factor
from riskcalc.document.flight.inputs import descents_of
from riskcalc.document.lost_link import lost_link_inputs
from riskcalc.document.scattered import scattered_inputs
from riskcalc.document.schema import Document
from riskcalc.document.track import track_inputs
from riskcalc.engine import ground, inputs

_NOBODY = inputs.Targets(0, 0, 0, 0)


def area_inputs(document: Document, area: Area) -> inputs.Area:
    types = {entry.uas: _uas(document.uas_named(entry.uas)) for entry in area.fleet}
    return _area(document, area, types, [_traffic(model) for model in document.traffic_in(area)])


def operation_inputs(document: Document) -> Iterator[inputs.Area]:
    """Of every area. Each type and typed model is converted once, and the areas share it."""
    types = {uas.name: _uas(uas) for uas in document.uas}
    typed = {id(model): _traffic(model) for model in document.transient_aircraft}
    for area in document.areas:
        traffic = [typed.get(id(model)) or _traffic(model) for model in document.traffic_in(area)]
        yield _area(document, area, types, traffic)


def _area(
    document: Document,
    area: Area,
    types: Mapping[str, inputs.Uas],
    traffic: Sequence[inputs.Traffic],
) -> inputs.Area:
    (pedestrians, buildings), link = _ground(area), area.lost_link
    return inputs.Area(
        size_m2=area.size.si,
        band_m=area.band_m,
        fleet=[
            inputs.FleetMember(types[entry.uas], entry.count, entry.flight_hours)
            for entry in area.fleet
        ],
        traffic=traffic,
        pedestrians=pedestrians,
        buildings=buildings,
        scattered=[scattered_inputs(kind) for kind in area.shelters],
        track=track_inputs(area.track, area.top_height_m) if area.track else None,
        lost_link=lost_link_inputs(link, pedestrians, buildings) if link else None,
        shielding_factor=claimed_factor(area),
        descents=descents_of(document, area) if area.flight else None,
        birds=bird_inputs(area.birds) if area.birds else None,
    )


def _ground(area: Area) -> tuple[inputs.Targets, inputs.Targets]:
    if not ((people := area.pedestrians) and (like := area.structures)):
        return _NOBODY, _NOBODY
    return (
        ground.pedestrians(people.density.si, people.fatality_rate),
        ground.buildings(like.density.si, like.size.si, like.height.si, like.fatality_rate),
    )


def _uas(uas: UasType) -> inputs.Uas:
    return inputs.Uas(
        speed_m_s=uas.mean_speed.si,
        frontal_area_m2=uas.frontal_area.si,
        wingspan_m=uas.wingspan.si,
        length_m=uas.length.si,
        glide_angle_rad=uas.glide_angle.si,
        failures_per_hour=uas.failure_rate,
        avoidance=uas.avoidance,
        fleet_avoidance=uas.fleet_avoidance,
    )


def _traffic(model: TransientModel) -> inputs.Traffic:
    return inputs.Traffic(
        density_per_m2=model.density.si,
        speed_m_s=model.mean_speed.si,
        frontal_area_m2=model.frontal_area.si,
        occupants=model.occupants,
        avoidance=model.avoidance,
    )
