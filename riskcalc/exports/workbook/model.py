"""The main model as formulas: a row for each UAS type in each area. It mirrors riskcalc.engine."""

from dataclasses import dataclass

from riskcalc.document import Document
from riskcalc.document.area import Area
from riskcalc.engine.ground import PERSON_HEIGHT_M, PERSON_RADIUS_M
from riskcalc.exports.workbook.formulas import (
    ABS,
    PI,
    SQRT,
    SUM,
    SUMPRODUCT,
    TAN,
    Formula,
    Term,
    all_given,
    positive,
    span,
)
from riskcalc.exports.workbook.further import Further, Member
from riskcalc.exports.workbook.sheets import Row, Sheet

Cells = dict[str, Formula]
_OF_TRAFFIC = {
    "density": "Density, /m²",
    "mean_speed": "Speed, m/s",
    "frontal_area": "Frontal area, m²",
    "occupants": "People on board",
    "avoidance": "Avoidance",
}
_OF_UAS = {
    "mean_speed": "Speed, m/s",
    "frontal_area": "Frontal area, m²",
    "fleet_avoidance": "Fleet avoidance",
}
_ZERO = Formula("0", 0.0)


@dataclass(frozen=True)
class Sheets:
    model: Sheet
    traffic: Sheet
    further: Sheet


def write_model(document: Document, cells: Cells, sheets: Sheets) -> list[Cells]:
    """For each row, its flight hours and its rates, by the names that a result gives them."""
    traffic, applies = _write_traffic(document, cells, sheets.traffic)
    further, outcomes = Further(sheets.further), list[Cells]()
    for index, area in enumerate(document.areas):
        rows = [
            Row(sheets.model, len(outcomes) + 1 + n, area.name, e.uas)
            for n, e in enumerate(area.fleet)
        ]
        own = _under(cells, f"areas.{index}")
        fleet = _write_fleet(document, area, cells, own, rows)
        for entry, row, uas in zip(area.fleet, rows, fleet, strict=True):
            air = _write_air(row, uas, fleet, own, traffic, applies[index])
            hours = SUM(span([each["flight_hours"] for each in fleet]))
            member = Member(area, entry.uas, own, uas, air["midair"], hours)
            outcomes.append(air | _write_ground(row, member, air, further, cells))
    sheets.model.head(("Area", "UAS type", *rows[0].titles), (26, 18, 13), frozen=2)
    return outcomes


def _under(cells: Cells, prefix: str) -> Cells:
    start = f"{prefix}."
    return {
        path.removeprefix(start): cell for path, cell in cells.items() if path.startswith(start)
    }


def _write_traffic(
    document: Document, cells: Cells, sheet: Sheet
) -> tuple[Cells, list[Formula | None]]:
    """The models' columns, and for each area the column that says which of them apply."""
    titles = (*_OF_TRAFFIC.values(), *(f"1 if in {area.name}" for area in document.areas))
    sheet.head(("Transient model", *titles), (30, 17), frozen=1)
    models = list(enumerate(document.transient_aircraft))
    if not models:
        sheet.text(1, 0, "None were given, so collisions with crewed aircraft are left out.")
        return {}, [None] * len(document.areas)
    for index, model in models:
        sheet.text(index + 1, 0, model.name)
    columns = {
        field: span(
            [sheet.put(i + 1, column, cells[f"transient_aircraft.{i}.{field}"]) for i, _ in models]
        )
        for column, field in enumerate(_OF_TRAFFIC, start=1)
    }
    return columns, [
        span(
            [
                sheet.number(i + 1, column, int(m.areas is None or area.name in m.areas))
                for i, m in models
            ]
        )
        for column, area in enumerate(document.areas, start=len(_OF_TRAFFIC) + 1)
    ]


def _write_fleet(
    document: Document, area: Area, cells: Cells, own: Cells, rows: list[Row]
) -> list[Cells]:
    """The inputs of each type, with those that the other types meet set out in columns."""
    types, fleet = [uas.name for uas in document.uas], []
    for number, (entry, row) in enumerate(zip(area.fleet, rows, strict=True)):
        uas = _under(cells, f"uas.{types.index(entry.uas)}")
        uas["number"] = row.add("Number in its area", Formula(str(number + 1), number + 1))
        uas["count"] = row.add("Aircraft aloft", own[f"fleet.{number}.count"])
        uas["flight_hours"] = row.add("Flight hours", own[f"fleet.{number}.flight_hours"])
        fleet.append(uas | {field: row.add(title, uas[field]) for field, title in _OF_UAS.items()})
    return fleet


