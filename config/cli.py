"""The uasrisk command: Django's management commands, with the database seen to first.

Django takes seconds to start, so it is imported only by the commands that need it.
"""

import gc
import io
import os
import signal
import sys
from typing import Any, NoReturn

from core.errors import InputError

# Each with its own `help`, which a test holds it to.
OWN_COMMANDS = {
    "serve": "Run the site, with its database, broker and workers, until Ctrl-C.",
    "plan": "Assess a flight from its route or area and its aircraft.",
    "route": "Find a route with less risk than the straight line between two points.",
    "assess": "Compute the risk of an assessment file. Needs no database.",
    "region": "Measure the areas and routes in a file, or convert them. Needs no database.",
    "traffic": "Import or download recorded air traffic for the site, or measure its density.",
    "population": "Import or download population data, or count the people in a region.",
    "terrain": "Import an elevation model, for traffic queries above ground.",
    "airspace": "Import airspace and drone zones: OpenAir, openAIP, FAA GeoJSON, ED-269 or ED-318.",
    "sources": "List the sources of open data, or try each from this network.",
    "shielding": "Work out a shielding factor from a survey of pilots, or from recorded tracks.",
    "encounters": "Categorise and quantify reports of drones near crewed aircraft.",
    "backup": "Write the whole site to one file. Keep it safe: it holds everyone's data and keys.",
    "restore": "Put a backup in place of this site's data.",
    "resetlink": "Print a one-time link with which a user chooses a new password.",
    "worker": "Run more background workers for a site that is served elsewhere.",
}
# These neither start the database nor create a data folder.
WITHOUT_DATABASE = {"assess", "region", "encounters", "help", "startapp"}


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack “ or ²
        sys.stdout.reconfigure(errors="backslashreplace")
    # Leave by an exception whatever the signal, so that servers started here are stopped.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:  # allow nohup
            signal.signal(number, _interrupt)
    try:
        _run(sys.argv[1:])
    except InputError as error:
        sys.exit(f"uasrisk: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # or Python's last collection, on leaving, takes a tenth of a short command


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt


def _run(arguments: list[str]) -> None:
    name = arguments[0] if arguments else "--help"
    if name == "--version":
        from importlib.metadata import version

        print(version("uasrisk"))
    elif name in ("--help", "-h"):
        _print_usage()
    elif name == "assess" and (options := _plain_assess_options(arguments[1:])):
        from riskcalc.management.assessing import assess_file
        from riskcalc.signing import use_key

        use_key(_site_key)
        print(assess_file(options, lambda note: print(note, file=sys.stderr)))
    elif name in WITHOUT_DATABASE or {"--help", "-h"} & set(arguments):
        _run_in_django(arguments)
    elif name == "serve":
        _serve(arguments)
    else:
        _run_with_database(name, arguments)


def _site_key() -> str:
    """As the settings find it. Empty on a machine that has no site."""
    from config.home import Home

    return os.environ.get("UASRISK_SECRET_KEY") or Home.from_environment().secret_key()


def _plain_assess_options(arguments: list[str]) -> dict[str, Any] | None:
    """None if Django is needed after all: for --help, a flag of its own, or to explain a fault."""
    from argparse import ArgumentError, ArgumentParser

    from riskcalc.management.assessing import add_arguments

    class Parser(ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise ArgumentError(None, message)

    parser = Parser(add_help=False)
    parser.add_argument("--json", action="store_true")
    add_arguments(parser)
    try:
        return vars(parser.parse_args(arguments))
    except ArgumentError:
        return None


def _run_in_django(arguments: list[str]) -> None:
    from django.core.management import execute_from_command_line

    execute_from_command_line(["uasrisk", *arguments])


def _serve(arguments: list[str]) -> None:
    """Without Django's apps, which would lie in memory for as long as the site runs."""
    from django.conf import settings
    from django.utils.log import configure_logging

    from config.home import Home
    from config.management.commands.serve import Command

    Home.from_environment().prepare()
    configure_logging(settings.LOGGING_CONFIG, settings.LOGGING)
    Command().run_from_argv(["uasrisk", *arguments])


def _run_with_database(name: str, arguments: list[str]) -> None:
    import django
    from django.core.management import get_commands

    from config.home import Home
    from config.services.database import running_database

    Home.from_environment().prepare()
    django.setup()
    if name not in get_commands():
        raise InputError(f"There is no command “{name}”. See uasrisk --help.")
    with running_database(migrate=name not in ("migrate", "makemigrations", "showmigrations")):
        _run_in_django(arguments)


def _print_usage() -> None:
    print("usage: uasrisk COMMAND [ARGUMENTS]\n")
    for name, about in OWN_COMMANDS.items():
        print(f"  {name:<12}{about}")
    print("\n“uasrisk COMMAND --help” explains one; “uasrisk help” lists Django's too.")
