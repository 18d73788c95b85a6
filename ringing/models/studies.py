"""Counts, measurements, radio tracks and covariates: what the other estimators feed on."""

from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from ringing.dates import Precision
from ringing.models.base import Record, in_order, one_of, precision_field
from ringing.models.birds import Sex


class Census(Record):
    """A count, an age ratio, or both. An area may be counted several times in a season."""

    species = models.ForeignKey("ringing.Species", models.PROTECT)
    season = models.PositiveSmallIntegerField(help_text="The year in which the season starts.")
    area = models.CharField(max_length=200, blank=True, help_text="Blank for the whole population.")
    date = models.DateField(null=True, blank=True)
    count = models.PositiveIntegerField(null=True, blank=True)
    young_share = models.FloatField(null=True, blank=True, help_text="First-year birds, 0 to 1.")
    aged = models.PositiveIntegerField(
        null=True, blank=True, help_text="How many birds that share rests on."
    )
    coverage = models.FloatField(
        null=True, blank=True, help_text="The share of the counted males that was caught, 0 to 1."
    )

    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "censuses"
        constraints = [
            *Record.Meta.constraints,
            models.CheckConstraint(
                name="census_shares_within_0_and_1",
                condition=Q(young_share__range=(0, 1)) & Q(coverage__range=(0, 1)),
                violation_error_message="A share lies between 0 and 1.",
            ),
            models.CheckConstraint(
                name="census_has_a_figure",
                condition=~Q(count__isnull=True, young_share__isnull=True, coverage__isnull=True),
                violation_error_message="Give a count, a share of young or a coverage.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area or 'All areas'}, {self.season}"


class Measurement(Record):
    """One figure taken from a live bird or a carcass, ringed or not."""

    class Source(models.TextChoices):
        LIVE = "live", "a live bird"
        CARCASS = "carcass", "a carcass"

    class KnownAge(models.TextChoices):
        YEARLING = "yearling", "yearling: hatched the season before"
        OLDER = "older"

    species = models.ForeignKey("ringing.Species", models.PROTECT)
    bird = models.ForeignKey(
        "ringing.Bird", models.PROTECT, null=True, blank=True, related_name="measurements"
    )
    source = models.CharField(max_length=10, choices=Source, default=Source.LIVE)
    date = models.DateField()
    date_precision = precision_field()
    site = models.ForeignKey("ringing.Site", models.PROTECT, null=True, blank=True)
    name = models.CharField(max_length=100, help_text="What was measured, such as wing.")
    value = models.FloatField()
    age = models.CharField(
        max_length=10,
        choices=KnownAge,
        blank=True,
        help_text="Only for a reference bird, which shows what each age measures.",
    )
    sex = models.CharField(max_length=1, choices=Sex, blank=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            *Record.Meta.constraints,
            one_of("source", ["live", "carcass"]),
            one_of("date_precision", Precision.values),
            one_of("age", ["", "yearling", "older"]),
            one_of("sex", ["", *Sex.values]),
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.value:g}"


class Track(Record):
    """A period for which a bird was followed by radio."""

    class Fate(models.TextChoices):
        ALIVE = "alive"
        DEAD = "dead"
        LOST = "lost", "signal lost"

    bird = models.ForeignKey("ringing.Bird", models.PROTECT, related_name="tracks")
    start = models.DateField()
    end = models.DateField()
    fate = models.CharField(max_length=10, choices=Fate)
    cause = models.CharField("cause of death", max_length=200, blank=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            *Record.Meta.constraints,
            in_order("start", "end"),
            one_of("fate", ["alive", "dead", "lost"]),
        ]

    def __str__(self) -> str:
        return f"{self.bird}, {self.start} to {self.end}"


class Covariate(Record):
    """A season's value of something that may bear on survival from that season to the next."""

    name = models.CharField(max_length=100, help_text="Such as winter severity.")
    season = models.PositiveSmallIntegerField(help_text="The year in which the season starts.")
    value = models.FloatField()

    history = HistoricalRecords()

    class Meta:
        constraints = [
            *Record.Meta.constraints,
            models.UniqueConstraint(name="covariate_once", fields=["scheme", "name", "season"]),
        ]

    def __str__(self) -> str:
        return f"{self.name}, {self.season}"
