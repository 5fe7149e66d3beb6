"""Airspace is small, so all of it is in the database."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.functions import Lower

from core.models import CreditedDataSet, DataSetManager
from core.quotas import stored_bytes


class AirspaceData(CreditedDataSet):
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="airspace_data"
    )

    objects = DataSetManager["AirspaceData"]()

    class Meta:
        ordering = ["is_simulated", "name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"), "owner", name="one_airspace_name_each", nulls_distinct=False
            )
        ]

    @property
    def zone_count(self) -> int:
        return sum(part.zone_count for part in self.parts.all())


class AirspacePart(models.Model):
    """One file or download. A later one of the same name replaces it."""

    data_set = models.ForeignKey(AirspaceData, on_delete=models.CASCADE, related_name="parts")
    name = models.TextField()
    bounds = models.JSONField()  # the four sides of a box
    # The box in which it holds all the classed airspace: only that of `country`, if one is given.
    covers = models.JSONField(null=True)
    country = models.CharField(max_length=2, blank=True)
    zone_count = models.PositiveIntegerField()
    cautions = models.JSONField(default=list)
    added = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["added"]

    def __str__(self) -> str:
        return self.name


class StoredZone(models.Model):
    part = models.ForeignKey(AirspacePart, on_delete=models.CASCADE, related_name="zones")
    volume = models.JSONField()
    shape = models.BinaryField()  # WKB
    # Its box, which spans every longitude if it crosses the date line.
    south = models.FloatField()
    west = models.FloatField()
    north = models.FloatField()
    east = models.FloatField()

    class Meta:
        indexes = [models.Index(fields=["south", "north", "west", "east"], name="zone_box")]

    def __str__(self) -> str:
        return str(self.volume["name"])


class Acceptance(models.Model):
    """An administrator has accepted a publisher's licence for the site."""

    publisher = models.CharField(primary_key=True, max_length=20)
    given = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.publisher


def airspace_bytes(user: Any) -> int:
    return stored_bytes(StoredZone.objects.filter(part__data_set__owner=user), "volume", "shape")
