"""Shielding factors from a table of survey answers: A45, section 4.3.2.4.3."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from core.errors import InputError
from core.wording import tidy_text
from riskcalc.document.faa.factor_record import FactorRecord
from riskcalc.engine.faa import answers as model
from riskcalc.engine.faa.shares import share_interval
from riskcalc.engine.inputs import Array
from riskcalc.planning.shielding import factors
from riskcalc.planning.shielding.survey_table import read_answers
from riskcalc.results.frozen import Frozen

MOST_SUBJECTS = 60


class Band(Frozen):
    within_ft: int
    middle_ft: float
    answers: int
    mean: float | None
    deviation: float | None  # the sample's standard deviation
    interval: tuple[float, float]  # of the mean, at 95%


class Curve(Frozen):
    direction: str  # "horizontal", "vertical", or blank if the table does not say
    kinds: dict[str, int]  # how many responses were C, PN and PU
    bands: tuple[Band, ...]
    fit: dict[str, float] | None = None  # a, b, c and r of equation 20, for feet
    largest_residual: float | None = None
    change_ft: float | None = None
    change_rule: str | None = None
    why_no_fit: str = ""


class SurveyStudy(Frozen):
    """Of one kind of flying near one kind of obstacle."""

    name: str
    curves: tuple[Curve, ...]
    factors: tuple[FactorRecord, ...]  # one for each shielding level
    warnings: tuple[str, ...]


class Survey(Frozen):
    made_up: bool
    studies: tuple[SurveyStudy, ...]
    notes: tuple[str, ...]


def analyse_survey(path: Path, name: str = "") -> Survey:
    name = tidy_text(name or path.name)[:100]
    answers = read_answers(path, name)
    subjects: dict[str, dict[str, list[Array]]] = defaultdict(lambda: defaultdict(list))
    for response in answers.responses:
        subjects[response.subject][response.direction].append(response.frequencies)
    if len(subjects) > MOST_SUBJECTS:
        raise InputError(f"{name}: It has over {MOST_SUBJECTS} pairs of operation and obstacle.")
    studies = []
    for subject, by_direction in subjects.items():
        curves = tuple(_curve(*each) for each in sorted(by_direction.items()))
        source = f"the survey “{name}”" + (f" ({subject})" if subject else "")
        warnings = tuple(_warnings(curves))
        records = [
            _record(curves, level, source, answers.is_made_up, warnings)
            for level in factors.LEVELS_FT
        ]
        studies.append(
            SurveyStudy(
                name=subject or "All answers",
                curves=curves,
                factors=tuple(_never_falling(records)),
                warnings=warnings,
            )
        )
    notes = list(answers.notes)
    if answers.unanswered:
        notes.append(f"Rows with no answer were left out ({answers.unanswered:,}).")
    return Survey(made_up=answers.is_made_up, studies=tuple(studies), notes=tuple(notes))


def _curve(direction: str, responses: list[Array]) -> Curve:
    kinds = Counter[str](map(model.kind_of, responses))
    columns = np.array([model.cumulative(response) for response in responses]).T
    bands = tuple(_band(index, column[~np.isnan(column)]) for index, column in enumerate(columns))
    curve = Curve(direction=direction, kinds={k: kinds[k] for k in ("C", "PN", "PU")}, bands=bands)
    if min(band.answers for band in bands) < model.FEWEST_ANSWERS:
        why = f"a band has fewer than {model.FEWEST_ANSWERS} answers"
        return curve.model_copy(update={"why_no_fit": why})
    means = np.array([band.mean for band in bands])
    if round(means[-1] - means.min(), 9) < model.LEAST_RISE:
        why = f"the curve rises by less than {model.LEAST_RISE}"
        return curve.model_copy(update={"why_no_fit": why})
    fit = model.fitted(means)
    change = model.behaviour_change(fit)
    return curve.model_copy(
        update={
            "fit": fit._asdict(),
            "largest_residual": float(np.abs(fit.at(model.BAND_MIDDLES_FT) - means).max()),
            "change_ft": round(change.distance_ft, 1),
            "change_rule": change.rule,
        }
    )


def _band(index: int, values: Array) -> Band:
    mean = min(float(values.mean()), 1) if len(values) else None
    return Band(
        within_ft=model.BAND_ENDS_FT[index],
        middle_ft=model.BAND_MIDDLES_FT[index],
        answers=len(values),
        mean=mean,
        deviation=float(values.std(ddof=1)) if len(values) > 1 else None,
        interval=share_interval(mean or 0, len(values)),
    )


def _record(
    curves: tuple[Curve, ...],
    level: factors.Level,
    source: str,
    is_made_up: bool,
    warnings: tuple[str, ...],
) -> FactorRecord:
    """From the direction that leaves the least shielding."""

    def factor_of(band: Band) -> float:
        is_enough = band.answers >= model.FEWEST_ANSWERS
        return factors.factor_to_apply(band.interval[1]) if is_enough else 1

    bands = (curve.bands[model.BAND_ENDS_FT.index(level)] for curve in curves)
    band = max(bands, key=lambda each: (factor_of(each), each.mean or 0))
    basis = factors.UPPER_END if factor_of(band) < 1 else factors.NO_CREDIT
    return FactorRecord(
        method="survey",
        source=source,
        simulated=is_made_up,
        within_ft=level,
        count=band.answers,
        estimate=band.mean if band.answers >= model.FEWEST_ANSWERS else None,
        factor=factor_of(band),
        basis=basis,
        cautions=warnings,
    )


def _never_falling(records: list[FactorRecord]) -> Iterator[FactorRecord]:
    """Whoever comes within 50 ft comes within 100 ft, even if they left that band blank."""
    highest = None
    for record in records:
        if highest and record.factor < highest.factor:
            basis = f"the same as for {highest.within_ft} ft"
            yield record.model_copy(update={"factor": highest.factor, "basis": basis})
        else:
            highest = record if record.count >= model.FEWEST_ANSWERS else highest
            yield record


def _warnings(curves: tuple[Curve, ...]) -> Iterator[str]:
    if any(band.answers < model.FEWEST_ANSWERS for each in curves for band in each.bands[1:4]):
        yield f"A distance with fewer than {model.FEWEST_ANSWERS} answers gets a factor of 1."
    if len(curves) == 1 and (direction := curves[0].direction):
        side = "beside" if direction == "horizontal" else "above"
        yield f"Only {direction} distances were asked for, so it holds only {side} the obstacle."
