"""Reports, who gets them, and the work that is still to be done."""

import datetime
from uuid import uuid4

from django.db import models
from simple_history.models import HistoricalRecords

from ringing.models import Scheme
from ringing.models.jobs import Job


class ReportSettings(models.Model):
    scheme = models.OneToOneField(Scheme, models.CASCADE, related_name="report_settings")
    scheduled = models.BooleanField(default=True, help_text="Make and send a report every season.")
    grace_days = models.PositiveSmallIntegerField(
        default=60, help_text="How long after a season's end to wait for late sightings."
    )
    settle_minutes = models.PositiveSmallIntegerField(
        default=60, help_text="How long after an import to wait, in case more files follow."
    )

    window_start = models.CharField(
        max_length=5, blank=True, help_text="Month and day from which encounters count, as 10-01."
    )
    window_end = models.CharField(max_length=5, blank=True, help_text="The last day that counts.")

    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "report settings"

    def __str__(self) -> str:
        return str(self.scheme)

    @classmethod
    def of(cls, scheme: Scheme) -> "ReportSettings":
        return cls.objects.filter(scheme=scheme).first() or cls(scheme=scheme)

    def in_window(self, date: datetime.date) -> bool:
        start, end = self.window_start, self.window_end
        if not (start and end):
            return True
        day = date.isoformat()[5:]
        return start <= day <= end if start <= end else day >= start or day <= end


class Subscriber(models.Model):
    scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="subscribers")
    email = models.EmailField()
    active = models.BooleanField(default=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [models.UniqueConstraint(name="subscribed_once", fields=["scheme", "email"])]

    def __str__(self) -> str:
        return self.email


class ReportQuerySet(models.QuerySet["Report"]):
    def published(self) -> "ReportQuerySet":
        """Editions that have gone to the subscribers, newest first."""
        return self.filter(state=Job.State.DONE, send=True)


class Report(Job):
    """One edition of a season's report. Once it is done, it never changes."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="reports")
    season = models.PositiveSmallIntegerField()
    edition = models.PositiveSmallIntegerField()
    send = models.BooleanField(default=False, help_text="Goes to the subscribers.")
    inputs = models.JSONField(default=dict)
    results = models.JSONField(default=dict)
    version = models.CharField(max_length=40, blank=True)
    pdf = models.FileField("PDF", upload_to="reports", max_length=200, blank=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-season", "-edition"]
        constraints = [
            models.UniqueConstraint(name="edition_once", fields=["scheme", "season", "edition"]),
            models.CheckConstraint(
                name="report_done_has_a_pdf", condition=~models.Q(state="done", pdf="")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.scheme}: {self.scheme.seasons.label(self.season)}, edition {self.edition}"

    @property
    def file_name(self) -> str:
        return f"{self.scheme.slug}-{self.season}-edition-{self.edition}.pdf"


class Delivery(Job):
    report = models.ForeignKey(Report, models.PROTECT, related_name="deliveries")
    email = models.EmailField()
    token = models.UUIDField(default=uuid4, unique=True, help_text="Makes the Message-ID.")

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [models.UniqueConstraint(name="delivered_once", fields=["report", "email"])]

    def __str__(self) -> str:
        return self.email
