"""The keys of the commands' JSON and the columns of each CSV, found by running them.

This needs an empty database.
"""

import csv
import io
import json

import numpy as np
from django.conf import settings
from django.core.management import call_command
from django.test import override_settings

from accounts.models import User
from airtraffic.density import grid
from airtraffic.density.grid_output import as_csv
from airtraffic.models import DataSet
from core.jobs.stages import run_now
from tests.support import airspace, encounters, ground, heatmaps, open_data, shielding, traffic
from tests.support.documents import raw_document
from tests.support.publishers import publishing
from tests.support.sky import BOX

SOURCES = ("GHSL_URL", "TERRAIN_URL", *heatmaps.SETTINGS)


def answers(scratch):
    lines = set()
    with override_settings(), publishing(settings, *SOURCES) as server:
        calls = *_calls(scratch), *_flight_calls(scratch), *_downloads(server, scratch)
        for command, *arguments in calls:
            printed, quiet = io.StringIO(), io.StringIO()
            words = *command.split(), *map(str, arguments), "--json"
            call_command(*words, stdout=printed, stderr=quiet)
            if command != "assess":  # it prints a result, whose keys are among the interfaces
                lines.update(_keys(f"json {command} ", json.loads(printed.getvalue())))
    cells = grid.grid_parameters(DataSet.objects.get(name="sky"), grid.Frame(36, -122, 1, 1, 1))
    (scratch / "grid.csv").write_text(as_csv(run_now(grid.STAGES, cells)))
    for name in ("assessment", "encounters", "grid"):
        with (scratch / f"{name}.csv").open(encoding="utf-8-sig") as file:
            lines.update(f"csv {name} {column}" for column in next(csv.reader(file)))
    return sorted(lines)


def _calls(scratch):
    tracks = traffic.write_csv(scratch / "tracks.csv", traffic.flight())
    town = ground.town_grid(scratch / "town.tif")
    hill = ground.write_grid(scratch / "hill.tif", np.full((20, 20), 300), -122, 37, 0.05)
    reports = encounters.write_workbook(scratch / "reports.xlsx")
    (route := scratch / "route.kml").write_text(ground.kml(ground.kml_route("A", ground.ROUTE)))
    (assessment := scratch / "assessment.json").write_text(json.dumps(raw_document()))
    user = User.objects.create_user("answers@example.org")
    box = [f"--{side}={degrees}" for side, degrees in BOX.items()]
    band = ["--min-altitude=0 ft", "--max-altitude=5000 ft"]
    return [
        ("assess", assessment, "--csv", scratch / "assessment.csv"),
        ("region", route),
        ("encounters analyse", reports, "--csv", scratch / "encounters.csv"),
        ("traffic import", "--dataset=sky", tracks),
        ("traffic density", "--dataset=sky", *box, *band),
        ("traffic rebuild", "--dataset=sky"),
        ("traffic list",),
        ("population import", "--dataset=town", town),
        ("population count", "--dataset=town", *box),
        ("population list",),
        ("population delete", "--dataset=town"),
        ("terrain import", "--dataset=hill", "--cells=m", hill),
        ("terrain list",),
        ("terrain delete", "--dataset=hill"),
        ("resetlink", user.email),
        ("backup", scratch / "site.backup"),
    ]


def _flight_calls(scratch):
    """`plan` is left out, as it prints a result."""
    (zones := scratch / "zones.txt").write_text(airspace.OPENAIR)
    passes = shielding.write_passes(scratch, shielding.keeping_away(30))
    heights = ["--height=30 m", "--ground-elevation=0 m"]
    return [
        ("route", "--from=36.5,-121.51", "--to=36.5,-121.5", "--aircraft=DJI Mavic 3 Enterprise"),
        ("sources",),
        ("airspace import", "--dataset=zones", zones),
        ("airspace list",),
        ("airspace delete", "--dataset=zones"),
        ("airspace openaip", "withdraw"),
        ("traffic import", "--dataset=passes", passes),
        ("shielding survey", shielding.EXAMPLE_SURVEY),
        ("shielding tracks", shielding.write_line(scratch), "--dataset=passes", *heights),
    ]


def _downloads(server, scratch):
    open_data.serve_terrain(server)
    open_data.serve_population(server, scratch, cells=(50, 50))
    server.files[open_data.world_path()] = ground.ghsl_tile(scratch, np.ones((10, 10)))
    heatmaps.publish_sky(server, 36.5, -121.55, days=1)
    box = ["--south=36.49", "--west=-121.56", "--north=36.51", "--east=-121.54"]
    return [
        ("terrain fetch", *box),
        ("population fetch", *box),
        ("population world",),
        ("traffic download", *box, "--days=1", "--dry-run"),
        ("traffic download", *box, "--days=1"),
    ]


def _keys(prefix, data):
    if isinstance(data, list):
        for item in data:
            yield from _keys(f"{prefix}[]", item)
    elif isinstance(data, dict):
        for key, value in data.items():
            if " " not in key:  # one in words, such as a reason to skip a row, is data
                yield f"{prefix}.{key}"
                yield from _keys(f"{prefix}.{key}", value)
