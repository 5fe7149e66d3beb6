"""The Monte Carlo: run the engine once, on arrays of samples."""

from collections.abc import Mapping

import numpy as np

from riskcalc.document.impact import impact_inputs
from riskcalc.document.schema import Document
from riskcalc.document.specs import Path
from riskcalc.engine.impact import impact
from riskcalc.engine.inputs import Array, Value
from riskcalc.results.distributions import SEED, Range, distributions
from riskcalc.results.schema import Percentiles, Uncertainty
from riskcalc.results.sweeps import Inputs, numeric_inputs, total_rates, with_values, workload

MOST_SAMPLES, FEWEST_SAMPLES = 100_000, 200
# Samples times terms. A large assessment gets fewer samples, and says how many.
_BUDGET = 30_000_000


def uncertainty(document: Document, inputs: Inputs | None = None) -> Uncertainty | None:
    if not (samples := draw_samples(document, inputs=inputs)):
        return None
    count, sampled = len(next(iter(samples.values()))), with_values(document, samples)
    fatalities = total_rates(sampled).fatalities * np.ones(count)
    second = _impact_fatalities(sampled)
    # No deaths at all is no estimate, and does not count as meeting the target.
    is_met = (fatalities <= document.target_fatality_rate) & fatalities.any()
    return Uncertainty(
        samples=count,
        seed=SEED,
        uncertain_inputs=len(samples),
        fatalities=percentiles(fatalities),
        insurance_cost=percentiles(fatalities * sampled.liability_per_fatality),
        impact_fatalities=None if second is None else percentiles(second),
        chance_of_meeting_target=float(is_met.mean()),
    )


def draw_samples(
    document: Document,
    assumed: Mapping[Path, Range] | None = None,
    most: int = MOST_SAMPLES,
    inputs: Inputs | None = None,
) -> dict[Path, Array]:
    inputs = inputs or numeric_inputs(document)
    if not (found := {**(assumed or {}), **distributions(document, inputs)}):
        return {}
    affordable = _BUDGET // (workload(document) + len(found))
    count = min(max(affordable // 100 * 100, FEWEST_SAMPLES), most)
    samples = {path: inputs[path].possible(each.samples(count)) for path, each in found.items()}
    for index, area in enumerate(document.areas):
        # The tails of two ranges can cross, and a band must keep some depth.
        low, high = (("areas", index, end) for end in ("min_altitude", "max_altitude"))
        if low in samples or high in samples:
            floor = samples.get(low, area.min_altitude.si) + np.ones(count)
            samples[high] = np.maximum(samples.get(high, area.max_altitude.si), floor)
    return samples


def _impact_fatalities(document: Document) -> Value | None:
    pairs = [
        (
            entry.flight_hours,
            impact(*impact_inputs(document.uas_named(entry.uas), area, area.impact)),
        )
        for area in document.areas
        if area.impact
        for entry in area.fleet
    ]
    if not pairs:
        return None
    return sum(hours * crash.fatalities_per_hour for hours, crash in pairs) / sum(
        h for h, _ in pairs
    )


def percentiles(samples: Value) -> Percentiles:
    low, median, high = np.percentile(samples, (5, 50, 95)).tolist()
    return Percentiles(low=low, median=median, high=high)
