"""What the population and terrain commands share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.files.archives import list_inputs
from core.jobs.stages import run_now
from geodata.grids.projections import projection_code
from geodata.import_jobs import STAGES
from geodata.importing.request import GroundImportRequest, Reading, Subject
from geodata.management.data_sets import DataSetCommand, destination
from geodata.models import GroundData
from geodata.overlaps.settling import SameGroundError


class GroundCommand(DataSetCommand):
    subject: Subject
    overlap_options: str  # those that settle which of two files counts

    def listing_of(self, data_set: GroundData) -> tuple[dict[str, Any], str]:
        return {"kind": data_set.kind}, data_set.kind

    def add_shared_actions(self, actions: Any) -> ArgumentParser:
        parser = super().add_shared_actions(actions)
        add = parser.add_argument
        add("--nodata", type=float, help="a value that stands for no data, if a grid does not say")
        add("--crs", metavar="EPSG:CODE", help="the projection of a grid that does not state one")
        add(
            "--member",
            action="append",
            default=[],
            metavar="NAME",
            help="read only this file of an archive or folder (repeatable; * is any text)",
        )
        return parser

    def import_files(self, options: dict[str, Any], **reading: Any) -> None:
        import_request = GroundImportRequest(
            inputs=list_inputs(_with_prj_files([Path(path) for path in options["paths"]])),
            subject=self.subject,
            reading=Reading(
                nodata=options["nodata"],
                crs=projection_code(options["crs"]) if options["crs"] else "",
                members=options["member"],
                **reading,
            ),
            **destination(options),
        )
        try:
            result = run_now(STAGES[self.subject], import_request.model_dump())
        except SameGroundError as error:
            raise InputError(f"{self.overlap_options}: {error}") from None
        self.report_import(options, result)


def _with_prj_files(paths: list[Path]) -> list[Path]:
    """A grid that is named on the command line brings the .prj file beside it."""
    grids = [path for path in paths if path.suffix.lower() in (".asc", ".txt", ".grd")]
    beside = (path.with_suffix(suffix) for path in grids for suffix in (".prj", ".PRJ"))
    return [*paths, *filter(Path.is_file, beside)]
