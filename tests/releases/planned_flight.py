"""A planned flight with every record and block, measured in simulated data that it imports."""

import numpy as np

from airtraffic.models import DataSet
from riskcalc.document.flight.records import Sources
from riskcalc.examples import examples
from riskcalc.planning.measuring import measured_document
from riskcalc.planning.routing.zones import as_saved
from riskcalc.planning.shielding.factors import shielding_fields
from riskcalc.planning.shielding.obstacles import read_obstacles
from riskcalc.planning.shielding.tracks import parse_heights, study_tracks
from tests.support import airspace, flights, ground, shielding, traffic

PARACHUTE = {"reliability": 0.9, "delay": 2, "sink": "5 m/s"}
BIRDS = {"density": 100, "frontal_area": "0.01 m2", "speed": "12 m/s", "crash_share": 0.5}
LOSSES = {
    "aircraft_value": 30_000,
    "share_lost": 0.8,
    "building_share": 0.05,
    "mishaps": {"per_flight": 0.002, "cost": 400, "flight_minutes": 30},
}


def import_data(scratch):
    """All around the origin of `tests.support.flights`, and site-wide."""
    passes = shielding.write_passes(scratch, shielding.keeping_away(60))
    traffic.import_files(passes, name="Simulated passes", observed=traffic.observed_days())
    DataSet.objects.filter(name="Simulated passes").update(is_simulated=True)
    town = ground.town_grid(scratch / "people.tif")
    level = ground.write_grid(scratch / "level.tif", np.full((20, 20), 5), -122, 37, 0.05)
    zone = airspace.faa_feature("Made-up zone", airspace.square(36.4, -121.6, 36.6, -121.495))
    airspace.import_airspace(scratch, airspace.collection(zone), name="Made-up airspace")
    return Sources(
        traffic=DataSet.objects.get(name="Simulated passes").pk,
        population=ground.import_ground(town, name="Simulated people", simulated=True).dataset_id,
        terrain=ground.import_ground(
            level, name="Simulated level", subject="elevation", cells="m", simulated=True
        ).dataset_id,
    )


def planned_flight(scratch):
    sources = import_data(scratch)
    route = flights.routes([(-900, 0), (0, 10), (900, 0)])
    aircraft = flights.WING | {"max_speed": "30 m/s", "parachute": PARACHUTE}
    raw = flights.planned(route, aircraft, vars(sources), sora="urban=no,vlos=no").as_json()
    [area] = raw["areas"]
    obstacles = read_obstacles(shielding.write_line(scratch), "line.geojson")
    study = study_tracks(
        DataSet.objects.get(pk=sources.traffic), obstacles, parse_heights("30 m", "0 m")
    )
    usual = examples()["power-line"].document.as_json()["areas"][0]["shielding"]
    area |= {"birds": BIRDS, "losses": LOSSES}
    area["shielding"] = usual | shielding_fields(study.factors[0])
    routing = as_saved(flights.field(-200, 500, 200, 900), [flights.point(0, 10)])
    area["flight"]["routing"] = routing.model_dump(mode="json")
    pilot, observer = ({"longitude": east, "latitude": 36.5} for east in (-121.51, -121.495))
    area["sora"]["crew"] = {"pilot": pilot, "observers": [observer]}
    return measured_document(raw | {"name": "A planned flight"}, None)
