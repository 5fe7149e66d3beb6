from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings

from config.services.site import Site, running_site
from core.commands import SiteCommand, whole_number


class Command(SiteCommand):
    help = "Run the site, with its database, broker and workers, until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=whole_number(0, 65535), default=8000, help="0: any free")
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument(
            "--web-processes", type=whole_number(1, 64), default=2, help="2 by default"
        )
        parser.add_argument(
            "--workers",
            type=whole_number(0, 64),
            default=2,
            help="background processes: 2 by default, 0 if “uasrisk worker” runs elsewhere",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        arguments = (options[name] for name in ("host", "port", "web_processes", "workers"))
        with running_site(*arguments) as site, suppress(KeyboardInterrupt):
            self._announce(site, options)
            site.watch()

    def _announce(self, site: Site, options: dict[str, Any]) -> None:
        setup_url = site.address + site.setup_path if site.setup_path else None
        lines = [f"UAS Risk is running at {site.address}/", f"Its data is in {settings.HOME.path}"]
        if setup_url:
            lines.append(f"Create the first administrator (this link works once): {setup_url}")
        lines.append("Press Ctrl-C to stop.")
        data = {"url": f"{site.address}/", "home": str(settings.HOME.path), "setup_url": setup_url}
        self.report(options, data, "\n".join(lines))
