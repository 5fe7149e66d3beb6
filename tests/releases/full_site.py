"""Fills a new data folder with some of everything, all of it simulated.

To keep a release's fixtures: python -m tests.releases.full_site
To try that out, name another folder after it.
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
    _create("contents", home, folder)
    return json.loads((folder / "site.json").read_text())


def _create(module, home, folder):
    program = f"from tests.releases.{module} import create; create({str(folder)!r})"
    done = run(OWN_COMMAND, home, "shell", "-c", program, PYTHONPATH=str(HERE.parents[1]))
    assert done.returncode == 0, done.stderr


def main(folder=None):
    folder = Path(folder or HERE / version("uasrisk")).resolve()
    folder.mkdir()  # a release's fixtures are never made again
    with tempfile.TemporaryDirectory() as scratch, throwaway_home(Path(scratch)) as home:
        fill(home, folder)
        done = run(OWN_COMMAND, home, "backup", folder / "site.backup")
        assert done.returncode == 0, done.stderr
    with tempfile.TemporaryDirectory() as scratch, throwaway_home(Path(scratch)) as home:
        _create("pinning", home, folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
