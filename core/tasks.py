from celery import shared_task
from django.core.management import call_command
from django.utils import timezone

from core.models import RateCount


@shared_task
def forget_expired() -> None:
    RateCount.objects.filter(expires__lte=timezone.now()).delete()
    call_command("clearsessions")
