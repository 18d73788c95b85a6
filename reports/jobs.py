"""Run due work once, however many workers are told about it."""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from django.db.models import F, QuerySet
from django.utils import timezone

from reports.models import Job

J = TypeVar("J", bound=Job)

LEASE = timedelta(minutes=15)
LONGEST_PAUSE = timedelta(hours=6)

logger = logging.getLogger(__name__)


class Hopeless(Exception):
    """Trying again would not help."""


def due(model: type[J]) -> QuerySet[J]:
    return model._default_manager.filter(state=Job.State.WAITING, due__lte=timezone.now())


def run(model: type[J], pk: int, work: Callable[[J], dict[str, Any]], tries: int) -> bool:
    """Do the job if it is due. `work` returns the columns to store. Returns whether it was done."""
    job = due(model).filter(pk=pk).first()
    if job is None:
        return False
    untaken = due(model).filter(pk=pk, attempts=job.attempts)
    if job.attempts >= tries:  # every try was cut short, so it may be what kills the workers
        untaken.update(state=Job.State.FAILED, error=job.error or "The worker stopped each time.")
        return False
    if not untaken.update(attempts=F("attempts") + 1, due=timezone.now() + LEASE):
        return False
    # A worker that outlives its lease must not overwrite the one that took over.
    mine = model._default_manager.filter(pk=pk, attempts=job.attempts + 1)
    try:
        outcome = work(job)
    except Exception as error:
        logger.warning("%s %s failed: %s", model.__name__, pk, type(error).__name__)
        given_up = isinstance(error, Hopeless) or job.attempts + 1 >= tries
        mine.update(
            state=Job.State.FAILED if given_up else Job.State.WAITING,
            due=timezone.now() + min(timedelta(minutes=2**job.attempts), LONGEST_PAUSE),
            error=str(error) if isinstance(error, Hopeless) else f"{type(error).__name__}: {error}",
        )
        return False
    return bool(mine.update(state=Job.State.DONE, finished=timezone.now(), error="", **outcome))


def retry(jobs: QuerySet[Any]) -> int:
    """Give unfinished jobs that have failed a fresh start."""
    failed = jobs.exclude(state=Job.State.DONE).exclude(error="")
    return failed.update(state=Job.State.WAITING, attempts=0, due=timezone.now(), error="")
