"""The examples in the manual work as written."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.sites import Visitor, environment, serving

DOCS = Path(__file__).parents[1] / "docs"
# By hand: 5.71e-7 aboard, 2.87e-8 outdoors and 6.23e-8 in buildings.
SURVEY_FATALITIES = 6.62e-7


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


@pytest.fixture
def printed_by(tmp_path):
    (tmp_path / "survey.json").write_text(blocks("files.md", "json")[0])

    def running(program, **variables):
        command, env = [sys.executable, "-c", program], environment(tmp_path / "none", **variables)
        return subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, check=True
        ).stdout

    return running


def test_the_example_of_the_api(printed_by, uasrisk, home):
    with serving(uasrisk, home) as site:
        printed = printed_by(
            blocks("api.md", "python")[0],
            SITE=site.url,
            KEY=Visitor(site).sign_up().key,
            no_proxy="*",
        )
    assert float(printed) == pytest.approx(SURVEY_FATALITIES, rel=0.01)


def test_the_example_of_the_engine(printed_by):
    whole, sweep = printed_by(blocks("api.md", "python")[1]).splitlines()
    assert float(whole) == pytest.approx(SURVEY_FATALITIES, rel=0.01)
    # Pedestrian deaths go by their density.
    assert json.loads(sweep) == pytest.approx(
        [6.62e-7, 6.62e-7 + 9 * 2.87e-8, 6.62e-7 + 99 * 2.87e-8], rel=0.01
    )
