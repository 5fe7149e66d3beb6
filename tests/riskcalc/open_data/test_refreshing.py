"""New data of any kind offers to recompute a saved assessment."""

import numpy as np
import pytest

from airtraffic.density.measure import measure
from airtraffic.density.query import parse_query
from airtraffic.models import DataSet
from core.geo.geodesy import ring_around
from geodata.models import GroundData
from geodata.population.counting import count, opened
from riskcalc.document import parse_document
from riskcalc.document.ground_records import Outline, PopulationRecord
from riskcalc.planning.footprint import SORA_STAND_INS, footprint_fields
from riskcalc.planning.refreshing import changed_data
from riskcalc.revisions import create_assessment
from riskcalc.traffic import area_fields, measured_record
from tests.support.airspace import collection, faa_feature, import_airspace, square
from tests.support.documents import document
from tests.support.flights import CAMERA, NO_FLY_AWAYS, field, import_people, planned
from tests.support.forms import text_of
from tests.support.ground import import_ground, write_grid
from tests.support.sky import query
from tests.support.town import coarse
from tests.support.traffic import busy_day, import_files, observed_days, write_csv

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures(coarse.__name__)]


class Saved:
    def __init__(self, owner, client, document):
        self.owner, self.client = owner, client
        self.assessment = create_assessment(owner, document).assessment

    @property
    def latest(self):
        return self.assessment.revisions.first()

    @property
    def offered(self):
        return changed_data(self.latest.document, self.owner, self.latest.saved)

    def recomputed(self):
        url = self.assessment.get_absolute_url()
        assert "Recompute as a new revision" in text_of(self.client.get(url))
        assert "saved as revision" in text_of(self.client.post(f"{url}recompute/", follow=True))
        assert self.offered == []
        return self.latest.document.areas[0]


@pytest.fixture
def save(owner, owner_client):
    def save(document=None, **sources):
        document = document or planned(field(), CAMERA | NO_FLY_AWAYS, sources)
        return Saved(owner, owner_client, document)

    return save


def people(tmp_path, per_km2, **options):
    return import_people(tmp_path, lambda *_: per_km2, **{"cell_m": 200} | options)


def terrain(tmp_path, metres):
    grid = write_grid(tmp_path / "t.tif", np.full((20, 20), metres), -122, 37, 0.05, unit="m")
    import_ground(grid, subject="elevation", name="Hills")


def test_real_people_replace_a_rough_estimate_and_then_follow_their_data(save, tmp_path):
    saved = save()
    people(tmp_path, 5, name="Made up", simulated=True)
    assert saved.offered == []
    people(tmp_path, 100)
    assert saved.offered == ["People"]
    first = saved.recomputed().flight.ground.modes["ballistic"].residents[0][0]

    far_off = write_grid(tmp_path / "far.tif", np.ones((5, 5)), 10, 50, 0.01)
    import_ground(far_off, name="People", cells="people")
    assert saved.offered == []
    people(tmp_path, 300)
    second = saved.recomputed().flight.ground.modes["ballistic"].residents[0][0]
    assert second == pytest.approx(3 * first, rel=1e-3)


def test_finer_data_is_offered_only_if_it_came_later(save, tmp_path):
    coarse = people(tmp_path, 100, name="Coarse", cell_m=1000)
    saved = save()
    people(tmp_path, 100, name="Fine")
    assert save(population=coarse).offered == []
    assert saved.recomputed().flight.ground.data.dataset == "Fine"


def test_traffic_and_then_terrain_sharpen_the_air(save, tmp_path):
    saved = save()
    import_files(write_csv(tmp_path / "a.csv", busy_day()), observed=observed_days())
    air = saved.recomputed().flight.air
    assert air.data
    assert air.assumed_ground_ft is not None
    terrain(tmp_path, 100)
    assert saved.offered == ["Hills"]
    assert saved.recomputed().flight.air.assumed_ground_ft is None
    terrain(tmp_path, 110)
    assert saved.offered == ["Hills"]


def test_airspace_that_arrives_is_offered(save, tmp_path):
    saved = save()
    import_airspace(tmp_path, collection(faa_feature("Town", square(36.4, -121.6, 36.6, -121.4))))
    assert len(saved.recomputed().flight.airspace.zones) == 1


def test_the_thesis_forms_counts_are_renewed_but_for_edits(save, tmp_path):
    data_set = GroundData.objects.get(pk=people(tmp_path, 100))
    place = field()[0].figure

    def record(region):
        shares = {"share_outdoors": 0.1, "household_size": 2, "share_killed": 0.1}
        measured = count(data_set, region)
        made = PopulationRecord(measured=measured, density_per_km2=100, basis="mean", **shares)
        return made.model_dump(mode="json")

    raw = document("border-patrol").as_json()
    area = raw["areas"][0]
    area["pedestrians"]["density"], area["structures"]["density"] = "10 /km2", "7 /km2"
    area["outline"] = Outline.of(place).model_dump(mode="json")
    area["population_record"] = record(place)
    area["lost_link"] = {
        "rate": 0.1,
        "reliability": 0.9,
        "ring_width": "1 km",
        "pedestrian_density": "10 /km2",
        "structure_density": "50 /km2",
        "population_record": record(ring_around(place, 1000)),
    }
    saved = save(parse_document(raw))
    people(tmp_path, 400)
    area = saved.recomputed()
    densities = (
        area.pedestrians.density,
        area.structures.density,
        area.lost_link.pedestrian_density,
        area.lost_link.structure_density,
    )
    assert [each.si * 1e6 for each in densities] == pytest.approx([40, 7, 40, 200], rel=1e-3)


def test_a_sora_footprint_is_counted_again(save, tmp_path):
    data_set = GroundData.objects.get(pk=people(tmp_path, 100))
    raw = planned(field(), CAMERA | NO_FLY_AWAYS | {"max_speed": "15 m/s"}).as_json()
    raw["areas"][0]["sora"] = SORA_STAND_INS | {"buffer_method": "one_to_one"}
    bare = parse_document(raw)
    with opened(data_set) as counter:
        raw["areas"][0]["sora"] |= footprint_fields(bare.uas, bare.areas[0], counter)
    saved = save(parse_document(raw))
    people(tmp_path, 400)
    assert saved.recomputed().sora.max_population_density.si == pytest.approx(400e-6, rel=1e-3)


def test_the_terrain_under_the_thesis_forms_traffic_counts_too(save, owner, tmp_path):
    import_files(write_csv(tmp_path / "a.csv", busy_day()), observed=observed_days())
    terrain(tmp_path, 10)
    asked = parse_query(query(max_altitude="400 ft", terrain=GroundData.objects.get().pk))
    record = measured_record(measure(DataSet.objects.get(), asked, owner), asked, None, False)
    raw = document("border-patrol").as_json()
    raw["areas"][0] |= area_fields(record)
    saved = save(parse_document(raw))
    assert saved.offered == []
    terrain(tmp_path, 100)
    assert "328 to 328 ft" in saved.recomputed().traffic_record.measured.terrain
