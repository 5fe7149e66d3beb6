from celery import shared_task

from airtraffic import rebuilding
from airtraffic.collectors import polling


@shared_task
def poll_due_collectors() -> None:
    for collector_id in polling.claim_due_collectors():
        # Polls that queued up behind long work must not all reach the service at once.
        poll_collector.apply_async((collector_id,), expires=8)


@shared_task
def poll_collector(collector_id: int) -> None:
    polling.poll(collector_id)


@shared_task
def rebuild_loose_data_sets() -> None:
    rebuilding.rebuild_loose_data_sets()
