"""The EU's routes, from the open category to the certified one.

The standard scenarios are from Appendix 1 to Regulation 2019/947. Of the predefined risk
assessments only the scope was read, so none is ever said to fit.
"""

from dataclasses import replace

from riskcalc.engine.which_rules.checks import (
    HARMLESS_CARGO,
    HEIGHT,
    IN_SIGHT,
    KG,
    RADIUS,
    SIZE,
    SPEED,
    density_at_most,
    in_sight,
    local_conditions,
    no_nearer_than,
    uncontrolled,
    uncontrolled_or_permitted,
)
from riskcalc.engine.which_rules.conditions import (
    Check,
    Condition,
    Route,
    Scale,
    all_of,
    answered,
    at_most,
    under,
)
from riskcalc.engine.which_rules.eu_open import (
    HEAVIEST_KG,
    HIGHEST_M,
    LARGEST_M,
    SPARSE_PER_KM2,
    labelled,
    open_routes,
)
from riskcalc.engine.which_rules.facts import Facts

# UAS.STS-01.020(1)(c): by height, the buffer up to 10 kg and above.
STS_01_BUFFERS_M = {30: (10, 20), 60: (15, 30), 90: (20, 45), 120: (25, 60)}
STS_01_M_S, C6_M_S, CONTINGENCY_M = 5, 50, 10
PDRA_HEIGHT_M, PDRA_ENERGY_J, VERY_LOW_M = 150, 34_000, 30
_WATCHED = (*IN_SIGHT, "within_1_km", "observers_2_km")
_DECLARATION = (
    "A declaration to your authority, valid for two years, and no SORA. It takes an operations "
    "manual, a pilot trained for the scenario, one aircraft to a pilot, and an operational volume "
    "at most 30 m above the height limit."
)
_AUTHORISATION = "An authorisation from your authority, on EASA's ready-made assessment: no SORA."


def routes(facts: Facts) -> list[Route]:
    return [
        *open_routes(facts),
        _sts_01(facts),
        _sts_02(facts),
        *_pdras(facts),
        _sora(facts),
        Route(
            "certified",
            "the certified category",
            "A certified aircraft and operator, and a licensed pilot. That is not covered here.",
            [],
            is_last_resort=True,
        ),
    ]


def sts_01_buffer_m(height_m: float, mass_kg: float) -> int | None:
    """A height between two columns takes the higher. None above the table."""
    buffers = (pair for top_m, pair in STS_01_BUFFERS_M.items() if height_m <= top_m)
    return next((heavy if mass_kg > 10 else light for light, heavy in buffers), None)


def _sts_01(facts: Facts) -> Route:
    aircraft = _labelled_for_scenario(facts, "C5", "C3_C5")
    if facts.is_fixed_wing:
        aircraft = Check("not_met", "It is a fixed wing.")
    conditions = [
        Condition("Class C5: under 25 kg and 3 m, no fixed wing", "UAS.STS-01.020(1)(f)", aircraft),
        *_as_sts_01(facts),
        *_of_both_scenarios(facts, "UAS.STS-01.010"),
    ]
    return Route("sts_01", "standard scenario STS-01", _DECLARATION, conditions)


def _sts_02(facts: Facts) -> Route:
    aircraft = all_of(
        _labelled_for_scenario(facts, "C6"),
        at_most(facts.speed_m_s, C6_M_S, SPEED, "It flies at")
        if facts.speed_m_s.low > C6_M_S  # otherwise its label vouches for that
        else Check("met"),
    )
    conditions = [
        Condition("Class C6: under 25 kg and 3 m, up to 50 m/s", "UAS.STS-02.020(8)", aircraft),
        *_as_sts_02(facts),
        *_of_both_scenarios(facts, "UAS.STS-02.010"),
    ]
    takes = f"{_DECLARATION} Visibility must be over 5 km, and launch and landing in sight."
    return Route("sts_02", "standard scenario STS-02", takes, conditions)


def _labelled_for_scenario(facts: Facts, *labels: str) -> Check:
    return all_of(
        under(facts.mass_kg, HEAVIEST_KG, KG),
        under(facts.size_m, LARGEST_M, SIZE),
        labelled(facts, *labels),
    )


def _as_sts_01(facts: Facts) -> list[Condition]:
    buffer_m = sts_01_buffer_m(facts.height_m.high, facts.mass_kg.high)
    buffer = f"a {buffer_m} m buffer" if buffer_m else "a buffer"
    return [
        Condition("In the pilot's sight", "UAS.STS-01.020(1)(a)", in_sight(facts)),
        Condition(
            f"Controlled ground, with {CONTINGENCY_M} m of contingency and {buffer}",
            "UAS.STS-01.020(1)(c)",
            _controlled_ground(facts),
        ),
        Condition(
            "Slower than 5 m/s",
            "UAS.STS-01.020(1)(d)",
            under(facts.speed_m_s, STS_01_M_S, SPEED, "It flies at"),
        ),
    ]


