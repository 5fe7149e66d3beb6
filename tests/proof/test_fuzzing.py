"""Each parser gets damaged files. It may take one or refuse it with a cause, but never crash."""

import os
import random
import traceback
from itertools import count, takewhile
from time import monotonic

import pytest
from django.db import transaction

from core.errors import InputError
from tests.proof.mutations import mutated
from tests.proof.parsers import (
    airspace,
    assessments,
    encounters,
    ground,
    heatmaps,
    planning,
    reviews,
    shapes,
    shielding,
    traffic,
)

pytestmark = pytest.mark.proof

ROUNDS = 60
SECONDS = float(os.environ.get("FUZZ_SECONDS", "0"))  # for each parser, in place of ROUNDS
SEED = os.environ.get("FUZZ_SEED", "1")


PARSERS = [
    parser
    for module in (
        airspace,
        assessments,
        encounters,
        ground,
        heatmaps,
        planning,
        reviews,
        shapes,
        shielding,
        traffic,
    )
    for parser in module.PARSERS
]


@pytest.mark.parametrize("parser", PARSERS)
def test_damaged_input_never_crashes(parser, tmp_path, owner, owner_client):
    path, chance = tmp_path / "input", random.Random(SEED)
    seeds, read = parser(path, owner, owner_client)
    end, crashes, tally = monotonic() + SECONDS, {}, {"taken": 0, "refused": 0}
    for number in takewhile(lambda n: n < ROUNDS or monotonic() < end, count()):
        path.write_bytes(mutated(chance.choice(seeds), chance))
        try:
            with transaction.atomic():
                read()
                transaction.set_rollback(True)
            tally["taken"] += 1
        except InputError:
            tally["refused"] += 1
        except Exception as error:
            where = str(traceback.extract_tb(error.__traceback__)[-1])
            crashes.setdefault(
                where, f"{path.rename(tmp_path / str(number))}\n{traceback.format_exc(-3)}"
            )
    print(parser.__name__, tally)
    assert not crashes, "\n".join(crashes.values())
    assert tally["taken"]
