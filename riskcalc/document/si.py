"""From a document to the engine's inputs. Units are converted here and nowhere else."""

from riskcalc.document.aircraft import TransientModel, UasType
from riskcalc.document.area import Area
from riskcalc.document.schema import Document
from riskcalc.engine import ground, inputs


def area_inputs(document: Document, area: Area) -> inputs.Area:
    people, structures = area.pedestrians, area.structures
    return inputs.Area(
        size_m2=area.size.si,
        band_m=area.band_m,
        fleet=[
            inputs.FleetMember(_uas(document.uas_named(entry.uas)), entry.count, entry.flight_hours)
            for entry in area.fleet
        ],
        traffic=[_traffic(model) for model in document.traffic_in(area)],
        pedestrians=ground.pedestrians(people.density.si, people.fatality_rate),
        buildings=ground.buildings(
            structures.density.si,
            structures.size.si,
            structures.height.si,
            structures.fatality_rate,
        ),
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
