from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import shapely
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from shapely.geometry.base import BaseGeometry

from accounts.encryption import EncryptedField
from airtraffic.snapshots import spans
from core.models import CreditedDataSet, DataSetManager

BYTES_PER_POSITION = 20  # in blocks, with the sampled copies


class BitStringField(models.Field):  # type: ignore[type-arg]
    def db_type(self, connection: Any) -> str:
        return "bit varying"


class DataSet(CreditedDataSet):
    # A set with no owner is site-wide.
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="traffic_data"
    )
    step_s = models.PositiveIntegerField()
    position_count = models.BigIntegerField(default=0)
    unnamed_count = models.BigIntegerField(default=0)  # positions with no aircraft id
    # Positions whose altitude is known to be above sea level, and not a pressure altitude.
    corrected_count = models.BigIntegerField(default=0, db_default=0)
    # Positions whose class was inferred from speed and height.
    inferred_count = models.BigIntegerField(default=0, db_default=0)
    loose_batches = models.PositiveIntegerField(default=0)  # added since it was last packed
    cells = ArrayField(models.IntegerField(), default=list)  # where anything was heard
    coverage_wkb = models.BinaryField(null=True)

    objects = DataSetManager["DataSet"]()

    class Meta:
        ordering = ["is_simulated", "name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"), "owner", name="one_name_each", nulls_distinct=False
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("airtraffic:data_set", args=[self.pk])

    @property
    def coverage(self) -> BaseGeometry:
        return _geometry(self.coverage_wkb) or shapely.Polygon()

    @property
    def inferred_share(self) -> float:
        return min(self.inferred_count / max(self.position_count, 1), 1)

    def moment(self, step: int) -> datetime:
        return datetime.fromtimestamp(step * self.step_s, UTC)


class Source(models.Model):
    """One import or collector: where and when it was recording."""

    data_set = models.ForeignKey(DataSet, on_delete=models.CASCADE, related_name="sources")
    name = models.TextField()
    extent_wkb = models.BinaryField(null=True)  # null for empty polls, which name no place
    observed_bounds = ArrayField(models.IntegerField(), default=list)
    cautions = ArrayField(models.TextField(), default=list)
    summary = models.JSONField(default=dict)
    added = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["added"]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def extent(self) -> BaseGeometry:
        return _geometry(self.extent_wkb) or shapely.box(-180, -90, 180, 90)

    @property
    def observed(self) -> spans.Spans:
        return spans.from_bounds(self.observed_bounds)


class Block(models.Model):
    """A few hundred neighbouring positions of one class, in order of altitude.

    The bounds and the altitudes are the roll-up: a block inside a region is counted by two binary
    searches, and only those on the region's edge are unpacked. storage/blocks.py writes these.
    """

    data_set = models.ForeignKey(
        DataSet, on_delete=models.CASCADE, related_name="blocks", db_index=False
    )
    # 1 holds every position. A block with n holds copies for one aircraft in n.
    sample = models.SmallIntegerField()
    aircraft_class = models.SmallIntegerField()
    south = models.IntegerField()
    north = models.IntegerField()
    west = models.IntegerField()
    east = models.IntegerField()
    first_step = models.IntegerField()
    last_step = models.IntegerField()
    altitudes = ArrayField(models.SmallIntegerField())
    latitudes = ArrayField(models.IntegerField())
    longitudes = ArrayField(models.IntegerField())
    steps = ArrayField(models.IntegerField())
    aircraft = ArrayField(models.IntegerField())
    # See storage/time_of_day.py. A block of release 0.1.0 has none until it is packed afresh.
    slot_bits = ArrayField(BitStringField(), null=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["data_set", "sample", "south", "north", "west", "east"], name="block_bounds"
            )
        ]

    def __str__(self) -> str:
        return f"Block {self.pk}"


class Collector(models.Model):
    """Polls a box from a live service into a data set, once each step."""

    class Service(models.TextChoices):
        ADSB_LOL = "adsb.lol", "adsb.lol"
        OPENSKY = "opensky", "OpenSky Network"
        RECEIVER = "receiver", "Your own receiver (readsb or dump1090)"

    data_set = models.OneToOneField(DataSet, on_delete=models.CASCADE, related_name="collector")
    source = models.OneToOneField(Source, on_delete=models.CASCADE)
    service = models.CharField(max_length=10, choices=Service)
    address = models.CharField(max_length=500)
    box = models.JSONField()
    client_id = models.CharField(max_length=200, blank=True)
    client_secret = EncryptedField(blank=True)
    token_address = models.CharField(max_length=500, blank=True)
    token = EncryptedField(blank=True)
    token_expires = models.DateTimeField(null=True)
    is_paused = models.BooleanField(default=False)
    next_poll = models.DateTimeField(auto_now_add=True)
    last_success = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)  # in a row
    last_error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.get_service_display()


class Demonstration(models.Model):
    """Marks that the simulated data has been asked for, so that deleting it is for good."""

    region = models.CharField(primary_key=True, max_length=50)

    def __str__(self) -> str:
        return self.region


def traffic_bytes(user: Any) -> int:
    positions = user.traffic_data.aggregate(count=models.Sum("position_count"))["count"]
    return BYTES_PER_POSITION * int(positions or 0)


def _geometry(wkb: bytes | memoryview | None) -> BaseGeometry | None:
    return shapely.from_wkb(bytes(wkb)) if wkb else None
