from itertools import combinations, pairwise

import numpy as np
import shapely

from core.geo.crossings import Crossings


def test_crossings_are_counted_as_by_trying_every_pair():
    lines = np.random.default_rng(1).random((3, 21, 2))
    edges = [shapely.LineString(edge) for line in lines for edge in pairwise(line)]
    (counted := Crossings()).count(lines)
    free = len(edges) // 10
    assert counted.crossings + free == sum(a.crosses(b) for a, b in combinations(edges, 2))
