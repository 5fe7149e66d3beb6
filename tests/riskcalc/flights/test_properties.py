"""What must hold for any flight, tried on seeded, made-up ground and traffic."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from airtraffic.models import DataSet
from riskcalc.results import assess
from tests.support import traffic
from tests.support.flights import CAMERA, WING, example, field, import_people, result_of, routes

# A wing's route and a multirotor's flight in each run, and the other pairs with --proofs.
SEEDS = [0, 3, *(pytest.param(seed, marks=pytest.mark.proof) for seed in (1, 2))]


def towns(random, count=6):
    """People per km², from metres east and north."""
    spots = random.uniform((-3000, -3000, 100, 200), (3000, 3000, 700, 6000), (count, 4))
    return lambda east, north: sum(
        density * (np.hypot(east - x, north - y) < radius) for x, y, radius, density in spots
    )


def any_route(random):
    return random.uniform(-2500, 2500, (4, 2)).tolist()


@pytest.mark.django_db
@pytest.mark.parametrize("seed", SEEDS)
def test_more_people_never_lower_the_risk(tmp_path, seed):
    random = np.random.default_rng(seed)
    some, more = towns(random), towns(random, 1)
    shapes, aircraft = routes(any_route(random)) if seed < 3 else field(), (WING, CAMERA)[seed % 2]
    ids = (
        import_people(tmp_path, some, "Some"),
        import_people(tmp_path, lambda *place: some(*place) + more(*place), "More"),
    )
    before, after = (result_of(shapes, aircraft, {"population": i}).judgement.ground for i in ids)
    assert after.estimate >= before.estimate > 0
    assert after.high >= before.high * 0.999


@pytest.mark.django_db
@pytest.mark.parametrize("seed", SEEDS)
def test_more_traffic_never_lowers_the_risk(tmp_path, seed):
    random = np.random.default_rng(seed)
    shapes, reports, rates = routes(any_route(random)), traffic.busy_day(), []
    for name in ("some", "more"):
        path = traffic.write_csv(tmp_path / f"{name}.csv", reports)
        traffic.import_files(path, name=name, observed=traffic.observed_days())
        chosen = {"traffic": DataSet.objects.get(name=name).pk}
        result = result_of(shapes, WING, chosen, hours="all", ground_elevation="0 ft")
        rates.append(result.judgement.air.estimate)
        place = tuple(random.uniform((36.4, -121.7), (36.6, -121.55)))
        reports = reports + traffic.flight("fff001", feet=random.uniform(50, 350), at=place)
    assert rates[1] > rates[0] > 0


@pytest.mark.django_db
@pytest.mark.parametrize("seed", SEEDS)
def test_cutting_a_route_does_not_move_its_risk(tmp_path, seed):
    random = np.random.default_rng(seed)
    import_people(tmp_path, towns(random))
    path = traffic.write_csv(tmp_path / "day.csv", traffic.busy_day())
    traffic.import_files(path, observed=traffic.observed_days())
    line, aircraft = any_route(random), (WING, CAMERA)[seed % 2]
    whole = result_of(routes(line), aircraft, legs=1)
    for cut in (
        result_of(routes(line), aircraft, legs=int(random.integers(2, 60))),
        result_of(routes(line[:2], line[1:3], line[2:]), aircraft),
    ):
        for part in ("ground", "air"):
            one, other = (getattr(each.judgement, part) for each in (whole, cut))
            assert (other.estimate, other.high) == pytest.approx((one.estimate, one.high), rel=0.01)


RISKIER = {
    "uas.0.failure_rate": (1e-6, 1),
    "conditions.share_outdoors": (0.001, 1),
    "conditions.people_per_resident": (0.01, 100),
    "conditions.helicopter.occupants": (1, 20),
}


@settings(max_examples=25)
@given(st.sampled_from(list(RISKIER)), st.floats(0, 1), st.floats(0, 1))
def test_more_failures_or_exposure_never_lower_the_risk(path, one, other):
    low, high = RISKIER[path]
    less, more = (assess(example({path: low * (high / low) ** s})) for s in sorted((one, other)))
    assert more.total.per_flight_hour.fatalities >= less.total.per_flight_hour.fatalities * (
        1 - 1e-12
    )
