"""The Celery app, and the tasks that it runs by the clock."""

import os
import warnings

from celery import Celery
from celery.exceptions import SecurityWarning
from celery.schedules import crontab
from celery.signals import heartbeat_sent

from config.health import note_worker_heartbeat

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

# Running as root is supported, and this warning's advice names an option that `serve` lacks.
warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)

app = Celery("uasrisk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.conf.beat_schedule = {
    task: {"task": task, "schedule": crontab(minute="17")}
    for task in ("riskcalc.tasks.empty_trash", "core.tasks.forget_expired")
}
heartbeat_sent.connect(note_worker_heartbeat)
