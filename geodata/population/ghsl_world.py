"""Download GHS-POP for the whole world at 1 km, for a site that is to work offline."""

from functools import partial

from core.jobs.stages import Json, Stage, Work
from geodata.population import ghsl
from geodata.population.grid_import import convert_grid
from geodata.sources.source import Need, Source
from geodata.sources.tiles import ZIP, RemoteGrid, site_data_set, store_fetched

PLAN = "population.world"
PRODUCT = "GHS_POP_E2025_GLOBE_R2023A_54009_1000"
IMPORT_REQUEST = ghsl.IMPORT_REQUEST.model_copy(update={"name": "GHS-POP 2025, the world at 1 km"})
SIZE_BYTES = 323_340_844


def need() -> Need:
    if site_data_set(IMPORT_REQUEST):
        return Need("held", "The site has it already.")
    return Need("available", size_bytes=SIZE_BYTES)


def _remote() -> RemoteGrid:
    url = f"{ghsl.PUBLISHER.url}/GHS_POP_GLOBE_R2023A/{PRODUCT}/V1-0/{PRODUCT}_V1_0.zip"
    return RemoteGrid(ghsl.PUBLISHER, url, f"{PRODUCT}_V1_0", 3 * SIZE_BYTES)


def _fetch(work: Work) -> Json:
    return {"files": [_remote().fetched(work, convert_grid, "people").model_dump(mode="json")]}


STAGES = (
    Stage("Downloading GHS-POP", _fetch, weight=50),
    Stage("Storing", partial(store_fetched, IMPORT_REQUEST)),
)
SOURCE = Source(
    key="ghs_pop_world",
    kind="population",
    title=IMPORT_REQUEST.name,
    credit=IMPORT_REQUEST.origin,
    licence=IMPORT_REQUEST.licence,
    publisher=ghsl.PUBLISHER,
    plan=PLAN,
    check=lambda: _remote().check(ZIP),
    need=lambda place: need(),
    is_large=True,
)