def _as_sts_02(facts: Facts) -> list[Condition]:
    reach = answered(facts.sight, _WATCHED, "sight")
    if facts.sight != "in_stages":
        limit_m = 1000 if facts.sight in ("in_sight", "within_1_km") else 2000
        reach = all_of(
            reach, at_most(facts.radius_m, limit_m, RADIUS, "From its middle it reaches")
        )
    return [
        Condition(
            "Within 1 km of the pilot, or 2 km with observers who are within 1 km of both",
            "UAS.STS-02.020(5), (6)",
            reach,
        ),
        Condition(
            f"Controlled ground, with {CONTINGENCY_M} m of contingency and the maker's buffer",
            "UAS.STS-02.020(2)",
            _controlled_ground(facts),
        ),
        _sparse(facts, "UAS.STS-02.020(2)"),
    ]


def _of_both_scenarios(facts: Facts, article: str) -> list[Condition]:
    return [
        Condition(
            "At most 120 m above the ground",
            f"{article}(1)",
            at_most(facts.height_m, HIGHEST_M, HEIGHT),
        ),
        _harmless(facts, f"{article}(4)"),
        Condition(
            "Little chance of meeting crewed aircraft: uncontrolled airspace, or permission",
            "UAS.SPEC.020(1)(b)",
            uncontrolled_or_permitted(facts),
        ),
        *local_conditions(facts, "Article 15"),
    ]


def _controlled_ground(facts: Facts) -> Check:
    check = answered(facts.site, ["controlled"], "site")
    return all_of(check, no_nearer_than(facts, "close")) if facts.people else check


def _sparse(facts: Facts, article: str) -> Condition:
    check = density_at_most(facts, "under", SPARSE_PER_KM2)
    if facts.is_over_town:
        check = Check("not_met", "By your answer for SORA, it flies over a town.")
    if facts.people == "crowd":
        check = Check("not_met", "It flies over a crowd.")
    return Condition("Sparsely populated, taken as up to 500 people per km²", article, check)


def _harmless(facts: Facts, article: str) -> Condition:
    return Condition("No dangerous goods", article, answered(facts.cargo, HARMLESS_CARGO, "cargo"))


def _pdras(facts: Facts) -> list[Route]:
    """Their conditions take their article from `_pdra`."""
    low = Condition("Under 150 m", "", under(facts.height_m, PDRA_HEIGHT_M, HEIGHT))
    light = Condition("At most 25 kg", "", at_most(facts.mass_kg, HEAVIEST_KG, KG))
    energy = Condition(
        "Kinetic energy of at most 34 kJ",
        "",
        at_most(facts.energy_j, PDRA_ENERGY_J, Scale("kJ", in_si=1000), "It is about"),
    )
    watched = answered(facts.sight, (*_WATCHED, "observers"), "sight")
    g01 = [
        Condition("The pilot or observers watch the sky around it", "", watched),
        Condition("Uncontrolled airspace", "", uncontrolled(facts)),
    ]
    reserved = Condition(
        "Airspace reserved for it, and a direct radio link",
        "",
        answered(facts.airspace, ["reserved"], "airspace"),
    )
    very_low = at_most(facts.height_m, VERY_LOW_M, HEIGHT)
    if very_low.state == "not_met":
        very_low = Check("not_met", f"{very_low.reason} Close to an obstacle, it may still do.")
    g03 = Condition("Programmed, and very low: taken as up to 30 m", "", very_low)
    generic, harmless = [energy, _sparse(facts, "")], _harmless(facts, "")
    return [
        _pdra(facts, "S01", 4, [*_as_sts_01(facts), low, harmless]),
        _pdra(facts, "S02", 5, [light, *_as_sts_02(facts), low, harmless]),
        _pdra(facts, "G01", 2, [*generic, *g01, low]),
        _pdra(facts, "G02", 3, [*generic, reserved]),
        _pdra(facts, "G03", 6, [*generic, g03], is_indicative=True),
    ]


def _pdra(
    facts: Facts, name: str, amc: int, scope: list[Condition], is_indicative: bool = False
) -> Route:
    conditions = [
        Condition("At most 3 m across", "", at_most(facts.size_m, LARGEST_M, SIZE)),
        *scope,
        Condition("Its other conditions", "", Check("unknown", "Only its scope is checked here.")),
    ]
    if facts.cargo == "high_risk":
        conditions.append(_not_certified(facts))
    article = f"AMC{amc} to Article 11"
    return Route(
        f"pdra_{name.lower()}",
        f"predefined assessment PDRA-{name}",
        _AUTHORISATION,
        [
            *(replace(each, article=article, is_indicative=is_indicative) for each in conditions),
            *local_conditions(facts, "Article 15"),
        ],
    )


def _sora(facts: Facts) -> Route:
    conditions = [_not_certified(facts)]
    if facts.people == "crowd":
        size = under(facts.size_m, LARGEST_M, SIZE)
        conditions.append(Condition("Under 3 m, over a crowd", "Article 6", size, True))
    takes = "An authorisation from your authority, on a risk assessment of your own (Article 11)."
    return Route("sora", "a SORA", takes, conditions, is_last_resort=True)


def _not_certified(facts: Facts) -> Condition:
    check = answered(facts.cargo, (*HARMLESS_CARGO, "dangerous"), "cargo")
    return Condition("No people on board, and no high-risk dangerous goods", "Article 6", check)
