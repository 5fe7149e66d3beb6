"""Run the parts of a stage side by side in a command, in copies of its process."""

import json
import multiprocessing
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections

_STOP = "stop"


def run_forked(run: Callable[[int], Any], count: int, workers: int, scratch: Path) -> list[Any]:
    """What `run` returns for each index, which must be JSON. It must change nothing but files.

    A part that fails or is killed runs again in this process, which so raises its error. The
    earliest part's error comes first, as it does with one worker.
    """
    with tempfile.TemporaryDirectory(dir=scratch) as name:
        folder = Path(name)
        _run_all(lambda: _take_parts(run, count, folder), min(workers, count))
        saved = [_saved_result(folder / str(index)) for index in range(count)]
    return [run(index) if result is None else result for index, result in enumerate(saved)]


def _run_all(target: Callable[[], None], count: int) -> None:
    children = [multiprocessing.get_context("fork").Process(target=target) for _ in range(count)]
    try:
        for child in children:
            child.start()
        for child in children:
            child.join()
    finally:
        for child in children:
            if child.is_alive():
                child.kill()
                child.join()


def _take_parts(run: Callable[[int], Any], count: int, folder: Path) -> None:
    """A part belongs to the worker that creates the file for its result."""
    # Two processes cannot share a connection. This one opens only if it is used.
    connections[DEFAULT_DB_ALIAS] = connections.create_connection(DEFAULT_DB_ALIAS)
    command = os.getppid()
    for index in range(count):
        if (folder / _STOP).exists() or os.getppid() != command:  # or the command was killed
            return
        try:
            result = (folder / str(index)).open("x")
        except FileExistsError:
            continue
        try:
            with result:
                json.dump(run(index), result)
        except (Exception, KeyboardInterrupt):  # with no traceback, as the command shows the error
            (folder / _STOP).touch()


def _saved_result(path: Path) -> Any:
    try:
        return json.loads(path.read_text())
    except (OSError, ValueError):
        return None
