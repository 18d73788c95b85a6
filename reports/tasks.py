"""Celery tasks. Each takes ids and is safe to repeat."""

from celery import current_app, shared_task

from reports import delivery, making
from reports.models import Report
from reports.schedule import schedule_reports
from ringing import jobs


@shared_task
def sweep() -> None:
    """Queue whatever is due, which includes work whose message or worker was lost."""
    if "ringing.tasks.sweep" in current_app.tasks:
        current_app.tasks["ringing.tasks.sweep"].delay()
    schedule_reports()
    for pk in jobs.due(Report).values_list("pk", flat=True):
        make_report.delay(pk)
    _queue_deliveries()


@shared_task
def make_report(pk: int) -> None:
    if making.make_report(pk):
        _queue_deliveries()


@shared_task
def deliver(pk: int) -> None:
    delivery.deliver(pk)


def _queue_deliveries() -> None:
    for pk in delivery.ready_to_deliver().values_list("pk", flat=True):
        deliver.delay(pk)
