"""Fills a new data folder with some of everything, all of it simulated.

To keep a release's fixtures: python -m tests.releases.full_site
"""

import json
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.support.sites import OWN_COMMAND, run, throwaway_home

HERE = Path(__file__).parent


def fill(home, folder):
    """Writes what a test must know about the site into the folder."""
    program = f"from tests.releases.contents import create; create({str(folder)!r})"
    done = run(OWN_COMMAND, home, "shell", "-c", program, PYTHONPATH=str(HERE.parents[1]))
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "site.json").read_text())


def main():
    folder = HERE / version("uasrisk")
    folder.mkdir()  # a release's fixtures are never made again
    with tempfile.TemporaryDirectory() as scratch, throwaway_home(Path(scratch)) as home:
        fill(home, folder)
        return run(OWN_COMMAND, home, "backup", folder / "site.backup").returncode


if __name__ == "__main__":
    sys.exit(main())
