from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from airtraffic import rebuilding
from airtraffic.archive.request import (
    MOST_DAYS,
    USUAL_DAYS,
    DownloadRequest,
    box_round,
    parse_last_day,
)
from airtraffic.archive.source import SOURCE, need_of
from airtraffic.density.measure import measure
from airtraffic.density.query import TrafficQuery, parse_query
from airtraffic.importing import stages
from airtraffic.importing.request import ImportSummary, TrafficImportRequest
from airtraffic.models import DataSet
from airtraffic.readers.layouts import UNIT_NAMES, UnknownLayoutError, UnknownUnitError
from airtraffic.readers.options import ImportOptions, parse_column, parse_interval_s, parse_observed
from airtraffic.text import density_as_text, summary_as_text
from core.commands import SiteCommand, data_set_name, site_wide, whole_number
from core.errors import FieldError, InputError
from core.files.archives import list_inputs
from core.files.times import DATE_ORDERS
from core.geo.regions import SIDES, parse_box, parse_region
from core.jobs.stages import run_now
from geodata.airports import suggest_ground
from geodata.management.downloads import follow
from geodata.management.regions import add_box_arguments, add_region_arguments, region_from
from geodata.sources import fetching
from geodata.sources.offers import size_in_words
from geodata.terrain import elevation_models
from geodata.timezones import parse_zone


class Command(SiteCommand):
    help = "Import or download recorded air traffic for the site, or measure its density."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        for name, about, add in (
            ("import", "add files, folders or archives to a data set", _import_arguments),
            ("download", "fetch days from adsb.lol's archive for a region", _download_arguments),
            ("density", "measure the traffic in a volume of airspace", _density_arguments),
            ("rebuild", "recompute a data set's roll-ups", None),
            ("list", "list the site-wide data sets", None),
        ):
            action = self.add_action(actions, name, about)
            if name not in ("list", "download"):
                action.add_argument("--dataset", required=True, metavar="NAME")
            if add:
                add(action)

    def handle(self, *args: Any, **options: Any) -> None:
        getattr(self, f"_{options['action']}")(options)

    def _import(self, options: dict[str, Any]) -> None:
        import_request = TrafficImportRequest(
            inputs=list_inputs([Path(path) for path in options["paths"]]),
            options=_import_options(options),
            name=data_set_name(options),
            origin=options["source"][:300],
            licence=options["licence"][:300],
        )
        try:
            result = run_now(stages.STAGES, import_request.model_dump(), options["workers"])
        except UnknownUnitError as error:
            raise InputError(f"{error} Say which with --altitude-unit ft, m or fl.") from None
        except UnknownLayoutError as error:
            raise InputError(
                f"{error} Say so with --column ROLE=NAME and --altitude-unit."
            ) from None
        self.report(options, result, summary_as_text(ImportSummary.model_validate(result)))

    def _download(self, options: dict[str, Any]) -> None:
        request = DownloadRequest(
            box=box_round(parse_region(region_from(options)[0]).bounds),
            days=options["days"],
            last_day=parse_last_day(options["last_day"]) if options["last_day"] else None,
            whole_days=options["whole_days"],
        )
        need = need_of(request)
        notice = f"{need.note} The download is {size_in_words(need.size_bytes)}."
        if options["dry_run"]:
            about = {"dataset": request.name, "size_bytes": need.size_bytes}
            return self.report(options, about | request.model_dump(mode="json"), notice)
        job = fetching.start(SOURCE, need, None)
        say = partial(self.stderr.write, style_func=str)
        say(notice)
        follow(job, say)
        if not job.result:
            raise InputError(job.message or "It was cancelled.")
        summary = ImportSummary.model_validate(job.result)
        return self.report(options, job.result, summary_as_text(summary))

    def _density(self, options: dict[str, Any]) -> None:
        region, warnings = region_from(options)
        query = _query(options, region)
        density = measure(_data_set(options), query)
        density.warnings.extend(warnings)
        data = density.model_dump(mode="json") | {"query": query.model_dump(mode="json")}
        self.report(options, data, density_as_text(density, query))

    def _rebuild(self, options: dict[str, Any]) -> None:
        data_set = _data_set(options)
        result = run_now(rebuilding.STAGES, {"data_set_id": str(data_set.pk)})
        self.report(options, result, f"Rebuilt the roll-ups of “{data_set}”.")

    def _list(self, options: dict[str, Any]) -> None:
        rows = [
            {"name": each.name, "positions": each.position_count, "simulated": each.is_simulated}
            for each in DataSet.objects.filter(owner=None)
        ]
        lines = [f"{row['name']}: {row['positions']:,} positions" for row in rows]
        self.report(options, {"datasets": rows}, "\n".join(lines) or "There are none yet.")


