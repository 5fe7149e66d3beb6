"""What the site's data says of a planned flight's SORA volumes, as copied into the document."""

import hashlib
import json

from core.data_sets import Measurement
from riskcalc.document.flight.airspace import AirspaceRecord, FlightZone
from riskcalc.document.flight.records import Basis
from riskcalc.document.ground_records import FootprintRecord, Words
from riskcalc.document.provenance import Signed

LEAST_COVERED = 0.99  # of the footprint: the densest place could lie in the rest
AIRFIELD_WITHIN_M = 5000  # this project's own choice: authorities define an airport's environment
_OF_AIRPORTS = ("ctr", "atz", "matz", "htz")
_OF_TRANSPONDERS = ("tmz", "mode_c")


def is_at_airport(zone: FlightZone) -> bool:
    """Controlled airspace reaches the ground around an airport, whatever it is called."""
    return zone.kind in _OF_AIRPORTS or (zone.is_controlled and zone.floor.is_surface)


def answers_for(zone: FlightZone) -> dict[str, bool]:
    """To SORA's questions about airspace, for this zone alone."""
    return {
        "airport_environment": is_at_airport(zone),
        "controlled": zone.is_controlled,
        "transponder_zone": zone.kind in _OF_TRANSPONDERS,
    }


class SoraData(Signed):
    about = "people and airspace of SORA's volumes"
    moves_risk = False

    basis: Basis
    people: FootprintRecord | None  # None with no population data: no estimate stands in for it
    airspace: AirspaceRecord  # of the operational volume, which is wider and higher than the flight
    is_airport_in_b_to_d: bool = False  # or may be
    airfield: Words = ""  # a sentence on those within AIRFIELD_WITHIN_M, if there are any

    @property
    def drawn_from(self) -> list[Measurement]:
        return [*([self.people.footprint] if self.people else ()), *self.airspace.data]

    @property
    def peak_per_km2(self) -> float | None:
        people = self.people
        is_whole = people and people.footprint.covered_share >= LEAST_COVERED
        return people.peak_per_km2 if people and is_whole else None

    @property
    def adjacent_per_km2(self) -> float | None:
        counted = self.people.adjacent if self.people else None
        return counted.planning_density_per_km2 if counted else None

    @property
    def is_airspace_known(self) -> bool:
        record = self.airspace
        return bool(record.data) and not record.unknown_share and not record.unlisted

    @property
    def airspace_answers(self) -> dict[str, bool | None]:
        """None where the data cannot tell. Many airfields have no airspace of their own."""
        zones = [answers_for(zone) for zone in self.airspace.touched]
        can_rule_out = {
            "airport_environment": self.is_airspace_known and not self.airfield,
            "controlled": self.is_airspace_known,
            "transponder_zone": self.is_airspace_known,
        }
        return {
            name: True if any(zone[name] for zone in zones) else False if is_sure else None
            for name, is_sure in can_rule_out.items()
        }

    @property
    def key(self) -> str:
        """It changes with the volumes, and with what was found in them."""
        found = self.basis.get("outline"), self.airspace_answers, self.is_airport_in_b_to_d
        volumes = (self.basis[name] for name in sorted(self.basis))  # the database reorders them
        figures = [*volumes, self.peak_per_km2, self.adjacent_per_km2]
        text = json.dumps([found, [f"{x:.3g}" for x in figures if isinstance(x, float)]])
        return hashlib.sha256(text.encode()).hexdigest()[:12]

    def describe(self) -> str:
        people = self.people.describe() if self.people else "No population data covers it."
        return f"{people} {self.airspace.describe()}"
