"""The Celery app."""

import os
import warnings

from celery import Celery
from celery.exceptions import SecurityWarning
from celery.signals import heartbeat_sent

from config.health import note_worker_heartbeat

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # they would import every view into each worker

# Running as root is supported, and this warning's advice names an option that `serve` lacks.
warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)

app = Celery("uasrisk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.conf.imports = ["config.clock"]
heartbeat_sent.connect(note_worker_heartbeat)