def _import_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH")
    add("--observed", metavar="START/END", help="when the recorder was running, in ISO 8601")
    add("--snapshot-interval", help='read the rows as snapshots this far apart, such as "1 h"')
    add("--timezone", help="of times that have none; UTC by default")
    add(
        "--date-order",
        type=str.lower,
        choices=DATE_ORDERS,
        help="for dates that could be read in two ways",
    )
    add("--altitude-unit", type=str.lower, choices=UNIT_NAMES, help="of a table's altitudes")
    add("--column", action="append", default=[], metavar="ROLE=NAME", help="what a column holds")
    add("--source", default="", help="who recorded the data")
    add("--licence", default="")
    add("--workers", type=whole_number(1, 64), default=2, help="processes to use; 2 by default")
    add_box_arguments(parser, "keep only this box")


def _download_arguments(parser: ArgumentParser) -> None:
    add_region_arguments(parser)
    add = parser.add_argument
    add("--days", type=whole_number(1, MOST_DAYS), default=USUAL_DAYS, help="7 by default")
    add("--last-day", metavar="DATE", help="such as 2025-06-01, in UTC; the latest by default")
    add("--whole-days", action="store_true", help="read every half-hour, not every other one")
    add("--dry-run", action="store_true", help="only say how much it would download")


def _density_arguments(parser: ArgumentParser) -> None:
    add_region_arguments(parser)
    add = parser.add_argument
    add("--min-altitude", required=True, help='such as "0 ft"; above sea level unless --agl')
    add("--max-altitude", required=True)
    add(
        "--agl", action="store_true", help="the altitudes are above --terrain or --ground-elevation"
    )
    add("--terrain", metavar="NAME", help="an elevation model, from “uasrisk terrain import”")
    add("--ground-elevation", help='such as "2950 ft"')
    add("--hours", help="such as 8-18, or 22-6")
    add("--weekdays", help="such as mon-fri")
    add("--months", help="such as jun,jul or 11-2")
    add("--first-date", help="such as 2025-06-01")
    add("--last-date")
    add("--timezone", help="of the hours and dates; the region's own by default")
    add(
        "--broadcast-share",
        help="the share of aircraft that broadcast their position; 1 by default",
    )


def _import_options(options: dict[str, Any]) -> ImportOptions:
    def parsed(name: str, parse: Callable[[Any], Any]) -> Any:
        try:
            return parse(options[name]) if options[name] else None
        except InputError as error:
            raise FieldError(name, str(error)) from None

    return ImportOptions(
        keep=parse_box(options) if any(options[side] for side in SIDES) else None,
        observed=parsed("observed", parse_observed),
        snapshot_interval_s=parsed("snapshot_interval", parse_interval_s),
        timezone=parsed("timezone", parse_zone),
        date_order=options["date_order"],
        altitude_unit=options["altitude_unit"],
        columns=parsed("column", lambda texts: dict(map(parse_column, texts))) or {},
    )


def _query(options: dict[str, Any], region: Any) -> TrafficQuery:
    raw = {name: options[name] for name in TrafficQuery.model_fields} | {"region": region}
    if options["terrain"]:
        raw["terrain"] = site_wide(elevation_models(None), options["terrain"], "terrain").pk
    query = parse_query(raw)
    if options["agl"] and query.ground_ft is None:
        suggested = suggest_ground(*query.place.centre)
        hint = f" Nearby airports suggest {suggested}." if suggested else ""
        raise FieldError(
            "agl", f"Give the ground's height with --ground-elevation or --terrain.{hint}"
        )
    if query.ground_ft is not None and not options["agl"]:
        given = "terrain" if query.terrain else "ground_elevation"
        raise FieldError(given, "Add --agl to measure the altitudes from it.")
    return query


def _data_set(options: dict[str, Any]) -> DataSet:
    return site_wide(DataSet.objects.all(), options["dataset"])
