"""What the downloads of population and terrain share: a site-wide data set that grows by tiles."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError
from core.files.archives import InputFile, Unpacker
from core.files.tally import Tally
from core.jobs.stages import Json, Work
from core.quantities.units import SECONDS_PER_DAY
from geodata.grids.opening import is_tiff
from geodata.importing.members import is_sidecar
from geodata.importing.request import Converted, GroundImportRequest, GroundSummary, Reading
from geodata.importing.stages import findings_of
from geodata.importing.storing import store
from geodata.importing.task import Task
from geodata.models import GroundData, GroundPart
from geodata.sources.downloader import Downloader
from geodata.sources.errors import DownloadError
from geodata.sources.publisher import Publisher

# Long enough for a second job that wants the same tile, or for a try after a crash.
KEEP_S = SECONDS_PER_DAY
ZIP, TIFF = (b"PK\x03\x04",), (b"II", b"MM")
_UNPACKED = 8  # times the size of the download, at most


def site_data_set(import_request: GroundImportRequest) -> GroundData | None:
    return GroundData.objects.filter(owner=None, name__iexact=import_request.name).first()


def held_names(import_request: GroundImportRequest) -> set[str]:
    parts = GroundPart.objects.filter(data_set=site_data_set(import_request))
    return set(parts.values_list("name", flat=True))


@dataclass(frozen=True)
class RemoteGrid:
    """A GeoTIFF at a publisher's, plain or zipped."""

    publisher: Publisher
    url: str
    name: str  # that it is stored under
    max_bytes: int

    def fetched(self, work: Work, convert: Callable[[Task], Converted], cells: str) -> Converted:
        folder = work.folder / self.name
        folder.mkdir(exist_ok=True)
        with Downloader(self.publisher, lambda share: work.report(0.7 * share)) as downloader:
            path = downloader.file(self.url, folder / "download", self.max_bytes, keep_s=KEEP_S)
            file = InputFile([str(path)], is_named=True)
            try:
                for member in Unpacker(_UNPACKED * self.max_bytes, scratch=folder).members(file):
                    if is_tiff(member) and not is_sidecar(member.name):
                        task = Task(
                            member,
                            Reading(cells=cells),
                            folder / "stored",
                            lambda share: work.report(0.7 + 0.3 * share),
                        )
                        return convert(task).model_copy(update={"name": self.name})
                raise InputError("There is no GeoTIFF in it.")
            except InputError as error:
                downloader.forget(self.url)
                raise DownloadError(
                    f"{self.name} arrived in a form that cannot be used. {error}"
                ) from None
            finally:
                path.unlink()

    def check(self, marks: tuple[bytes, ...]) -> None:
        """That it is there, and begins as it should."""
        with Downloader.for_check(self.publisher) as downloader:
            if not downloader.first_bytes(self.url, 4).startswith(marks):
                raise DownloadError(f"{self.publisher.host} sent something other than its data.")


def store_new(
    import_request: GroundImportRequest, files: list[Converted], folder: Path
) -> GroundSummary:
    """Those that another job has stored meanwhile are left out, so that nothing seems changed."""
    held = held_names(import_request)
    # One file for each footprint, as a download cannot ask which of two counts.
    new = {file.footprint: file for file in files if file.name not in held}
    data_set = site_data_set(import_request)
    if new or data_set is None:
        return store(import_request, list(new.values()), folder, set())
    return GroundSummary(
        dataset=data_set.name,
        dataset_id=data_set.pk,
        kind=data_set.kind,
        people=None,
        notes=["There was nothing new to store."],
        skipped=Tally(),
        warnings=[],
    )


def store_fetched(import_request: GroundImportRequest, work: Work) -> Json:
    """The last stage of a job whose first stage fetched the files."""
    return store_new(import_request, findings_of(work).files, work.folder).model_dump(mode="json")
