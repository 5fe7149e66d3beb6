import uuid
from pathlib import Path
from typing import Any, TypeVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse

ModelT = TypeVar("ModelT", bound=models.Model)


class DataSetManager(models.Manager[ModelT]):
    """For data that belongs to one user, or to the whole site if it has no owner."""

    def visible_to(self, user: Any) -> models.QuerySet[ModelT]:
        return self.filter(Q(owner=None) | Q(owner=user))

    def managed_by(self, user: Any) -> models.QuerySet[ModelT]:
        return self.visible_to(user) if user.is_administrator else self.filter(owner=user)


class CreditedDataSet(models.Model):
    """A subclass adds `owner`, which is null for a site-wide set, and keeps names unique."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=100)
    origin = models.CharField("source", max_length=300, blank=True)
    licence = models.CharField(max_length=300, blank=True)
    is_simulated = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)  # rises whenever an answer could change
    changed = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def credit(self) -> str:
        return "; ".join(filter(None, (self.origin, self.licence)))


class RateCount(models.Model):
    """How often one client has done one thing in the present window: see core.web.throttle."""

    key = models.CharField(primary_key=True, max_length=64)
    count = models.PositiveIntegerField()
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} until {self.expires}"


class Job(models.Model):
    """Long work for the workers, in stages of parts: see core.jobs."""

    class State(models.TextChoices):
        WAITING = "waiting"  # for its owner to say how to read the files
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="jobs"
    )
    plan = models.CharField(max_length=200)  # a name in settings.JOB_PLANS
    title = models.TextField()
    parameters = models.JSONField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    stage = models.PositiveIntegerField(default=0)
    message = models.TextField(blank=True)  # why it failed
    # It stopped at a question that its page asks. To the API that is a failure like any other.
    is_asking = models.BooleanField(default=False, db_default=False)
    result = models.JSONField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse(f"{self.app or 'jobs'}:job", args=[self.pk])

    @property
    def app(self) -> str:
        """The app whose "job" and "data_sets" routes show it. Empty if its plan is unknown."""
        _, app = settings.JOB_PLANS.get(self.plan, ("", ""))
        return app

    @property
    def state_in_words(self) -> str:
        is_waiting = self.is_asking or self.state == Job.State.WAITING
        return "Needs your answer" if is_waiting else self.get_state_display()

    @property
    def is_resumable(self) -> bool:
        return self.plan in settings.RESUMED_PLANS

    @property
    def folder(self) -> Path:
        return Path(settings.HOME.work / str(self.pk))


class JobPart(models.Model):
    job = models.ForeignKey(Job, on_delete=models.CASCADE, related_name="parts")
    stage = models.PositiveIntegerField()
    index = models.PositiveIntegerField()
    attempts = models.PositiveIntegerField(default=0)
    progress = models.FloatField(default=0)
    result = models.JSONField(null=True)  # null until the part is done

    class Meta:
        ordering = ["stage", "index"]
        constraints = [models.UniqueConstraint(fields=["job", "stage", "index"], name="one_part")]

    def __str__(self) -> str:
        return f"Stage {self.stage}, part {self.index}"
