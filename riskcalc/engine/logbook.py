"""A failure rate from hours flown and crashes, taking crashes to come at random (Poisson).

With no prior preference, k crashes in T hours leave the rate gamma-distributed, with shape k + 1.
Its 95th percentile is the classical one-sided bound: 3 ÷ T for no crash.
"""

from functools import lru_cache

import numpy as np

CONFIDENCE = 0.95


def estimate(crashes: int, hours: float) -> float:
    """Crashes ÷ hours. With none, the rate at which a clean record is an even chance."""
    return (crashes or expected_crashes(0, 0.5)) / hours


def upper_bound(crashes: int, hours: float) -> float:
    return expected_crashes(crashes, CONFIDENCE) / hours


def hours_still_needed(crashes: int, hours: float, limit_per_hour: float) -> float:
    """Without a further crash, until the upper bound comes down to the limit."""
    return max(expected_crashes(crashes, CONFIDENCE) / limit_per_hour - hours, 0)


@lru_cache(maxsize=256)
def expected_crashes(crashes: int, confidence: float) -> float:
    """The mean at which there would be more crashes than this, with this probability."""
    counts = np.arange(crashes + 1)
    log_factorials = np.cumsum(np.log(np.maximum(counts, 1)))
    low, high = 0.0, 2.0 * crashes + 50
    for _ in range(60):
        mean = (low + high) / 2
        no_more = np.exp(counts * np.log(mean) - mean - log_factorials).sum()
        low, high = (mean, high) if 1 - no_more < confidence else (low, mean)
    return high
