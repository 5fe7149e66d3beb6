"""Download openAIP's airspace by the country, once an administrator has accepted its licence."""

from contextlib import suppress
from pathlib import Path

import shapely

from core.data_sets import ImportRequest
from core.errors import InputError
from core.files.json_text import parse_json
from core.files.text import head_text, read_text
from core.geo.regions import Region
from core.jobs.stages import Json, Stage, Work
from geodata.airspace import faa_service
from geodata.airspace.models import Acceptance, AirspaceData
from geodata.airspace.readers import openaip
from geodata.airspace.readers.airspace_file import AirspaceFile
from geodata.airspace.readers.formats import MAX_FILE_BYTES, read_records
from geodata.airspace.storing import Batch, fresh_parts, store
from geodata.places.countries import countries_in
from geodata.sources.downloader import Downloader
from geodata.sources.errors import AbsentError, DownloadError
from geodata.sources.publisher import Publisher
from geodata.sources.source import Need, Place, Source

KEY = "openaip"
PUBLISHER = Publisher("OPENAIP_URL", other_hosts=("s3.openaip.net", "storage.openaip.net"))
REQUEST = ImportRequest(
    name="openAIP", origin="openAIP (openaip.net)", licence="CC BY-NC 4.0, non-commercial use only"
)
NOT_ACCEPTED = (
    "openAIP is for non-commercial use only. An administrator can accept its licence on the "
    "airspace page."
)
_COUNTRY_BYTES = 5_000_000  # a guess
_AROUND_DEG = 0.15  # as far as a neighbour's airspace has to be known: see coverage.py
_SMALL_COUNTRY = "lu"


def is_accepted() -> bool:
    return Acceptance.objects.filter(pk=KEY).exists()


def set_accepted(accepts: bool) -> None:
    """Withdrawing also deletes what was downloaded under the licence."""
    if accepts:
        Acceptance.objects.get_or_create(pk=KEY)
    else:
        Acceptance.objects.filter(pk=KEY).delete()
        AirspaceData.objects.filter(owner=None, name__iexact=REQUEST.name).delete()


def _need(place: Place) -> Need:
    near = set[str]()
    for piece in shapely.get_parts(place.flown.shape.buffer(_AROUND_DEG, quad_segs=2)):
        near |= countries_in(Region(piece & shapely.box(-180, -90, 180, 90)).bounds)
    if not (countries := near - set(faa_service.COUNTRIES)):
        return Need("elsewhere", "The FAA covers this place." if near else "No country is near.")
    if not (missing := sorted(countries - fresh_parts(REQUEST))):
        return Need("held")
    note = f"The airspace of {', '.join(missing)}, as volunteers keep it."
    return Need("available", note, len(missing) * _COUNTRY_BYTES, {"countries": missing})


def _download_country(work: Work) -> Json:
    _refuse_unless_accepted()
    country, path = work.parameters["countries"][work.index], work.folder / f"{work.index}.download"
    found = AirspaceFile()
    with suppress(AbsentError), Downloader(PUBLISHER, work.report) as downloader:
        found = _read(downloader.file(_url(country), path, MAX_FILE_BYTES), country)
    if not found.zones:
        return {"warning": f"openAIP has no airspace for {country}."}
    batch = Batch.of(country, found, country=country)
    # Every country has controlled airspace, so a file with none is far from complete.
    if any(zone.volume.is_controlled for zone in found.zones):
        batch.covers = batch.bounds
    return {"file": batch.save(work.folder / f"{work.index}.json")}


def _read(path: Path, country: str) -> AirspaceFile:
    found = AirspaceFile()
    try:
        with path.open("rb") as file:
            records = parse_json(read_text(file, MAX_FILE_BYTES).text)
        if not isinstance(records, list):
            raise InputError("It is no list of airspace.")
        read_records(openaip.FORMAT, records, found)
    except InputError as error:
        raise DownloadError(f"openAIP's file for {country} cannot be read. {error}") from None
    return found


def _refuse_unless_accepted() -> None:
    if not is_accepted():
        raise DownloadError(NOT_ACCEPTED)


def _check() -> None:
    with Downloader.for_check(PUBLISHER) as downloader:
        head = downloader.first_bytes(_url(_SMALL_COUNTRY), 256)
    if not head_text(head).lstrip().startswith("["):
        raise DownloadError(f"{PUBLISHER.host} sent something other than airspace.")


def _url(country: str) -> str:
    return f"{PUBLISHER.url}/{country.lower()}_asp.json"


def _store(work: Work) -> Json:
    _refuse_unless_accepted()
    (countries,) = work.results
    warnings = [each["warning"] for each in countries if "warning" in each]
    if not (paths := [work.folder / each["file"] for each in countries if "file" in each]):
        raise DownloadError(" ".join(warnings))
    summary = store(REQUEST, paths)
    summary["warnings"] += warnings
    return summary


STAGES = (
    Stage("Downloading airspace", _download_country, lambda w: len(w.parameters["countries"]), 9),
    Stage("Storing", _store),
)
SOURCE = Source(
    key=KEY,
    kind="airspace",
    title="openAIP airspace",
    credit=REQUEST.origin,
    licence=REQUEST.licence,
    publisher=PUBLISHER,
    plan="airspace.openaip",
    check=_check,
    need=_need,
    why_off=lambda: "" if is_accepted() else NOT_ACCEPTED,
)
