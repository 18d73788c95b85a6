"""What the checks found in a sighting, and what curators decided about it."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from ringing.models.base import one_of
from ringing.models.birds import Bird
from ringing.models.sightings import Sighting


class Finding(models.Model):
    class Kind(models.TextChoices):
        IMPOSSIBLE = "impossible_combination", "impossible combination"
        UNISSUED = "unissued_combination", "unissued combination"
        REVERSAL = "left_right_reversal", "left-right reversal"
        POSTHUMOUS = "posthumous", "posthumous"
        BEFORE_RINGING = "before_ringing", "before ringing"
        AMBIGUOUS = "ambiguous", "ambiguous"
        PARTIAL = "partial_reading", "partial reading"
        REOPENED = "reopened", "reopened"

    sighting = models.ForeignKey(Sighting, models.CASCADE, related_name="findings")
    kind = models.CharField(max_length=30, choices=Kind)
    message = models.TextField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="finding_once", fields=["sighting", "kind"])]

    def __str__(self) -> str:
        return self.message


class Suggestion(models.Model):
    """A bird that a doubtful reading may have been. Rank 1 is the likeliest."""

    sighting = models.ForeignKey(Sighting, models.CASCADE, related_name="suggestions")
    bird = models.ForeignKey(Bird, models.CASCADE, related_name="+")
    rank = models.PositiveSmallIntegerField()
    reason = models.TextField()

    class Meta:
        ordering = ["rank"]
        constraints = [models.UniqueConstraint(name="rank_once", fields=["sighting", "rank"])]

    def __str__(self) -> str:
        return str(self.bird)


class Decision(models.Model):
    """A curator's ruling. Rulings are only added, and a sighting's latest one stands.

    `fitted` and `overruled` hold what the register said at the time. When it later says
    something else that contradicts the ruling, the case is reopened.
    """

    class Action(models.TextChoices):
        ACCEPT = "accept", "accepted"
        CORRECT = "correct", "corrected"
        REJECT = "reject", "rejected"

    sighting = models.ForeignKey(Sighting, models.PROTECT, related_name="decisions")
    action = models.CharField(max_length=10, choices=Action)
    bird = models.ForeignKey(Bird, models.PROTECT, null=True, related_name="decisions")
    corrected_reading = models.CharField(max_length=200, blank=True)
    reason = models.TextField(blank=True)
    curator = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="decisions")
    made = models.DateTimeField(auto_now_add=True)

    fitted = models.ForeignKey(
        Bird, models.SET_NULL, null=True, related_name="+", help_text="The bird the reading named."
    )
    overruled = models.JSONField(default=list, help_text="Findings against the chosen bird.")

    class Meta:
        ordering = ["id"]
        constraints = [
            one_of("action", ["accept", "correct", "reject"]),
            models.CheckConstraint(
                name="decision_names_a_bird_unless_it_rejects",
                condition=Q(action="reject", bird__isnull=True)
                | (~Q(action="reject") & Q(bird__isnull=False)),
            ),
        ]

    def __str__(self) -> str:
        return self.get_action_display() + (f" as {self.bird}" if self.bird else "")
