from celery import shared_task
from django.utils import timezone

from riskcalc.models import TRASH_KEPT_FOR, Assessment


@shared_task
def empty_trash() -> None:
    Assessment.objects.filter(deleted__lte=timezone.now() - TRASH_KEPT_FOR).delete()
