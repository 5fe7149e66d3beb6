"""What `serve` needs the models for. It runs as a process of its own, whose memory goes with it.

Prints JSON, with either the `setup_path` or an `error`.
"""

import gc
import json

import django
from django.urls import include, path, set_urlconf

from core.errors import InputError


def prepare() -> str | None:
    django.setup()
    from accounts.links import new_setup_path
    from airtraffic.demonstration import ensure_demonstration
    from config.services.database import running_database

    # The site's whole list would import every view, for the sake of one link.
    set_urlconf((path("account/", include("accounts.urls")),))  # type: ignore[arg-type]
    with running_database():
        ensure_demonstration()
        return new_setup_path()


if __name__ == "__main__":
    try:
        print(json.dumps({"setup_path": prepare()}))
    except InputError as error:
        print(json.dumps({"error": str(error)}))
    gc.freeze()  # spares the last collection
