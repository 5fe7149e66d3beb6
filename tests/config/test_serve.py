"""The whole site, as real processes."""

import email
import email.policy
import json
import re
import signal
import socket
import subprocess
from contextlib import suppress
from urllib.parse import quote

import psutil
import pytest
from aiosmtpd.controller import Controller
from django.db import connection

from accounts.models import User
from airtraffic.demonstration import AIRSPACES
from airtraffic.models import Demonstration
from config import health
from config.services.processes import end_processes, wait_until
from riskcalc.editor.filling import values_of
from tests.support.documents import document
from tests.support.people import PASSWORD
from tests.support.sites import PATIENCE_S, Visitor, processes_of, run, serving

FORM = values_of(document()).typed
ACCOUNT = {"email": "a@example.org", "password": PASSWORD}


def listening_for(home):
    for process in processes_of(home):
        with suppress(psutil.NoSuchProcess):  # PostgreSQL ends one with each connection
            sockets = process.net_connections()
            yield from (each.laddr for each in sockets if each.status == psutil.CONN_LISTEN)


def test_first_start_to_ctrl_c(uasrisk, new_home):
    with serving(uasrisk, new_home) as site:
        with site.database() as db:  # to see them through would take longer than all the rest
            cancel = "UPDATE core_job SET state = 'cancelled' WHERE plan = 'traffic.demonstration'"
            assert db.execute(cancel).rowcount == len(AIRSPACES)
        visitor = Visitor(site)
        assert site.is_healthy()
        assert site.url.startswith("http://127.0.0.1:")
        for asset in (
            "css/site.css",
            "js/riskcalc/calculator/main.js",
            "bootstrap/css/bootstrap.min.css",
        ):
            assert visitor.get(f"/static/{asset}")[0] == 200
        assert "$5.94" in visitor.get("/")[1]
        assert "DEBUG" not in visitor.get("/nowhere/")[1]
        assert site.child("postgres").uids().effective != 0
        assert not [m for m in psutil.Process(site.process.pid).memory_maps() if "numpy" in m.path]
        assert set(listening_for(new_home)) == {("127.0.0.1", site.port)}

        assert "Users" in visitor.submit(site.setup_url, **ACCOUNT)[1]
        assert Visitor(site).get(site.setup_url)[0] == 404

        link = json.loads(run(uasrisk, new_home, "resetlink", ACCOUNT["email"], "--json").stdout)[
            "link"
        ]
        assert "Choose a new password</h1>" in Visitor(site).get(link)[1]
        assert "already running" in run(uasrisk, new_home, "serve", "--port", 0).stderr
        assert site.is_healthy()

        assert site.interrupt() == 0
        assert processes_of(new_home) == []
        assert not re.search("warning|error|traceback", site.output, re.IGNORECASE), site.output

    with serving(uasrisk, new_home, site.port) as again:
        assert "/setup/" not in again.output
        assert ACCOUNT["email"] in visitor.get("/account/")[1]


@pytest.mark.proof
@pytest.mark.parametrize("victims", ["the supervisor", "everything"])
def test_after_kill_9_the_next_start_has_lost_nothing(uasrisk, home, victims):
    with serving(uasrisk, home) as site:
        guest = Visitor(site)
        saved = guest.save(FORM)
        site.process.kill()
        if victims == "everything":
            assert end_processes(processes_of(home), signal.SIGKILL, PATIENCE_S)

    with serving(uasrisk, home, site.port) as again:
        assert again.is_healthy()
        assert "$1.79" in guest.get(saved)[1]
    assert processes_of(home) == []


def test_a_stale_pid_file_does_not_get_another_program_killed(uasrisk, home):
    run(uasrisk, home, "migrate")
    with subprocess.Popen(["sleep", str(PATIENCE_S)]) as bystander:
        (home / "postgres" / "data" / "postmaster.pid").write_text(f"{bystander.pid}\n")
        assert run(uasrisk, home, "migrate").returncode == 0
        assert bystander.poll() is None
        bystander.kill()


