"""The checks that several jurisdictions share."""

from collections.abc import Iterator

from riskcalc.engine.which_rules.conditions import Check, Condition, Scale, answered, at_most
from riskcalc.engine.which_rules.facts import Facts

KG, GRAMS = Scale("kg", "mass"), Scale("g", "mass", 1e-3)
HEIGHT, SIZE = Scale("m", "max_altitude"), Scale("m", "wingspan")
SPEED, TOP_SPEED = Scale("m/s", "mean_speed"), Scale("m/s", "max_speed")
RADIUS = Scale("km", in_si=1000)
PER_KM2 = Scale("per km²")

IN_SIGHT = ("in_sight", "in_stages")
# The answers about people, from the safest.
PEOPLE = ("far", "beyond_30_m", "beyond_5_m", "close", "passing", "lingering", "crowd")
HARMLESS_CARGO = ("none", "drops")
# SORA 2.5's bound for any aircraft: 0.3 of a visibility of 5 km.
FARTHEST_SIGHT_M = 1500


def in_sight(facts: Facts) -> Check:
    """A flight too long to see from one spot is presumed out of sight."""
    check, radius_m = answered(facts.sight, IN_SIGHT, "sight"), facts.radius_m.low
    if facts.sight not in (None, "in_sight"):
        return check
    if radius_m > FARTHEST_SIGHT_M:
        reason = (
            f"The flight reaches {radius_m / 1000:.1f} km from its middle, too far to see from "
            "one spot. If the pilot moves along with it, say so."
        )
        return Check("unknown" if facts.sight else "not_met", reason, "sight")
    if radius_m > facts.sight_m:
        reason = (
            f"The flight reaches {radius_m:,.0f} m from its middle, but this aircraft is hard to "
            f"see beyond {facts.sight_m:,.0f} m. The pilot may have to move."
        )
        return check._replace(reason=f"By your answer. {reason}" if facts.sight else reason)
    return check


def no_nearer_than(facts: Facts, nearest: str) -> Check:
    return answered(facts.people, PEOPLE[: PEOPLE.index(nearest) + 1], "people")


def density_at_most(facts: Facts, where: str, limit_per_km2: float) -> Check:
    """`where` is a field of Residents."""
    if not facts.residents:
        return Check("unknown", "It needs population data: a rough estimate cannot tell.", "data")
    check = at_most(getattr(facts.residents, where), limit_per_km2, PER_KM2, "The densest spot is")
    if check.state != "unknown":
        return check
    return Check("unknown", f"{check.reason} This data cannot settle it: ask the authority.")


def uncontrolled(facts: Facts) -> Check:
    """No answer overrules data that shows controlled airspace."""
    if facts.mapped_airspace == "controlled":
        return Check("not_met", "The airspace data shows controlled airspace.")
    if facts.airspace == "controlled":
        return Check("not_met", "By your answer.")
    if facts.mapped_airspace:
        return Check("met", "The airspace data shows none that is controlled.")
    if facts.airspace == "uncontrolled":
        return Check("met", "By your answer.")
    return Check("unknown", "The site's airspace data cannot tell.", "airspace")


def uncontrolled_or_permitted(facts: Facts) -> Check:
    if facts.airspace in ("authorised", "reserved"):
        return Check("met", "By your answer.")
    if (check := uncontrolled(facts)).state != "not_met":
        return check
    return Check("unknown", "It is in controlled airspace, so get permission first.", "airspace")


def local_conditions(facts: Facts, zones_article: str) -> Iterator[Condition]:
    """Those that every route has, but only where the place calls for them."""
    if facts.is_by_border:
        check = Check("unknown", "A border is near, and the map is too coarse.", "jurisdiction")
        yield Condition("The flight stays under these rules", "", check)
    if facts.mapped_zone:
        check = Check("unknown", f"It touches a {facts.mapped_zone} zone.")
        if facts.mapped_zone == "restricted":
            is_permitted = facts.airspace in ("authorised", "reserved")
            check = Check("met" if is_permitted else "unknown", check.reason, "airspace")
        yield Condition("Permission for the zones that it touches", zones_article, check)
