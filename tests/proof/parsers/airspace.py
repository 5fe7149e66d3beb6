from core.files.archives import list_inputs
from core.geo.regions import Box
from core.jobs.stages import run_now
from geodata.airspace.importing import STAGES, AirspaceImportRequest
from geodata.airspace.layer import airspace_layer
from tests.proof.parsers.seeds import as_bytes
from tests.support import airspace

FIELD = airspace.square(52, 9, 52.1, 9.1)
CIRCLE = {"type": "Circle", "center": [9.5, 52.3], "radius": 1500}
AIRWAY_AND_ARC = (
    "AC A\nAL FL65\nAH UNL\nV W=4\nDY 52:00 N 009:00 E\nDY 52:20 N 009:30 E\n"
    "AC R\nAL SFC\nAH 900m\nV D=-\nV X=52:00 N 009:00 E\nDB 52:05 N 009:00 E, 52:00 N 009:08 E\n"
)


def zones(path, owner, client):
    def read():
        run_now(STAGES, AirspaceImportRequest(inputs=list_inputs([path]), name="Z").model_dump())
        airspace_layer(Box(51, 8, 53, 10), owner)

    seeds = as_bytes(
        airspace.OPENAIR,
        AIRWAY_AND_ARC,
        [airspace.openaip_record("A", FIELD)],
        airspace.collection(airspace.faa_feature("A", FIELD)),
        airspace.collection(airspace.ed318_feature("A", FIELD)),
        {"features": [airspace.ed269_zone("A", FIELD), airspace.ed269_zone("B", CIRCLE)]},
    )
    return seeds, read


PARSERS = [zones]
