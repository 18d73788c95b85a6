"""What a curator asked an observer about a sighting."""

from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from ringing.models.sightings import Sighting


class Question(models.Model):
    sighting = models.ForeignKey(Sighting, models.PROTECT, related_name="questions")
    text = models.TextField()
    curator = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="questions"
    )
    asked = models.DateTimeField(auto_now_add=True)
    answer = models.TextField(blank=True)
    answered = models.DateTimeField(null=True, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text
