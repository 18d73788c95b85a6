"""Rings and codes that wait to be put on birds."""

from django.db import models
from simple_history.models import HistoricalRecords

from ringing.marks.ring_numbers import ring_range


class RingStock(models.Model):
    """A run of metal rings. Which of them are used follows from the ringings."""

    scheme = models.ForeignKey("ringing.Scheme", models.PROTECT, related_name="ring_stock")
    first = models.CharField("first ring", max_length=60)
    last = models.CharField("last ring", max_length=60)
    holder = models.ForeignKey(
        "ringing.Observer", models.PROTECT, null=True, blank=True, related_name="ring_stock"
    )
    notes = models.TextField(blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["first"]
        verbose_name_plural = "ring stock"

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"

    @property
    def numbers(self) -> list[str]:
        return ring_range(self.first, self.last)


class Allotment(models.Model):
    """Codes of one series that are set aside, so that no one else is given them."""

    scheme = models.ForeignKey("ringing.Scheme", models.PROTECT, related_name="allotments")
    series = models.CharField(
        max_length=100, help_text="A mark with ? for each colour or symbol that may vary: Y?W?."
    )
    holder = models.ForeignKey(
        "ringing.Observer", models.PROTECT, null=True, blank=True, related_name="allotments"
    )
    codes = models.TextField(editable=False, help_text="One to a line.")
    notes = models.TextField(blank=True)
    made = models.DateTimeField(auto_now_add=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["-id"]
        verbose_name = "code allotment"

    def __str__(self) -> str:
        return f"{len(self.codes.split())} codes of {self.series}"
