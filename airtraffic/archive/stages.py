"""A download, as the stages of a job. It ends in the usual import."""

from dataclasses import replace
from datetime import date

from airtraffic.archive import downloading
from airtraffic.archive.cuttings import Cuttings
from airtraffic.archive.downloading import Choice, DayRead, about_days
from airtraffic.archive.locating import HALF_HOURS
from airtraffic.archive.request import DownloadRequest
from airtraffic.importing.reading import spill_reports
from airtraffic.importing.stages import AFTER_READING
from airtraffic.readers.heatmap import add_heatmap
from airtraffic.readers.intake import Intake
from airtraffic.records import inside
from core.errors import InputError
from core.jobs.stages import Json, Stage, StartAfreshError, Work

_BEFORE_READING = (
    Stage("Finding the days", downloading.choose_days, weight=0.5),
    Stage("Downloading", downloading.download_day, downloading.count_days, weight=60),
)
NOTHING_HEARD = (
    "adsb.lol's receivers heard no aircraft there on those days. The traffic is unknown, not zero, "
    "so flights there keep the rough estimate."
)


def _read_cuttings(work: Work) -> Json:
    request = DownloadRequest.model_validate(work.parameters)
    [chosen], days = work.results
    reads = [DayRead.model_validate(day) for day in days]

    def fill(intake: Intake) -> None:
        left_out, count, is_heard = dict[str, list[date]](), 0, False
        for done, read in enumerate(reads):
            work.report(done / len(reads))
            cuttings = Cuttings(request, work.folder, read.day)
            heatmaps = list(filter(None, map(cuttings.load, read.wanted)))
            count += len(heatmaps)
            # A receiver that was off for the day must not make the sky seem empty.
            if not any(len(heatmap.positions) for heatmap in heatmaps):
                reason = "nothing was heard near the region" if heatmaps else "no file was readable"
                left_out.setdefault(read.fault or reason, []).append(read.day)
                continue
            for heatmap in heatmaps:
                add_heatmap(heatmap, str(read.day), intake)
                is_heard |= bool(inside(heatmap.positions, request.box).any())
        notes = [about_days(found, reason) for reason, found in left_out.items()]
        if not count:
            raise StartAfreshError(" ".join(["None of the days could be read.", *notes]))
        if not is_heard:
            raise InputError(NOTHING_HEARD)
        notes = [_about_download(request, reads, count), *Choice(**chosen).left_out, *notes]
        intake.notes |= dict.fromkeys(notes)

    return spill_reports(_as_import(work), fill)


def _about_download(request: DownloadRequest, reads: list[DayRead], count: int) -> str:
    usual = HALF_HOURS if request.whole_days else HALF_HOURS // 2
    lost = usual * len(reads) - count
    return f"{count:,} half-hours were read from adsb.lol's archive." + (
        f" Another {lost:,} were missing or broken, and count as not observed." if lost else ""
    )


def _as_import(work: Work) -> Work:
    parameters = DownloadRequest.model_validate(work.parameters).as_import().model_dump()
    return replace(work, parameters=parameters, results=work.results[len(_BEFORE_READING) :])


STAGES = (
    *_BEFORE_READING,
    Stage("Reading the half-hours", _read_cuttings),
    *(stage.given(_as_import) for stage in AFTER_READING),
)
