import uuid
from pathlib import Path

from django.conf import settings
from django.db import models


class RateCount(models.Model):
    """How often one client has done one thing in the present window: see core.throttle."""

    key = models.CharField(primary_key=True, max_length=64)
    count = models.PositiveIntegerField()
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} until {self.expires}"


class Job(models.Model):
    """Long work for the workers, in stages of parts: see core.jobs."""

    class State(models.TextChoices):
        WAITING = "waiting"  # for its owner to say more
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="jobs"
    )
    plan = models.CharField(max_length=200)  # the import path of its stages
    title = models.TextField()
    parameters = models.JSONField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    stage = models.PositiveIntegerField(default=0)
    message = models.TextField(blank=True)  # why it failed
    result = models.JSONField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.title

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
