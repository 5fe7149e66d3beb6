"""Release 0.1.0, run with this environment's libraries, for benchmarks to compare with."""

import compileall
import shlex
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

COMMIT = "d0aabc7"
REPOSITORY = Path(__file__).resolve().parents[2]
# PYTHONPATH comes before the installed code, and every child process inherits it.
SCRIPT = """#!/bin/sh
export PYTHONPATH={code}
exec {python} -P -c 'from config.cli import main; main()' "$@"
"""


@contextmanager
def released_command():
    """Yields the path of its `uasrisk`, for `run` and `serving` in tests.support.sites."""
    with tempfile.TemporaryDirectory(prefix="uasrisk-0.1.0-") as folder:
        code, command = Path(folder) / "code", Path(folder) / "uasrisk"
        _unpack(code)
        compileall.compile_dir(code, quiet=1)
        command.write_text(
            SCRIPT.format(code=shlex.quote(str(code)), python=shlex.quote(sys.executable))
        )
        command.chmod(0o755)
        yield str(command)


def _unpack(folder):
    archive = subprocess.run(
        ["git", "archive", COMMIT, "--", ".", ":!tests"], cwd=REPOSITORY, capture_output=True
    )
    if archive.returncode:
        sys.exit(f"This needs a clone that holds commit {COMMIT}: {archive.stderr.decode()}")
    folder.mkdir()
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
