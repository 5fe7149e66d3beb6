"""Put the hazards together: the risk of each UAS type in an area, and of several together."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np

from riskcalc.engine import ground, lost_link, midair
from riskcalc.engine.birds import BirdStrikes, bird_strikes
from riskcalc.engine.crashes import ModeRisk, mode_risks
from riskcalc.engine.inputs import Area, Array, Uas, Value
from riskcalc.engine.scattered import scattered_strikes
from riskcalc.engine.sky import Collisions, Sky, fleet_encounters, rows, total
from riskcalc.engine.track import SiteRisk, site_risks

# `fleet_rates` sums the encounters with crewed aircraft at once, and keeps none of their terms.
_NOT_KEPT = midair.Encounter(np.nan, np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class Rates:
    """Expected events per flight hour."""

    transient_collisions: Value
    fleet_collisions: Value
    pedestrian_strikes: Value
    building_strikes: Value
    aircraft_fatalities: Value
    pedestrian_fatalities: Value
    building_fatalities: Value

    @property
    def ground_fatalities(self) -> Value:
        """Outdoors and indoors together."""
        return self.pedestrian_fatalities + self.building_fatalities

    @property
    def fatalities(self) -> Value:
        """Equation 3.11."""
        return self.aircraft_fatalities + self.pedestrian_fatalities + self.building_fatalities


@dataclass(frozen=True)
class MemberRisk:
    """The risk of one UAS type in one area, with every term on the way to it.

    The encounters' last axis runs over the area's traffic, or over its fleet.
    """

    transient: midair.Encounter
    in_fleet: midair.Encounter
    pedestrians: ground.Strikes
    buildings: ground.Strikes
    scattered: list[Value]  # strikes per hour on each kind of scattered target
    sites: list[SiteRisk]
    fly_away: lost_link.FlyAway | None
    rates: Rates
    modes: dict[str, ModeRisk] = field(default_factory=dict)  # of a planned flight
    birds: BirdStrikes | None = None
    failures_per_hour: Value = 0  # the type's own, and the crashes that birds add


def area_risks(area: Area) -> list[MemberRisk]:
    """The risk of each member of the area's fleet, in order."""
    sky, types = Sky(area.traffic), [member.uas for member in area.fleet]
    in_fleet = fleet_encounters(area, zip(types, np.eye(len(types)), strict=True))
    return [
        _member_risk(area, uas, transient, sky.sums(transient.collisions_per_hour), own)
        for uas, transient, own in zip(types, sky.encounters(area), in_fleet, strict=True)
    ]


def fleet_rates(areas: Iterable[Area]) -> Iterator[Rates]:
    """The rates of `area_risks` for each area, with a row for each member of its fleet.

    This is the quick way through many areas and types. An input is a number, or an array of one
    dimension, which then runs along each row.
    """
    sky = Sky(())
    for area in areas:
        sky = sky if sky.is_over(area) else Sky(area.traffic)
        crewed = Collisions(*map(_by_member, zip(*sky.collisions(area), strict=True)))
        each_field = zip(*(vars(member.uas).values() for member in area.fleet), strict=True)
        uas = Uas(*map(_by_member, each_field))
        [in_fleet] = fleet_encounters(area, [(uas, np.eye(len(area.fleet))[:, np.newaxis])])
        yield _member_risk(area, uas, _NOT_KEPT, crewed, in_fleet).rates


def fleet_mean(rates: Rates, flight_hours: Sequence[Value]) -> Rates:
    """As `mean_rates`, over the rows that `fleet_rates` gives."""
    weights = _by_member(flight_hours) / sum(flight_hours)
    # Unlike a sum, this adds in order whatever the shape, and so rounds as `mean_rates` does.
    return Rates(*(np.add.accumulate(each * weights)[-1] for each in vars(rates).values()))


def mean_rates(rates: Sequence[Rates], flight_hours: Sequence[Value]) -> Rates:
    """Combine the rates of UAS types or areas, weighted by their flight hours."""
    total_hours = sum(flight_hours)
    weights = [hours / total_hours for hours in flight_hours]
    return Rates(
        *(
            sum(getattr(r, each.name) * weight for r, weight in zip(rates, weights, strict=True))
            for each in fields(Rates)
        )
    )


def _by_member(values: Iterable[Value]) -> Array:
    lined_up = rows(values)
    return lined_up.reshape(len(lined_up), -1)


def _member_risk(
    area: Area,
    uas: Uas,
    transient: midair.Encounter,
    crewed: Collisions,
    in_fleet: midair.Encounter,
) -> MemberRisk:
    birds = bird_strikes(uas.frontal_area_m2, uas.speed_m_s, area.birds) if area.birds else None
    if birds:
        uas = replace(uas, failures_per_hour=uas.failures_per_hour + birds.crashes_per_hour)
    fleet_collisions = total(midair.fleet_collisions_per_hour(in_fleet))
    midair_collisions = crewed.per_hour + fleet_collisions
    pedestrians = ground.strikes(uas, area.pedestrians, midair_collisions)
    buildings = ground.strikes(uas, area.buildings, midair_collisions)
    crashes = uas.failures_per_hour + midair_collisions
    scattered = [scattered_strikes(uas, kind, crashes) for kind in area.scattered]
    hours = sum(member.flight_hours for member in area.fleet)
    sites = site_risks(uas, area.track, hours) if area.track else []
    fly_away = lost_link.fly_away(uas, area.lost_link) if area.lost_link else None

    # Strikes per hour, each with the deaths that one of them brings.
    outdoors = [(pedestrians.per_hour, area.pedestrians.fatalities_per_strike)]
    indoors = [(buildings.per_hour, area.buildings.fatalities_per_strike)]
    indoors += zip(
        scattered, (kind.body.fatalities_per_strike for kind in area.scattered), strict=True
    )
    indoors += [(risk.per_hour, risk.site.body.fatalities_per_strike) for risk in sites]
    if fly_away and (ring := area.lost_link):
        outdoors.append((fly_away.pedestrian_strikes, ring.pedestrians.fatalities_per_strike))
        indoors.append((fly_away.building_strikes, ring.buildings.fatalities_per_strike))
    modes = {}
    if area.descents:
        modes = mode_risks(area.descents, uas.failures_per_hour, midair_collisions)
    rates = Rates(
        transient_collisions=crewed.per_hour,
        fleet_collisions=fleet_collisions,
        pedestrian_strikes=sum(strikes for strikes, _ in outdoors)
        + sum(mode.strikes_outdoors for mode in modes.values()),
        building_strikes=sum(strikes for strikes, _ in indoors)
        + sum(mode.strikes_indoors for mode in modes.values()),
        aircraft_fatalities=crewed.fatalities_per_hour,
        pedestrian_fatalities=sum(strikes * deaths for strikes, deaths in outdoors)
        + sum(mode.deaths_outdoors for mode in modes.values()),
        building_fatalities=sum(strikes * deaths for strikes, deaths in indoors)
        + sum(mode.deaths_indoors for mode in modes.values()),
    )
    return MemberRisk(
        transient,
        in_fleet,
        pedestrians,
        buildings,
        scattered,
        sites,
        fly_away,
        rates,
        modes,
        birds,
        uas.failures_per_hour,
    )
