"""Reports and the analyses that they are made of."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from ringing.models import Scheme
from ringing.models.jobs import Job


class ReportQuerySet(models.QuerySet["Report"]):
    def published(self) -> "ReportQuerySet":
        """What anyone may read, newest first."""
        return self.filter(state=Job.State.DONE, send=True, public=True)

    def editions(self) -> "ReportQuerySet":
        return self.exclude(edition=None)


class Report(Job):
    """One edition of a season's report. Once it is done, what it says never changes.

    A report with no edition holds the scheme's current estimates, and gives way to the next.
    """

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="reports")
    season = models.PositiveSmallIntegerField()
    edition = models.PositiveSmallIntegerField(null=True)
    scheduled = models.BooleanField(default=False)
    send = models.BooleanField("sent", default=False, help_text="Released to the subscribers.")
    public = models.BooleanField(default=True, help_text="Once sent, it is on the public page.")
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    inputs = models.JSONField(default=dict)
    digest = models.CharField(max_length=64, blank=True, help_text="Of all that was frozen.")
    version = models.CharField(max_length=40, blank=True)
    results = models.JSONField(default=dict)
    pdf = models.FileField("PDF", upload_to="reports", max_length=200, blank=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-season", F("edition").desc(nulls_first=True), "-created"]
        constraints = [
            models.UniqueConstraint(name="edition_once", fields=["scheme", "season", "edition"]),
            models.UniqueConstraint(
                name="scheduled_once", fields=["scheme", "season"], condition=Q(scheduled=True)
            ),
            models.CheckConstraint(
                name="report_done_has_a_pdf", condition=~Q(state="done", pdf="")
            ),
            models.CheckConstraint(
                name="only_editions_are_sent", condition=~Q(send=True, edition__isnull=True)
            ),
        ]

    def __str__(self) -> str:
        which = f"edition {self.edition}" if self.edition else "current estimates"
        return f"{self.scheme}: {self.scheme.seasons.label(self.season)}, {which}"

    @property
    def file_name(self) -> str:
        which = f"edition-{self.edition}" if self.edition else "current"
        return f"{self.scheme.slug}-{self.season}-{which}.pdf"


class Analysis(Job):
    """One method on one species: a part of a report, or a curator's own run."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="analyses")
    report = models.ForeignKey(Report, models.CASCADE, null=True, related_name="analyses")
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    species = models.CharField(max_length=100)
    method = models.CharField(max_length=40)
    options = models.JSONField(default=dict, help_text="Of a curator's own run.")
    stage = models.CharField(max_length=40, blank=True)
    inputs = models.JSONField(default=dict)
    result = models.JSONField(default=dict)

    class Meta:
        ordering = ["-created"]
        verbose_name, verbose_name_plural = "model run", "model runs"
        constraints = [
            models.UniqueConstraint(name="method_once", fields=["report", "species", "method"])
        ]

    def __str__(self) -> str:
        return f"{self.method}, {self.species}"
