"""The fields that make an area a planned flight, whose people and traffic are measured."""

from typing import Annotated

from core.quantities.units import LENGTH, Quantity
from riskcalc.document.flight.airspace import AirspaceRecord
from riskcalc.document.flight.records import MOST_LEGS, AirRecord, GroundRecord, Sources
from riskcalc.document.flight.routing import Routing
from riskcalc.document.provenance import Record
from riskcalc.document.sora.data import SoraData
from riskcalc.document.specs import Group, Measure, Number, Section
from riskcalc.document.which_rules import RuleAnswers


class Flight(Section):
    legs: Annotated[
        float | None,
        Number(
            "Legs",
            "How many equal legs a route's profile has. It does not move the total. Left blank, "
            "a leg is about 500 m long.",
            low=1,
            high=MOST_LEGS,
            whole=True,
            exact=True,
            optional=True,
        ),
    ] = None
    ground_elevation: Annotated[
        Quantity | None,
        Measure(
            "Ground level",
            "Above sea level, which is what aircraft report. With an elevation model, it holds "
            "only where that has no data.",
            dimension=LENGTH,
            offered=("ft", "m"),
            possible=("-500 m", "9000 m"),
            optional=True,
            exact=True,
        ),
    ] = None
    sources: Annotated[
        Sources | None,
        Record("Data to use", "The data sets that were chosen on the map.", model=Sources),
    ] = None
    ground: Annotated[
        GroundRecord | None,
        Record(
            "People under the flight",
            "What each way of coming down exposes along the flight, inside its outline or not. It "
            "is measured again when you change the aircraft, the height or the wind.",
            model=GroundRecord,
        ),
    ] = None
    air: Annotated[
        AirRecord | None,
        Record(
            "Traffic around the flight",
            "Crewed traffic in the flight's band and hours. A place where little was seen borrows "
            "from its surroundings. It is measured again when you change the heights or hours.",
            model=AirRecord,
        ),
    ] = None
    airspace: Annotated[
        AirspaceRecord | None,
        Record(
            "Airspace",
            "The airspace and zones that the flight touches, where the site has data on them. It "
            "does not move the risk.",
            model=AirspaceRecord,
        ),
    ] = None
    sora_data: Annotated[
        SoraData | None,
        Record(
            "Data for SORA",
            "The people in SORA's footprint and adjacent area, and the airspace of its operational "
            "volume. It is measured again when they change.",
            model=SoraData,
        ),
    ] = None
    routing: Annotated[
        Routing | None,
        Record(
            "Zones and points for a safer route",
            "The zones that the search keeps out of, and the points that it passes.",
            model=Routing,
        ),
    ] = None
    rules: Annotated[RuleAnswers, Group("Which rules apply", section=RuleAnswers)] = RuleAnswers()

    @property
    def measured(self) -> tuple[GroundRecord, AirRecord]:
        """`parse_document` sees to it that both are there."""
        assert self.ground
        assert self.air
        return self.ground, self.air
