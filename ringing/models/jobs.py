"""Work for the workers. It is a row, so that a lost message or a killed worker loses nothing."""

from django.db import models
from django.utils import timezone


class Job(models.Model):
    """A worker takes a job by moving `due` on, which is its lease."""

    class State(models.TextChoices):
        WAITING = "waiting"
        DONE = "done"
        FAILED = "failed"

    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    due = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    created = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
