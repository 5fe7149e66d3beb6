"""What the population, terrain and airspace commands share."""

from argparse import ArgumentParser
from typing import Any

from django.db.models import QuerySet

from core.commands import SiteCommand, data_set_name, site_wide
from core.jobs.stages import Json
from core.quantities.formatting import listed
from geodata.importing.request import GroundSummary


class DataSetCommand(SiteCommand):
    """Each action is the method of its name, after an underscore."""

    def data_sets(self) -> QuerySet[Any]:
        """The site-wide ones of its kind."""
        raise NotImplementedError

    def listing_of(self, data_set: Any) -> tuple[dict[str, Any], str]:
        """What `list` says of one beside its name: in JSON, and in words."""
        raise NotImplementedError

    def add_shared_actions(self, actions: Any) -> ArgumentParser:
        """Returns the parser of `import`, for more arguments."""
        self.add_action(actions, "list", "list the site-wide data sets")
        remove = self.add_action(actions, "delete", "delete a site-wide data set")
        parser = self.add_action(actions, "import", "add files to a site-wide data set")
        for action in (remove, parser):
            action.add_argument("--dataset", required=True, metavar="NAME")
        add = parser.add_argument
        add("paths", nargs="+", metavar="FILE")
        add("--source", default="", help="who made the data")
        add("--licence", default="")
        add("--simulated", action="store_true", help="mark the data as made up, wherever it shows")
        return parser

    def handle(self, *args: Any, **options: Any) -> None:
        getattr(self, f"_{options['action']}")(options)

    def report_import(self, options: dict[str, Any], result: Json) -> None:
        summary = GroundSummary.model_validate(result)
        lines = [
            f"Imported into “{summary.dataset}”.",
            *summary.notes,
            *listed("Skipped", summary.skipped.lines()),
            *listed("Warnings", summary.warnings),
        ]
        self.report(options, result, "\n".join(lines))

    def _list(self, options: dict[str, Any]) -> None:
        rows, lines = [], []
        for each in self.data_sets():
            facts, words = self.listing_of(each)
            rows.append({"name": each.name, **facts, "simulated": each.is_simulated})
            lines.append(f"{each.name}: {words}{', simulated' if each.is_simulated else ''}")
        self.report(options, {"datasets": rows}, "\n".join(lines) or "There are none yet.")

    def _delete(self, options: dict[str, Any]) -> None:
        data_set = site_wide(self.data_sets(), options["dataset"])
        data_set.delete()
        self.report(options, {"deleted": data_set.name}, f"Deleted “{data_set}”.")


def destination(options: dict[str, Any]) -> dict[str, Any]:
    """The fields of an import request that say where it goes."""
    return {
        "name": data_set_name(options),
        "origin": options["source"],
        "licence": options["licence"],
        "is_simulated": options["simulated"],
    }
