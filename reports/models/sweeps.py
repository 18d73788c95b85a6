"""When the schedule last ran."""

from django.db import models


class Sweep(models.Model):
    """A single row. A recent time shows that beat, the broker and a worker are all at work."""

    finished = models.DateTimeField()

    def __str__(self) -> str:
        return f"Swept at {self.finished}"
