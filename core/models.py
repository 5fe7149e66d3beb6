from django.db import models


class RateCount(models.Model):
    """How often one client has done one thing in the present window: see core.throttle."""

    key = models.CharField(primary_key=True, max_length=64)
    count = models.PositiveIntegerField()
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} until {self.expires}"
