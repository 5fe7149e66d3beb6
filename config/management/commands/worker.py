from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from config.celery import app
from config.services.programs import worker_arguments
from core.commands import whole_number


class Command(BaseCommand):
    help = "Run more background workers for a site that is served elsewhere."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--workers", type=whole_number(1, 64), default=2, help="2 by default")

    def handle(self, *args: Any, **options: Any) -> None:
        app.worker_main(["--quiet", *worker_arguments(options["workers"])])
