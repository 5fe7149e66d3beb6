from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from accounts.links import password_reset_path
from accounts.models import User
from core.commands import SiteCommand
from core.errors import InputError, quoted


class Command(SiteCommand):
    help = "Print a one-time link with which a user chooses a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the account's email address")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(email=options["email"].strip().lower()).first()
        if user is None:
            raise InputError(f"No account has the address {quoted(options['email'])}.")
        link = settings.SITE_URL + password_reset_path(user)
        lead = "Open" if settings.SITE_URL else "Put the site's address in front, and open"
        self.report(options, {"link": link}, f"{lead} this within a day: {link}")
