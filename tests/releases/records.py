"""Documents with every kind of record, from simulated data. This runs inside a site's own shell."""

from airtraffic.density.query import parse_query
from airtraffic.models import DataSet
from core.geo.regions import parse_region
from core.geo.routes import parse_route
from core.geo.shapes.shape import Shape
from geodata.models import GroundData
from geodata.population.counting import opened
from riskcalc.document import parse_document
from riskcalc.document.parsing import parse_section
from riskcalc.document.provenance import Movements
from riskcalc.examples import examples
from riskcalc.planning.area_traffic import TrafficSource
from riskcalc.planning.footprint import footprint_fields
from riskcalc.planning.inputs import PlanInputs
from riskcalc.planning.plan import Chosen, plan
from riskcalc.traffic import area_fields, estimated_record, model_fields
from tests.support import ground, traffic
from tests.support.documents import raw_document
from tests.support.sky import query

INPUTS = {
    "min_altitude": "0 m",
    "max_altitude": "120 m",
    "count": 1,
    "flight_hours": 100,
    "corridor_width": "1 km",
    "legs": "split",
    "share_outdoors": 0.15,
    "household_size": None,
    "pedestrian_fatality_rate": 1,
    "share_killed": 0.25,
    "building_size": "200 m2",
    "building_height": "5 m",
    "unknown_density": None,
    "ground_elevation": "0 ft",
    "broadcast_share": 0.8,
    "ring_width": "2 km",
    "lost_link_rate": 0.001,
    "reliability": 0.9,
}


def documents_with_records(scratch):
    tracks = traffic.write_csv(scratch / "day.csv", traffic.busy_day())
    traffic.import_files(tracks, name="Simulated day", observed=traffic.observed_days())
    DataSet.objects.filter(name="Simulated day").update(is_simulated=True)
    ground.import_ground(ground.town_grid(scratch / "t.tif"), name="Simulated town", simulated=True)
    with opened(GroundData.objects.get(name="Simulated town")) as counter:
        planned = _planned(DataSet.objects.get(name="Simulated day"), counter)
    return {"measured-records": planned, "estimated-records": _estimated()}


def _planned(data_set, counter):
    """A route in two legs, with measured traffic, counted people and SORA's footprint."""
    raw = examples()["power-line"].document.as_json()
    inputs, usual = parse_section(PlanInputs, INPUTS), raw["areas"][0]
    route = Chosen(Shape("Into town", parse_route([(-121.65, 36.5), (-121.55, 36.5)])), "a.kml")
    legs = plan([route], inputs, 1000, counter, TrafficSource(data_set, None, None, True))
    raw |= {"name": "With measured records", "description": "", "hazard_log": []}
    raw["areas"] = [
        {"name": leg.name, "fleet": usual["fleet"], "sora": usual["sora"], **leg.fields(inputs)}
        for leg in legs
    ]
    raw["transient_aircraft"] = [m for leg in legs for m in _models(leg.traffic.record, leg.name)]
    document = parse_document(raw)
    for area, fields in zip(document.areas, raw["areas"], strict=True):
        fields["sora"] = fields["sora"] | footprint_fields(document.uas, area, counter)
    return parse_document(raw)


def _estimated():
    region = parse_region(ground.box(36.4, -121.7, 36.6, -121.4))
    movements = Movements(per_year=20_000, stay_hours=0.2, share_in_band=0.5)
    record = estimated_record(parse_query(query(region.as_json())), movements, None)
    raw = raw_document()
    area = raw["areas"][0] | area_fields(record)
    models = _models(record, area["name"])
    return parse_document(
        raw | {"name": "With an estimate", "areas": [area], "transient_aircraft": models}
    )


def _models(record, area):
    return [{**model, "areas": [area], "avoidance": 0} for model in model_fields(record).values()]
