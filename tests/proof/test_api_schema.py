"""Schemathesis makes up requests from the API's own description. None may crash the server."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from riskcalc.api.planning import EXAMPLE
from tests.support.ground import town_grid
from tests.support.sites import Visitor, serving
from tests.support.sky import many_flights

pytestmark = pytest.mark.proof

EXAMPLES = int(os.environ.get("API_EXAMPLES", "15"))  # for each operation
SORA = (  # complete, so that there is an application to download
    "urban=no, vlos=no, assemblies=under_40k, airport_environment=no, controlled=no, "
    "transponder_zone=no"
)
# Keeps it clear of the rate limits, and its assessment from being deleted.
UNLIMITED = """
    CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN OLD; END';
    CREATE TRIGGER skip BEFORE UPDATE ON core_ratecount FOR EACH ROW EXECUTE FUNCTION skip();
    CREATE TRIGGER skip BEFORE UPDATE ON riskcalc_assessment
        FOR EACH ROW WHEN (NEW.deleted IS NOT NULL) EXECUTE FUNCTION skip()
"""
SETTINGS = """
[checks]
enabled = false
not_a_server_error.enabled = true
ignored_auth.enabled = true
response_schema_conformance.enabled = true

[[operations]]  # schemathesis misreads the prefixItems of this one's interval
include-path-regex = "density$"
checks.response_schema_conformance.enabled = false

[parameters]
"""


def made(user, path, body):
    status, answer = user.api(path, body)
    assert status in (200, 201), answer
    return answer


def real_ids(user, other, folder):
    """With these it gets past the 404s. The user owns one review, and may write another."""
    traffic = user.finished(user.start_import("traffic", many_flights(5), name="A"))
    grid = town_grid(folder / "g").read_bytes()
    ground = user.finished(user.start_import("ground", grid, name="A", holds="population:"))
    document = made(user, "plan", EXAMPLE | {"sora": SORA})["document"]
    own, theirs = (made(each, "assessments", document)["assessment_id"] for each in (user, other))
    reviewed, spare = (made(user, f"assessments/{own}/links", {"number": 1}) for _ in range(2))
    review = made(other, f"shared/{reviewed['token']}/review", {"kind": "comment", "text": "Why?"})
    return {
        "assessment_id": own,
        "number": 1,
        "link_id": spare["id"],
        "token": made(other, f"assessments/{theirs}/links", {"number": 1})["token"],
        "review_id": review["id"],
        "data_set_id": traffic["result"]["dataset_id"],
        "ground_id": ground["result"]["dataset_id"],
        "job_id": traffic["id"],
    }


def statuses_by_operation(schema, recording):
    entries = json.loads(recording.read_text())["log"]["entries"]
    return {
        f"{method.upper()} {path}": Counter(
            each["response"]["status"]
            for each in entries
            if each["request"]["method"] == method.upper()
            and re.fullmatch(re.sub("{.*?}", "[^/]+", path), urlsplit(each["request"]["url"]).path)
        )
        for path, methods in schema["paths"].items()
        for method in methods
    }


def test_every_operation_is_reached_and_none_gives_a_server_error(uasrisk, home, tmp_path):
    with serving(uasrisk, home) as site, site.database() as db:
        user, other = (Visitor(site).sign_up(f"{name}@example.org") for name in "ab")
        real, schema = real_ids(user, other, tmp_path), user.api("openapi.json")[1]
        db.execute(UNLIMITED)
        parameters = "".join(f'{name} = "{value}"\n' for name, value in real.items())
        (tmp_path / "schemathesis.toml").write_text(SETTINGS + parameters)
        options = {
            "header": f"Authorization: Bearer {user.key}",
            "phases": "examples,fuzzing" + ",coverage" * (EXAMPLES > 15),
            "max-examples": EXAMPLES,
            "seed": "1",
            "suppress-health-check": "all",
            "request-timeout": "60",
            "report-har-path": "sent.har",
            "output-sanitize": "false",
        }
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{site.url}/api/v1/openapi.json",
            *(f"--{name}={value}" for name, value in options.items()),
        ]
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"no_proxy": "*"},
            capture_output=True,
            text=True,
        )
        print(done.stdout)
        assert done.returncode == 0, done.stderr + site.output
        assert "Traceback" not in site.output
    statuses = statuses_by_operation(schema, tmp_path / "sent.har")
    print(*(f"{name}: {dict(counts)}" for name, counts in statuses.items()), sep="\n")
    assert [name for name, counts in statuses.items() if min(counts, default=500) >= 300] == []
