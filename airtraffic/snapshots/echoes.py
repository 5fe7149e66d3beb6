"""Find the echoes of aircraft: second tracks, relayed by a ground station under another address.

Dropping a real aircraft would understate the risk, so a track is an echo only if it was never heard
directly, and keeps closely to one other aircraft for as long as both are heard. The limits are this
project's own, from echoes in adsb.lol's recordings, which lie 40 to 130 m from their aircraft.
"""

from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from airtraffic.records import (
    ALTITUDE_UNIT_FT,
    ANONYMOUS,
    DIRECT,
    METRES_PER_MICRODEGREE,
    MICRO,
    RELAYED,
    UNSAID,
    Records,
    identities,
)

NEAR_M, NEAR_FT = 150, 300  # radar gives heights to 100 ft, and often corrected for pressure
# An ICAO address of its own speaks for another airframe, unless it is too near even for formation.
NEAR_WITH_OWN_ADDRESS_M = 30
PARTED_M, PARTED_FT = 1000, 1000
LEAST_STEPS, LEAST_NEAR_SHARE = 3, 0.75
_MOST_NEIGHBOURS = 8  # examined for one position. It bounds the work, and errs toward keeping.
_LINK_COUNT = 4

# An echo's position, and that of its aircraft at the same step, as `identities`.
MATCH = np.dtype([("echo", "i8"), ("original", "i8")])


@lru_cache(maxsize=50_000)
def link_of(address: str, kind: str) -> int:
    """From readsb's `type`, and the "~" with which it marks an address that is not ICAO's."""
    source, _, addressing = kind.strip().lower().partition("_")
    if source in ("adsb", "adsc", "mlat"):
        return DIRECT
    if address.lstrip().startswith("~"):
        return ANONYMOUS
    if source in ("tisb", "adsr"):
        return RELAYED if addressing == "icao" else ANONYMOUS
    return UNSAID


class Links:
    """The best way in which each aircraft was ever heard."""

    def __init__(self) -> None:
        self._heard: set[int] = set()  # an aircraft and a link, in one number

    def learn(self, aircraft: NDArray[np.int32], links: Any) -> None:
        heard = (aircraft.astype(np.int64) * _LINK_COUNT + links)[links != UNSAID]
        self._heard.update(np.unique(heard).tolist())

    def save(self, path: Path) -> None:
        np.save(path, np.fromiter(self._heard, np.int64))

    @classmethod
    def load(cls, paths: Iterable[Path]) -> "Links":
        links = cls()
        links._heard.update(*(np.load(path).tolist() for path in paths))
        return links

    def heard_only(self, link: int) -> NDArray[np.int64]:
        """The aircraft whose best link is this one."""
        aircraft, links = np.divmod(np.sort(np.fromiter(self._heard, np.int64)), _LINK_COUNT)
        distinct, first = np.unique(aircraft, return_index=True)
        return np.asarray(distinct[links[first] == link])


def match_echoes(suspects: Records, originals: Records, near_m: float) -> Records:
    """Each aircraft of either kind must have all its positions here, or none."""
    suspect, original = _close_pairs(suspects, originals, near_m)
    if not len(suspect):
        return np.empty(0, MATCH)
    pairs = np.column_stack([suspects["aircraft"][suspect], originals["aircraft"][original]])
    pairs, pair_of, near_steps = np.unique(pairs, axis=0, return_inverse=True, return_counts=True)
    is_echo = near_steps >= LEAST_STEPS
    tracks = _tracks(suspects, pairs[is_echo, 0]), _tracks(originals, pairs[is_echo, 1])
    for index in np.flatnonzero(is_echo):
        echo, aircraft = pairs[index]
        is_echo[index] = _keep_together(tracks[0][echo], tracks[1][aircraft], near_steps[index])
    is_matched = is_echo[pair_of]
    matches = np.empty(np.count_nonzero(is_matched), MATCH)
    matches["echo"] = identities(suspects[suspect[is_matched]])
    matches["original"] = identities(originals[original[is_matched]])
    return matches


def echoes_among(matches: Records) -> NDArray[np.int64]:
    """An aircraft has one echo at a time. Any more tracks beside it are taken to be real."""
    matches = np.sort(matches)
    return np.unique(matches["echo"][np.unique(matches["original"], return_index=True)[1]])


def _close_pairs(suspects: Records, originals: Records, near_m: float) -> tuple[Any, Any]:
    """The indices of suspects and originals that are near each other at one step."""
    keys = _by_step_and_latitude(originals)
    order = np.argsort(keys)
    keys, wanted = keys[order], _by_step_and_latitude(suspects)
    reach = round(near_m / METRES_PER_MICRODEGREE) + 1
    first, end = np.searchsorted(keys, wanted - reach), np.searchsorted(keys, wanted + reach)
    found = []
    for offset in range(_MOST_NEIGHBOURS):
        suspect = np.flatnonzero(first + offset < end)
        original = order[first[suspect] + offset]
        metres, feet = _separation(suspects[suspect], originals[original])
        found.append(np.stack([suspect, original])[:, (metres <= near_m) & (feet <= NEAR_FT)])
    suspect, original = np.concatenate(found, axis=1)
    return suspect, original


def _by_step_and_latitude(positions: Records) -> NDArray[np.int64]:
    return np.asarray((positions["step"].astype(np.int64) << 32) + positions["latitude"])


def _tracks(positions: Records, aircraft: NDArray[np.int32]) -> dict[int, Records]:
    chosen = positions[np.isin(positions["aircraft"], aircraft)]
    chosen = chosen[np.argsort(identities(chosen))]
    ids, starts = np.unique(chosen["aircraft"], return_index=True)
    return dict(zip(ids.tolist(), np.split(chosen, starts[1:]), strict=False))


def _keep_together(echo: Records, original: Records, near_steps: int) -> bool:
    """A wingman, or a glider on tow, joins or leaves at some time. An echo never does."""
    at = np.minimum(np.searchsorted(original["step"], echo["step"]), len(original) - 1)
    is_shared = original["step"][at] == echo["step"]
    metres, feet = _separation(echo[is_shared], original[at[is_shared]])
    have_parted = metres.max() > PARTED_M or feet.max() > PARTED_FT
    return not have_parted and near_steps >= LEAST_NEAR_SHARE * len(metres)


def _separation(one: Records, other: Records) -> tuple[Any, Any]:
    """In metres across, and feet up or down."""
    east = one["longitude"].astype(np.int64) - other["longitude"]
    east = (east + 180 * MICRO) % (360 * MICRO) - 180 * MICRO
    east = east * np.cos(np.radians(one["latitude"] / MICRO))
    metres = np.hypot(one["latitude"] - other["latitude"], east) * METRES_PER_MICRODEGREE
    return metres, np.abs(one["altitude"].astype(np.int32) - other["altitude"]) * ALTITUDE_UNIT_FT
