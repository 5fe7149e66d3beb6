"""Population and elevation. Their app label is "core", which has their migrations."""

import uuid
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.functions import Lower

from core.models import CreditedDataSet, DataSetManager
from core.quotas import file_bytes
from geodata.importing.members import short_name
from geodata.population.bands import missing_people


class GroundData(CreditedDataSet):
    """A data set of population or of elevation. Its figures lie in files, one for each part."""

    class Kind(models.TextChoices):
        GRID = "grid", "Population grid"
        CENSUS = "census", "Census units"
        ELEVATION = "elevation", "Elevation model"

    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.CASCADE, related_name="ground_data"
    )
    kind = models.CharField(max_length=10, choices=Kind)

    objects = DataSetManager["GroundData"]()

    class Meta:
        app_label = "core"
        ordering = ["is_simulated", "name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"), "owner", name="one_ground_name_each", nulls_distinct=False
            )
        ]


class GroundPart(models.Model):
    """One imported file or a sum of several, in the form that queries read. It never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    data_set = models.ForeignKey(GroundData, on_delete=models.CASCADE, related_name="parts")
    name = models.TextField()
    bounds = models.JSONField()  # the four sides of a box
    footprint = models.TextField()  # the same for two files of the same cells or units
    cell_m = models.FloatField()  # the side of a typical cell or unit
    people = models.FloatField(null=True)
    cautions = models.JSONField(default=list)
    version = models.PositiveIntegerField(null=True)  # of the data set, that brought it
    added = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "core"
        ordering = ["added"]

    def __str__(self) -> str:
        return short_name(self.name)

    @property
    def all_cautions(self) -> list[str]:
        """Missing bands are told from the name, as a later import may bring them."""
        return [*self.cautions, *([] if self.people is None else missing_people(self.name))]

    @property
    def path(self) -> Path:
        return Path(settings.HOME.ground / str(self.pk))


def ground_bytes(user: Any) -> int:
    return file_bytes(
        part.path for part in GroundPart.objects.filter(data_set__owner=user).only("pk")
    )
