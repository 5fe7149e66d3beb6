"""How often the interval holds the truth, in simulated skies whose true mean is known."""

import numpy as np
import pytest

from airtraffic.density.interval import Passes, total_interval, unseen_pass_s
from tests.support.sky import NOON
from tests.support.traffic import density, flight, observed_days

CROSSING_STEPS, LAP_STEPS = 12, 30


def pass_lengths(random, count, circuit_share):
    """In steps. A session of circuits is 8 laps on average, and now and then 30 or more."""
    crossings = random.integers(1, 2 * CROSSING_STEPS, count)
    circuits = LAP_STEPS * random.geometric(1 / 8, count)
    return np.where(random.random(count) < circuit_share, circuits, crossings)


@pytest.mark.parametrize("circuit_share", [0, 0.02, 0.1, 0.5, 1])
@pytest.mark.parametrize("mean_passes", [0.5, 3, 20, 300])
def test_the_interval_holds_the_truth_at_least_nine_times_in_ten(mean_passes, circuit_share):
    random = np.random.default_rng(7)
    truth = mean_passes * ((1 - circuit_share) * CROSSING_STEPS + circuit_share * 8 * LAP_STEPS)
    held = 0
    for count in random.poisson(mean_passes, 1000):
        lengths = pass_lengths(random, count, circuit_share)
        passes = Passes(count, lengths.sum(), (lengths**2).sum(), lengths.max(initial=0))
        low, high = total_interval(passes, unseen_pass_s(diagonal_m=8000) / 10)
        held += low <= truth <= high
    assert held >= 900


@pytest.mark.parametrize(
    ("count", "exact"), [(0, (0, 3.689)), (10, (4.795, 18.39)), (100, (81.36, 121.6))]
)
def test_for_equal_passes_it_is_the_exact_poisson_interval(count, exact):
    assert total_interval(Passes(count, count, count, 1), 1) == pytest.approx(exact, rel=0.01)


def test_it_holds_from_file_to_answer_with_aircraft_flying_circuits(load):
    """Each day is a trial. A lap leaves the box and comes back, so it could pass for new."""
    random, reports = np.random.default_rng(11), []
    days, daily_flights, circuit_share, mean_laps = 60, 12, 0.25, 6
    for number in range(random.poisson(days * daily_flights)):
        start = NOON + 10 * int(random.integers(days * 8640))
        laps = random.geometric(1 / mean_laps) if random.random() < circuit_share else 1
        for lap in range(laps):
            reports += flight(f"{number + 1:x}", start + 300 * lap, seconds=120, every=60, feet=500)
    load(reports, observed=observed_days(days))

    box = {"south": 36.38, "west": -121.6, "north": 36.42, "east": -121.54}
    truth = daily_flights * (1 - circuit_share + circuit_share * mean_laps) * 12 / 8640
    dates = [str(np.datetime64("2025-06-03") + day) for day in range(days - 1)]
    answers = [density(box, first_date=date, last_date=date) for date in dates]
    held = [a.density_interval[0] <= truth / a.area_km2 <= a.density_interval[1] for a in answers]
    assert np.mean(held) >= 0.9
    assert np.mean([answer.passes for answer in answers]) == pytest.approx(daily_flights, rel=0.1)