@pytest.mark.proof
def test_a_service_that_dies_is_started_again(uasrisk, home):
    with serving(uasrisk, home) as site:
        guest = Visitor(site)
        saved = guest.save(FORM)
        words = ("postgres", "valkey-server", "--concurrency", "gunicorn")
        end_processes([site.child(word) for word in words], signal.SIGKILL, PATIENCE_S)
        assert wait_until(lambda: site.output.count("restarting it") == 4, PATIENCE_S), site.output
        assert wait_until(site.is_healthy, PATIENCE_S), site.output
        assert "$1.79" in guest.get(saved)[1]
    assert processes_of(home) == []


def test_a_busy_port_gets_a_clear_message(uasrisk, new_home):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        finished = run(uasrisk, new_home, "serve", "--port", port)
    assert finished.returncode == 1
    assert finished.stderr == (
        f"uasrisk: Port {port} is already in use. Free it, or choose another with --port.\n"
    )
    assert processes_of(new_home) == []


@pytest.mark.django_db(transaction=True)
def test_given_servers_are_used_instead_of_embedded_ones(uasrisk, new_home, broker):
    Demonstration.objects.bulk_create(Demonstration(region=each) for each in AIRSPACES)  # skip it
    given = connection.settings_dict
    credentials = ":".join(quote(given[key] or "", safe="") for key in ("USER", "PASSWORD"))
    host = quote(given["HOST"], safe="")
    database_url = f"postgresql://{credentials}@{host}:{given['PORT'] or 5432}/{given['NAME']}"
    with serving(uasrisk, new_home, DATABASE_URL=database_url, REDIS_URL=broker) as site:
        assert site.is_healthy()
        Visitor(site).submit("/account/signup/", **ACCOUNT)
        assert not (new_home / "postgres").exists()
        assert not (new_home / "run" / "broker.sock").exists()
    assert User.objects.get().email == ACCOUNT["email"]


def test_the_settings_of_the_deployment_page_pass_djangos_check(uasrisk, home):
    public = {"UASRISK_URL": "https://risk.example.org", "UASRISK_BEHIND_PROXY": "true"}
    checked = run(uasrisk, home, "check", "--deploy", "--fail-level", "WARNING", **public)
    assert checked.returncode == 0, checked.stderr


def test_healthz_is_not_ok_without_a_worker(db, client, broker):
    health.broker().delete("uasrisk:worker-heartbeat")
    response = client.get("/healthz")
    assert response.status_code == 503
    assert response.json() == {"database": True, "broker": True, "worker": False}


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


def test_a_worker_mails_the_password_reset_link_and_news_of_a_review(uasrisk, home):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    inbox = Inbox()
    mail_server = Controller(inbox, hostname="127.0.0.1", port=port, server_hostname="localhost")
    mail_server.start()
    try:
        with serving(uasrisk, home, EMAIL_URL=f"smtp://127.0.0.1:{port}") as site:
            owner = Visitor(site).sign_up(ACCOUNT["email"])
            assert wait_until(lambda: bool(inbox), PATIENCE_S), site.output
            link = re.search(r"http://\S+", inbox.pop().get_content())[0]
            assert "Confirm my address" in owner.get(link)[1]
            page = owner.submit(f"{owner.save(FORM)}share/", revision=1)[1]
            for address in ("unknown@example.org", "A@example.org"):
                assert "on its way" in Visitor(site).submit("/account/reset/", email=address)[1]
            assert wait_until(lambda: bool(inbox), PATIENCE_S), site.output
            link = re.search(r"http://\S+", inbox[0].get_content())[0]
            assert "Choose a new password</h1>" in Visitor(site).get(link)[1]
            review = re.search(r"/shared/[\w-]+/", page)[0] + "review/"
            reviewer = Visitor(site).sign_up("r@example.org")
            assert wait_until(lambda: len(inbox) == 2, PATIENCE_S), site.output
            assert inbox.pop()["Subject"] == "Confirm your address for UAS Risk"
            reviewer.submit(review, kind="accepted")
            assert wait_until(lambda: len(inbox) == 2, PATIENCE_S), site.output
    finally:
        mail_server.stop()
    assert [message["To"] for message in inbox] == [ACCOUNT["email"]] * 2
    assert inbox[1]["Subject"] == "UAS Risk: The reviewer accepted revision 1"
