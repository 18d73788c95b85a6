"""Pair bonds."""

from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from ringing.dates import Precision
from ringing.models.base import Record, in_order, one_of, precision_field


class Pair(Record):
    """Two birds, together from `first_date` to `last_date` at least. The mate may be unmarked."""

    class Evidence(models.TextChoices):
        NEST = "nest", "bred together"
        SIGHTINGS = "sightings", "seen together"
        OTHER = "other"

    bird = models.ForeignKey("ringing.Bird", models.PROTECT, related_name="pairs")
    mate = models.ForeignKey(
        "ringing.Bird", models.PROTECT, null=True, blank=True, related_name="pairs_as_mate"
    )
    evidence = models.CharField(max_length=10, choices=Evidence, default=Evidence.OTHER)
    first_date = models.DateField()
    last_date = models.DateField(null=True, blank=True)
    date_precision = precision_field()
    site = models.ForeignKey("ringing.Site", models.PROTECT, null=True, blank=True)
    young = models.PositiveSmallIntegerField(null=True, blank=True)
    reference = models.CharField(max_length=100, blank=True, help_text="The nest or family.")

    history = HistoricalRecords()

    class Meta:
        constraints = [
            *Record.Meta.constraints,
            in_order("first_date", "last_date"),
            one_of("evidence", ["nest", "sightings", "other"]),
            one_of("date_precision", Precision.values),
            models.CheckConstraint(
                name="pair_is_two_birds",
                condition=~Q(bird=F("mate")),
                violation_error_message="A bird cannot be its own mate.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.bird} and {self.mate or 'an unmarked mate'}"


class Bond(models.Model):
    """A confirmed pair as it concerns one of its birds, worked out from pairs and sightings."""

    class Ending(models.TextChoices):
        WIDOWED = "widowed"
        DIED = "died"
        DIVORCED = "divorced"
        NEW_MATE = "new_mate", "new mate, the old one not seen again"

    scheme = models.ForeignKey("ringing.Scheme", models.PROTECT)
    bird = models.ForeignKey("ringing.Bird", models.CASCADE, related_name="bonds")
    mate = models.ForeignKey("ringing.Bird", models.CASCADE, related_name="+")
    first_date = models.DateField()
    last_date = models.DateField()
    reports = models.PositiveIntegerField(help_text="Independent reports of the two together.")
    ending = models.CharField(max_length=10, choices=Ending, blank=True)

    class Meta:
        ordering = ["first_date", "last_date"]
        verbose_name = "pair bond"
        constraints = [models.UniqueConstraint(name="bond_once", fields=["bird", "mate"])]

    def __str__(self) -> str:
        return f"{self.bird} with {self.mate}"