def _write_air(
    row: Row, uas: Cells, fleet: list[Cells], area: Cells, traffic: Cells, applies: Formula | None
) -> Cells:
    def swept(others: Cells) -> Formula:
        """In m³ a second: equations 3.3 and 3.6."""
        # Powers, as not every spreadsheet takes the SQRT of a range cell by cell.
        cross_section = (uas["frontal_area"] ** 0.5 + others["frontal_area"] ** 0.5) ** 2
        return cross_section * (uas["mean_speed"] ** 2 + others["mean_speed"] ** 2) ** 0.5

    band = row.add("Altitude band, m", positive(area["max_altitude"] - area["min_altitude"]))
    collisions = deaths = _ZERO
    if applies:
        each = (
            all_given(applies)
            * applies
            * traffic["density"]
            * swept(traffic)
            * (1 - traffic["avoidance"])
        )
        each = each * area["shielding"] if "shielding" in area else each
        collisions, deaths = (
            SUMPRODUCT(terms) * 3600 * (1 - uas["avoidance"]) / band
            for terms in (each, each * traffic["occupants"])
        )
    mates = {
        field: span([each[field] for each in fleet]) for field in ("number", "count", *_OF_UAS)
    }
    is_own = Formula(
        f"({mates['number'].text}={uas['number'].text})",
        mates["number"].value == uas["number"].value,
    )
    # MAX and MIN take a whole range at once, so they are spelt out with ABS.
    others = (mates["count"] - is_own + ABS(mates["count"] - is_own)) / 2
    pair = mates["fleet_avoidance"], uas["fleet_avoidance"]
    weaker = (pair[0] + pair[1] - ABS(pair[0] - pair[1])) / 2
    in_fleet = SUMPRODUCT(others * swept(mates) * (1 - weaker)) * 3600 / 2 / (area["size"] * band)
    rates = {
        "flight_hours": uas["flight_hours"],
        "transient_collisions": row.add("Transient collisions per hour (3.7)", collisions, "rate"),
        "fleet_collisions": row.add("In-fleet collisions per hour (3.8)", in_fleet, "rate"),
        "aboard": row.add("Deaths in other aircraft per hour", deaths, "rate"),
    }
    return rates | {"midair": rates["transient_collisions"] + rates["fleet_collisions"]}


def _write_ground(row: Row, member: Member, air: Cells, further: Further, cells: Cells) -> Cells:
    uas, area = member.uas, member.inputs

    def strikes(who: str, density: Formula, width: Term, height: Term) -> tuple[Formula, Formula]:
        run = uas["length"] + height / ABS(TAN(uas["glide_angle"]))
        glide = row.add(f"{who} glide area, m²", (uas["wingspan"] + width) * run)
        fall = row.add(f"{who} fall area, m²", PI * ((uas["wingspan"] + width) / 2) ** 2)
        return glide, density * (uas["failure_rate"] * glide + member.midair * fall)

    person, outdoors = strikes(
        "Pedestrian", area["pedestrians.density"], 2 * PERSON_RADIUS_M, PERSON_HEIGHT_M
    )
    house, indoors = strikes(
        "Building",
        area["structures.density"],
        SQRT(area["structures.size"]),
        area["structures.height"],
    )
    outdoors = row.add("Strikes on the area's pedestrians (3.9)", outdoors, "rate")
    indoors = row.add("Strikes on the area's buildings (3.10)", indoors, "rate")
    more_outdoors, more_indoors, more_deaths = further.write(member, person, house) or (_ZERO,) * 3
    deaths = (
        air["aboard"]
        + outdoors * area["pedestrians.fatality_rate"]
        + indoors * area["structures.fatality_rate"]
    )
    rates = {
        "pedestrian_strikes": row.add(
            "Pedestrian strikes per hour", outdoors + more_outdoors, "rate"
        ),
        "building_strikes": row.add("Building strikes per hour", indoors + more_indoors, "rate"),
        "fatalities": row.add("Fatalities per hour (3.11)", deaths + more_deaths, "rate"),
    }
    cost = rates["fatalities"] * cells["liability_per_fatality"]
    return rates | {"insurance_cost": row.add("Insurance cost per hour (3.12)", cost, "money")}
