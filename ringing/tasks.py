"""Celery tasks. Each takes ids and is safe to repeat."""

from celery import shared_task

from ringing import jobs
from ringing.models.imports import ImportJob
from ringing.services import imports


@shared_task
def sweep() -> None:
    """Queue whatever is due, which includes work whose message or worker was lost."""
    imports.discard_old_uploads()
    for pk in jobs.due(ImportJob).values_list("pk", flat=True):
        run_import.delay(pk)


@shared_task
def run_import(pk: int) -> None:
    imports.run_job(pk)
