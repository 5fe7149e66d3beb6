from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db.models import QuerySet

from core.errors import InputError
from core.files.archives import list_inputs
from core.jobs.stages import run_now
from core.wording import count_of
from geodata.airspace import openaip_service
from geodata.airspace.forms import parse_covers
from geodata.airspace.importing import STAGES, AirspaceImportRequest
from geodata.airspace.models import AirspaceData
from geodata.management.data_sets import DataSetCommand, destination


class Command(DataSetCommand):
    help = "Import airspace and drone zones: OpenAir, openAIP, FAA GeoJSON, ED-269 or ED-318."

    def data_sets(self) -> QuerySet[AirspaceData]:
        return AirspaceData.objects.visible_to(None).prefetch_related("parts")

    def listing_of(self, data_set: AirspaceData) -> tuple[dict[str, Any], str]:
        return {"volumes": data_set.zone_count}, count_of(data_set.zone_count, "volume")

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        self.add_shared_actions(actions).add_argument(
            "--covers",
            default="",
            metavar="S,W,N,E",
            help="a box in which the files hold all the controlled airspace",
        )
        about = "accept openAIP's licence, CC BY-NC 4.0, which allows no commercial use"
        licence = self.add_action(actions, "openaip", about)
        licence.add_argument(
            "answer", choices=("accept", "withdraw"), help="withdrawing deletes its data"
        )

    def _import(self, options: dict[str, Any]) -> None:
        request = AirspaceImportRequest(
            inputs=list_inputs([Path(path) for path in options["paths"]]),
            **destination(options),
            covers=parse_covers(options["covers"]),
        )
        if not request.inputs:
            raise InputError("There is nothing to import.")
        self.report_import(options, run_now(STAGES, request.model_dump()))

    def _openaip(self, options: dict[str, Any]) -> None:
        openaip_service.set_accepted(accepts := options["answer"] == "accept")
        text = "openAIP is on, for non-commercial use." if accepts else "openAIP is off."
        self.report(options, {"accepted": accepts}, text)
