"""A rough estimate of people anywhere, from the built-in towns. It needs no Django.

Each town is a Gaussian kernel. Under the kernels lies the countryside: a halo round each town, and
a floor for the rest of its country's people. It can stand in for an area's mean, with a wide
range. It is unfit for a peak density or a SORA class. The method is this project's.
"""

import math

import numpy as np

from core.geo.geodesy import WGS84
from core.geo.regions import Box, within_180
from geodata.places import towns
from geodata.places.land import LEAST_PER_KM2, countryside_per_km2, land_share
from geodata.places.towns import KM_PER_DEGREE, Floats
from geodata.population.lattice import Lattice

RADIUS_IN_SIGMAS = 1.5
_REACH_IN_SIGMAS = 4
_WIDEST_REACH_KM = 70  # of the largest city's kernel
_NODE_M = 500  # the land and the countryside are no finer than this, so are looked up this often
_TOWNS_AT_ONCE = 2000


def rough_per_m2(lattice: Lattice) -> Floats:
    """People per m² in each cell."""
    east_m = lattice.west_m + np.arange(lattice.columns + 1) * lattice.cell_m
    north_m = lattice.south_m + np.arange(lattice.rows + 1) * lattice.cell_m
    plane = lattice.plane
    corner_km = math.hypot(np.abs(east_m).max(), np.abs(north_m).max()) / 1000
    found, _ = towns.indices_within(plane.latitude, plane.longitude, corner_km + _WIDEST_REACH_KM)
    latitudes, longitudes, people = (column[found] for column in towns.columns())
    x_m, y_m = plane.to_metres(np.column_stack([longitudes, latitudes])).T
    sigma_m = _sigma_km(people) * 1000
    in_cells = _spread(towns.own_people()[found], (north_m, y_m, sigma_m), (east_m, x_m, sigma_m))
    return _with_countryside(in_cells / lattice.cell_m**2 * 1e6, *_ground_of(lattice)) / 1e6


def rough_per_km2(view: Box, latitudes: Floats, columns: int) -> Floats:
    """For a map: in rows between these rising latitudes, and equal columns from the west."""
    longitudes = np.linspace(view.west, view.west + view.width_deg, columns + 1)
    middle_deg, reach_deg = longitudes.mean(), _WIDEST_REACH_KM / KM_PER_DEGREE
    found = towns.indices_in(Box(view.south - reach_deg, -180, view.north + reach_deg, 180))
    y_deg, x_deg, people = (column[found] for column in towns.columns())
    x_deg = middle_deg + within_180(x_deg - middle_deg)
    sigma_deg = _sigma_km(people) / KM_PER_DEGREE
    in_cells = _spread(
        towns.own_people()[found],
        (latitudes, y_deg, sigma_deg),
        (longitudes, x_deg, sigma_deg / np.cos(np.radians(y_deg))),
    )
    rows_km2 = np.degrees(np.diff(np.sin(np.radians(latitudes)))) * KM_PER_DEGREE**2
    per_km2 = in_cells / (rows_km2[:, np.newaxis] * view.width_deg / columns)
    middles = np.meshgrid(_middles(latitudes), _middles(longitudes), indexing="ij")
    return _with_countryside(per_km2, land_share(*middles), countryside_per_km2(*middles))


def _sigma_km(people: Floats) -> Floats:
    return towns.radius_km(people) / RADIUS_IN_SIGMAS


def _with_countryside(towns_per_km2: Floats, land: Floats, countryside: Floats) -> Floats:
    return np.maximum((towns_per_km2 + countryside) * land, LEAST_PER_KM2)


def _middles(edges: Floats) -> Floats:
    return (edges[:-1] + edges[1:]) / 2


def _spread(people: Floats, *axes: tuple[Floats, Floats, Floats]) -> Floats:
    """People in each cell. Each axis has the cells' edges, and the kernels' centres and sigmas."""
    is_near, is_point = people > 0, np.full(len(people), True)
    for edges, centres, sigmas in axes:
        reach = _REACH_IN_SIGMAS * sigmas
        is_near &= (centres + reach > edges[0]) & (centres - reach < edges[-1])
        is_point &= sigmas < np.diff(edges).mean() / 3
    points = is_near & is_point
    in_cells: Floats = np.histogramdd(
        [centres[points] for _, centres, _ in axes],
        [edges for edges, _, _ in axes],
        weights=people[points],
    )[0]
    wide = np.flatnonzero(is_near & ~is_point)
    for start in range(0, len(wide), _TOWNS_AT_ONCE):
        some = wide[start : start + _TOWNS_AT_ONCE]
        by_row, by_column = (
            _shares(edges, centres[some], sigmas[some]) for edges, centres, sigmas in axes
        )
        in_cells += (by_row * people[some]) @ by_column.T
    return in_cells


def _shares(edges: Floats, centres: Floats, sigmas: Floats) -> Floats:
    """Of each kernel, between each two edges."""
    from scipy.special import ndtr  # slow to load

    below: Floats = ndtr((edges[:, np.newaxis] - centres) / sigmas)
    return np.diff(below, axis=0)


def _ground_of(lattice: Lattice) -> tuple[Floats, Floats]:
    """The share of land and the countryside's density, looked up once for each block of cells."""
    block = max(int(_NODE_M / lattice.cell_m), 1)
    east_m, north_m = np.meshgrid(
        lattice.west_m + (np.arange(0, lattice.columns, block) + block / 2) * lattice.cell_m,
        lattice.south_m + (np.arange(0, lattice.rows, block) + block / 2) * lattice.cell_m,
    )
    # The plane's own conversion refuses to come near a pole.
    longitudes, latitudes, _ = WGS84.fwd(
        np.full(east_m.shape, lattice.plane.longitude),
        np.full(east_m.shape, lattice.plane.latitude),
        np.degrees(np.arctan2(east_m, north_m)),
        np.hypot(east_m, north_m),
    )
    cells = np.ix_(np.arange(lattice.rows) // block, np.arange(lattice.columns) // block)
    land = land_share(latitudes, longitudes)
    return land[cells], countryside_per_km2(latitudes, longitudes)[cells]
