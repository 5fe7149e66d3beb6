"""The examples in the manual work as written."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"


def block(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[1]


def test_the_example_file_runs_through_the_example_program(tmp_path):
    (tmp_path / "survey.json").write_text(block("files.md", "json"))
    program = [sys.executable, "-c", block("files.md", "python")]
    printed = subprocess.run(program, cwd=tmp_path, capture_output=True, check=True).stdout
    # By hand: 5.71e-7 aboard, 2.87e-8 outdoors and 6.23e-8 in buildings.
    assert float(printed) == pytest.approx(6.62e-7, rel=0.01)
