"""A flight's route, its fixed points and its zones on a plane, and the search among them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core.errors import InputError
from core.geo.geodesy import LocalPlane
from core.geo.regions import Points, wrapped
from core.geo.routes import SHORTEST_M, Route, parse_route
from core.quantities.formatting import distance, duration, figure
from geodata.airspace.lookup import keep_outs
from geodata.population.lattice import Lattice
from riskcalc.document.ground_records import Leg
from riskcalc.document.sora.inputs import planned_distances
from riskcalc.engine.airspeed import Cruise
from riskcalc.planning.risk_map.surface import bounds_around, middles_m
from riskcalc.planning.risk_map.total import MappedFlight
from riskcalc.planning.routing.costs import CostGrid
from riskcalc.planning.routing.search import NoWayError, safest_line
from riskcalc.planning.routing.zones import Zone, flattened, kept_out_of
from riskcalc.planning.track import along

# From corner to corner of the route and its fixed points. A detour must still be a planned flight.
WIDEST_M = 300_000
USUAL_CELL_M, FEWEST_CELLS, MOST_CELLS = 100, 160_000, 4_000_000
# The search reaches this share of that width to each side, and no less than this.
MARGIN_PER_WIDTH, LEAST_MARGIN_M = 0.6, 4000
RESERVE = 0.2  # of the endurance, unless the operator's own route or the zones leave less
_LONGEST_LEG_M = 20_000  # so that it is much the same line on the plane, the globe and a map
_POINTS_ALONG = 400


class NoRouteError(InputError):
    """Its message says why there is none."""


@dataclass(frozen=True)
class Found:
    route: Route
    seconds: float
    margin_m: float  # how far to each side the search reached
    shuns_unknown: frozenset[str]  # "ground" and "sky", if some in the search had no data


@dataclass(frozen=True, eq=False)
class Problem:
    flight: MappedFlight
    leg: Leg
    via: Points
    avoid: Sequence[Zone]

    @cached_property
    def plane(self) -> LocalPlane:
        assert self.flight.area.outline
        return LocalPlane(*self.flight.area.outline.place.centre)

    @cached_property
    def own_m(self) -> Points:
        return self.plane.to_metres(self.leg.track.with_points_every(5000).points)

    @cached_property
    def fixed_m(self) -> Points:
        """The ends, and the fixed points between them."""
        return np.vstack([self.own_m[:1], self.plane.to_metres(self.via), self.own_m[-1:]])

    @cached_property
    def cruise(self) -> Cruise:
        """A wind whose direction is not given helps no track and hinders none."""
        conditions = self.flight.document.planned
        uas = self.flight.document.flown_in(self.flight.area)
        if not conditions.wind_from:
            return Cruise(uas.mean_speed.si)
        top_m_s = (uas.max_speed or uas.mean_speed).si
        return Cruise.in_wind(
            uas.mean_speed.si, top_m_s, conditions.wind.si, conditions.wind_from.si
        )

    @cached_property
    def endurance_s(self) -> float:
        endurance = self.flight.document.flown_in(self.flight.area).endurance
        assert endurance
        return float(endurance.si)

    @property
    def zones(self) -> list[Zone]:
        """In metres, as far out as any search reaches."""
        return self._zones_closed_and_open[0]

    def needing_permission(self, route: Route) -> list[str]:
        """The restricted zones that a route enters, where the operator's own does too."""
        line = shapely.LineString(self.plane.to_metres(route.points))
        return [zone.name for zone in self._zones_closed_and_open[1] if zone.shape.intersects(line)]

    @cached_property
    def _zones_closed_and_open(self) -> tuple[list[Zone], list[Zone]]:
        """A restricted zone on the operator's own route needs permission in any case: it is open.

        SORA's contingency volume, and not just the corridor, is kept out of the site's zones.
        """
        region = self._lattice(1.1 * self._margins_m[-1], FEWEST_CELLS).region
        own = shapely.MultiLineString(self._own_in_degrees())
        far = planned_distances(self.flight.document, self.flight.area)
        closed, left_open = list(self.avoid), list[Zone]()
        for each in keep_outs(region, self.flight.user, far.contingency_top_m):
            is_open = each.group == "restricted" and each.shape.intersects(own)
            zone = Zone(each.name, each.shape, far.contingency_width_m)
            (left_open if is_open else closed).append(zone)
        return flattened(closed, self.plane, region), flattened(left_open, self.plane, region)

    def own_fault(self) -> str:
        """Why the operator's own route will not do, to follow "It", or else blank."""
        line = shapely.LineString(self.own_m)
        if entered := [zone.name for zone in self.zones if zone.shape.intersects(line)]:
            return f"enters {entered[0]}" + (f" and {len(entered) - 1} more" if entered[1:] else "")
        if not shapely.dwithin(line, shapely.points(self.fixed_m), self.leg.width_m / 2).all():
            return "misses a fixed point"
        if math.isinf(seconds := self.cruise.seconds_along(self.own_m)):
            return "cannot be flown against the wind"
        return "outlasts the aircraft’s endurance" if seconds > self.endurance_s else ""

    def solve(self, report: Callable[[float], None]) -> Found:
        """Raises NoRouteError."""
        self._check_points()
        *nearer, farthest = self._margins_m
        for margin_m in nearer:
            try:
                return self._within(margin_m, report)
            except NoWayError:
                pass
        try:
            return self._within(farthest, report)
        except NoWayError as error:
            ends = f"from {self._name_of(error.leg)} to {self._name_of(error.leg + 1)}"
            causes = "The zones and the wind" if any(self.cruise.wind) else "The zones"
            raise NoRouteError(
                f"{causes} close every way {ends}, within {distance(farthest)} of the route. A "
                "narrow gap may have been missed: fix a point in it."
            ) from None

    def _within(self, margin_m: float, report: Callable[[float], None]) -> Found:
        west, south, east, north = bounds_around(self._all_m, self._margins_m[0])
        cells = np.clip((east - west) * (north - south) / USUAL_CELL_M**2, FEWEST_CELLS, MOST_CELLS)
        lattice = self._lattice(margin_m, int(cells))
        own = along(self.leg, self.plane, np.linspace(0, 1, _POINTS_ALONG))
        risk = self.flight.risk(
            self.plane,
            middles_m(lattice),
            np.column_stack([own.east_m, own.north_m]),
            lambda share: report(0.2 + 0.5 * share),
        )
        grid = CostGrid(
            lattice.west_m,
            lattice.south_m,
            lattice.cell_m,
            risk.deaths.reshape(lattice.rows, lattice.columns),
            self.cruise,
            kept_out_of(self.zones, self.leg.width_m / 2, self.fixed_m),
        )
        own_s = min(self.cruise.seconds_along(self.own_m), self.endurance_s)
        most_s = max((1 - RESERVE) * self.endurance_s, own_s)
        line_m = safest_line(grid, self.fixed_m, most_s, lambda share: report(0.7 + 0.3 * share))
        if self.cruise.seconds_along(line_m) > self.endurance_s:
            raise self._too_far("The quickest way round the zones", line_m)
        shares = {"ground": risk.rough_ground_share, "sky": risk.rough_sky_share}
        return Found(
            parse_route(Route(self.plane.to_degrees(_cut(line_m))).as_json()["coordinates"]),
            self.cruise.seconds_along(line_m),
            margin_m,
            frozenset(what for what, share in shares.items() if 0.01 < share.mean() < 0.99),
        )

    def _check_points(self) -> None:
        steps = np.diff(self.fixed_m, axis=0)
        if np.hypot(*steps.T).sum() < 10 * SHORTEST_M:
            raise NoRouteError("The route ends where it starts. Fix the points that it must pass.")
        for number, point in enumerate(map(shapely.Point, self.fixed_m)):
            for zone in self.zones:
                if zone.shape.dwithin(point, SHORTEST_M):
                    raise NoRouteError(f"{self._name_of(number).capitalize()} lies in {zone.name}.")
        if math.isinf(seconds := self.cruise.seconds_along(self.fixed_m)):
            wind_m_s, airspeed_m_s = math.hypot(*self.cruise.wind), self.cruise.airspeed_m_s
            raise NoRouteError(
                f"At {figure(airspeed_m_s)} m/s the aircraft cannot make its way there in a wind "
                f"of {figure(wind_m_s)} m/s."
            )
        if seconds > self.endurance_s:
            raise self._too_far("Even the straight line", self.fixed_m)

    def _too_far(self, what: str, line_m: Points) -> NoRouteError:
        return NoRouteError(
            f"{what} takes {duration(self.cruise.seconds_along(line_m))} for its "
            f"{distance(shapely.LineString(line_m).length)}, and the aircraft’s endurance is "
            f"{duration(self.endurance_s)}. If it can fly for longer, give its endurance."
        )

    @cached_property
    def _all_m(self) -> Points:
        return np.vstack([self.own_m, self.fixed_m])

    @cached_property
    def _margins_m(self) -> list[float]:
        """The usual one, and a wider one for when that holds no way. The range bounds both."""
        usual_m = usual_margin_m(checked_width_m(self.leg.track, self.via))
        range_m = self.endurance_s * (self.cruise.airspeed_m_s + math.hypot(*self.cruise.wind))
        farthest_m = min(max(range_m / 2, 100), 8 * usual_m, WIDEST_M)
        return [usual_m, farthest_m] if usual_m < farthest_m else [farthest_m]

    def _lattice(self, margin_m: float, cells: int) -> Lattice:
        return Lattice.over(self.plane, bounds_around(self._all_m, margin_m), cells)

    def _own_in_degrees(self) -> list[Points]:
        """Once for each side of the date line that it is on."""
        points = self.leg.track.with_points_every(5000).points
        shifts = {round(wrapped(longitude) - longitude) for longitude in points[:, 0]}
        return [points + np.array([shift, 0]) for shift in shifts]

    def _name_of(self, number: int) -> str:
        return {0: "the start", len(self.fixed_m) - 1: "the end"}.get(
            number, f"fixed point {number}"
        )


def checked_width_m(route: Route, via: Points) -> float:
    """From corner to corner of the box round a route and its fixed points."""
    longitude, latitude = route.points[0]
    points_m = LocalPlane(latitude, longitude).to_metres(np.vstack([route.points, via]))
    if (width_m := float(np.hypot(*np.ptp(points_m, axis=0)))) > WIDEST_M:
        raise InputError(
            f"The route spans {distance(width_m)}, and a search can span {distance(WIDEST_M)}. "
            "Split it."
        )
    return width_m


def usual_margin_m(width_m: float) -> float:
    return max(MARGIN_PER_WIDTH * width_m, LEAST_MARGIN_M)


def _cut(line_m: Points) -> Points:
    return shapely.get_coordinates(shapely.LineString(line_m).segmentize(_LONGEST_LEG_M))
