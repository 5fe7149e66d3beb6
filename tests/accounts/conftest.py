from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from accounts import tasks


@pytest.fixture
def reviewer(owner):
    owner.name, owner.is_verified_reviewer = "Desk 4", True
    owner.save()
    return owner


@pytest.fixture
def wait(monkeypatch):
    """Stops the clock, and gives a way to move it on."""
    now = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: now[0])

    def wait(**duration):
        now[0] += timedelta(**duration)

    return wait


@pytest.fixture
def mail(settings, monkeypatch, mailoutbox):
    """The outbox of a site that sends mail, with no broker or commit to wait for."""
    settings.EMAIL_URL = "smtp://127.0.0.1"
    monkeypatch.setattr(transaction, "on_commit", lambda call: call())
    for task in (tasks.mail_address_link, tasks.mail_account_event, tasks.mail_password_reset):
        monkeypatch.setattr(task, "apply_async", lambda given, *_, run=task, **__: run(*given))
    return mailoutbox
