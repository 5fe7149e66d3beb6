"""The outbox, against a local mail server."""

import socket
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError

from riskcalc.models import Entry, UnsentMail
from riskcalc.tasks import mail_review_news, send_review_mail


class MailServer(list):
    refused = ()

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if envelope.rcpt_tos[0] in self.refused:
            return "451 Try later"
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture(autouse=True)
def mail(settings):
    """A server that is down until it is started."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        settings.EMAIL_HOST, settings.EMAIL_PORT = host, port = probe.getsockname()
    settings.EMAIL_URL = f"smtp://{host}:{port}"
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    server = MailServer()
    controller = Controller(server, hostname=host, port=port, server_hostname="localhost")
    server.start = controller.start
    yield server
    controller.stop(no_assert=True)


@pytest.fixture
def wait(monkeypatch):
    """Move the clock on, and run the task as a worker would."""

    def waiting(**span):
        later = timezone.now() + timedelta(**span)
        monkeypatch.setattr(timezone, "now", lambda: later)
        send_review_mail()

    return waiting


def answer(owner_client, review):
    owner_client.post(review.get_absolute_url(), {"kind": "comment", "text": "Logbook."})


def test_it_goes_once_to_the_other_side_and_holds_none_of_their_words(
    mail, review, owner_client, settings, wait
):
    settings.SITE_URL = "https://risk.example.org"
    answer(owner_client, review)
    mail.start()
    wait(seconds=1)
    wait(days=1)
    assert [(each["To"], each["Subject"]) for each in mail] == [
        ("owner@example.org", "UAS Risk: The reviewer asked for changes to revision 1"),
        ("r@example.org", "UAS Risk: The operator commented on revision 1"),
    ]
    assert f"https://risk.example.org/reviews/{review.pk}/" in mail[0].get_content()
    assert "Why so low" not in mail[0].get_content()


def test_it_outlasts_the_broker(
    mail, write, monkeypatch, django_capture_on_commit_callbacks, caplog
):
    def down(**_):
        raise BrokerError

    monkeypatch.setattr(send_review_mail, "apply_async", down)
    with django_capture_on_commit_callbacks(execute=True):
        assert write().status_code == 302
    assert "The broker is down" in caplog.text
    mail.start()
    send_review_mail()
    assert len(mail) == 1


def test_it_outlasts_the_mail_server_with_ever_longer_waits(mail, review, wait):
    minutes = []
    for _ in range(8):
        wait(hours=1)
        minutes.append((UnsentMail.objects.get().due - timezone.now()) / timedelta(minutes=1))
    assert minutes == [1, 2, 4, 8, 16, 32, 60, 60]
    mail.start()
    wait(minutes=59)
    assert mail == []
    wait(minutes=1)
    assert (len(mail), UnsentMail.objects.count()) == (1, 0)


def test_a_refused_mail_holds_up_no_other_and_is_given_up(mail, review, owner_client, wait, caplog):
    answer(owner_client, review)
    mail.refused = ["owner@example.org"]
    mail.start()
    wait(days=4)
    assert ([each["To"] for each in mail], UnsentMail.objects.count()) == (["r@example.org"], 1)
    wait(days=2)
    assert not UnsentMail.objects.exists()
    assert f"Gave up the mail about review {review.pk}" in caplog.text


def test_mail_to_an_account_that_has_gone_is_dropped(mail, review, owner):
    owner.delete()
    send_review_mail()
    assert not UnsentMail.objects.exists()


def test_a_call_left_by_the_first_release_still_mails(mail, review):
    UnsentMail.objects.all().delete()
    mail.start()
    mail_review_news(Entry.objects.get().pk)
    assert len(mail) == 1
