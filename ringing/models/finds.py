"""Dead birds and loose rings, as the public reports them."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from ringing.dates import in_words
from ringing.models.base import Encounter, one_of


class Condition(models.TextChoices):
    FRESH = "fresh", _("Dead for less than a week")
    NOT_FRESH = "not fresh", _("Dead for longer")
    DEAD = "dead", _("Dead, I cannot tell how long")
    RING_ONLY = "ring only", _("Only the ring")


class FindQuerySet(models.QuerySet["Find"]):
    def waiting(self) -> "FindQuerySet":
        return self.filter(decided=None)


class Find(Encounter):
    """Changes nothing in the register until a curator makes a carcass of it."""

    ring = models.CharField(max_length=100, blank=True)
    reading = models.CharField(max_length=200, blank=True)
    condition = models.CharField(max_length=10, choices=Condition)
    cause = models.CharField(max_length=200, blank=True)
    finder = models.ForeignKey("ringing.Observer", models.PROTECT, related_name="finds")
    photo = models.FileField(upload_to="photos", blank=True, editable=False)
    token = models.UUIDField(null=True, unique=True, editable=False)
    received = models.DateTimeField(auto_now_add=True)
    bird = models.ForeignKey(
        "ringing.Bird", models.SET_NULL, null=True, editable=False, related_name="finds"
    )
    decided = models.DateTimeField(null=True, editable=False)
    carcass = models.ForeignKey(
        "ringing.Carcass", models.SET_NULL, null=True, editable=False, related_name="+"
    )

    history = HistoricalRecords()
    objects = FindQuerySet.as_manager()

    class Meta:
        verbose_name = "reported dead bird"
        constraints = [*Encounter.Meta.constraints, one_of("condition", Condition.values)]

    def __str__(self) -> str:
        return f"{self.ring or self.reading or 'unread'}, found {in_words(self.date)}"

    @property
    def status(self) -> str:
        """In the words of a sighting's."""
        return "accepted" if self.carcass_id else "rejected" if self.decided else "held"
