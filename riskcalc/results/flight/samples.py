"""The Monte Carlo of an operation with planned flights.

Its flights share their data and their assumptions, so each is drawn once for all of them.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

from riskcalc.document.area import Area
from riskcalc.document.problems import dotted
from riskcalc.document.ranges import in_si
from riskcalc.document.schema import Document
from riskcalc.document.si import operation_inputs
from riskcalc.document.specs import Numeric, Path
from riskcalc.engine import inputs
from riskcalc.engine.inputs import Array
from riskcalc.engine.operation import Rates
from riskcalc.results.distributions import Range
from riskcalc.results.flight.rough_ground import rough_range
from riskcalc.results.sweeps import overall_rates, with_values
from riskcalc.results.uncertainty import draw_samples

SAMPLES = 10_000
# As factors, and by this project's own judgement: what the models of descent and harm leave open.
HARM = Range(1 / 2, 1, 2, "harm")


@dataclass(frozen=True)
class Samples:
    document: Document  # with arrays in its uncertain inputs
    count: int
    uncertain_inputs: int

    def rates(self, **of_every_type: float) -> Rates:
        """With these values, such as a failure rate, in place of each UAS type's own."""
        document = with_every_type(self.document, **of_every_type)
        return overall_rates(map(self._with_factors, document.areas, operation_inputs(document)))

    def _with_factors(self, area: Area, si: inputs.Area) -> inputs.Area:
        if not (area.flight and si.descents):
            return si
        estimate = area.flight.measured[1].estimate
        busier = _drawn(Range(estimate.low_factor, 1, estimate.high_factor, "traffic"), self.count)
        measured = len(estimate.speeds_m_s)
        traffic = [
            replace(t, density_per_m2=t.density_per_m2 * busier) for t in si.traffic[:measured]
        ]
        rough = _drawn(rough_range(area.flight.measured[0]), self.count)
        people = _scaled(si.descents.people, _drawn(HARM, self.count), rough)
        return replace(
            si,
            traffic=[*traffic, *si.traffic[measured:]],
            descents=replace(si.descents, people=people),
        )


def samples_of(document: Document) -> Samples:
    drawn = draw_samples(document, assumed_ranges(document), SAMPLES)
    count = len(next(iter(drawn.values()))) if drawn else SAMPLES
    return Samples(with_values(document, drawn), count, len(drawn) + 2)


def assumed_ranges(document: Document) -> dict[Path, Range]:
    return {
        path: Range(
            min(entry.ends[0], in_si(value)),
            in_si(value),
            max(entry.ends[1], in_si(value)),
            dotted(path),
        )
        for path, (entry, spec, value) in document.assumptions().items()
        if entry.ends and isinstance(spec, Numeric) and not spec.exact
    }


def with_every_type(document: Document, **values: float) -> Document:
    paths = {("uas", i, field): v for i in range(len(document.uas)) for field, v in values.items()}
    return with_values(document, paths)  # type: ignore[arg-type]


@lru_cache(maxsize=32)  # they are seeded, and each keystroke asks for them several times
def _drawn(factor: Range, count: int) -> Array:
    return factor.samples(count)


def _scaled(people: inputs.People, harm: Array, rough: Array) -> inputs.People:
    """More harm is the same as more people."""
    return replace(
        people,
        per_resident=people.per_resident * harm,
        visitors_per_m2=people.visitors_per_m2 * harm,
        unknown_per_m2=people.unknown_per_m2 * harm,
        rough_factor=people.rough_factor * rough,
    )
