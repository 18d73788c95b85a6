"""People who sign in, and people who report birds."""

from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.db import models
from simple_history.models import HistoricalRecords

import ringing.models.access
import ringing.models.finds  # noqa: F401 - loads the tables of the observers' site


class User(AbstractUser):
    """An account. What it may do follows from the schemes that it curates or observes for."""

    def __str__(self) -> str:
        return self.get_full_name() or self.email or self.username

    def get_short_name(self) -> str:
        return str(self)

    @cached_property
    def is_curator(self) -> bool:
        return self.is_active and (self.is_superuser or self.schemes.exists())


class Observer(models.Model):
    """Someone who rings, reads or finds birds for one scheme. Needs no account."""

    scheme = models.ForeignKey("ringing.Scheme", models.PROTECT, related_name="observers")
    name = models.CharField(max_length=200)
    key = models.CharField(max_length=600, editable=False)
    email = models.EmailField(blank=True)
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="observers")
    may_be_named = models.BooleanField(
        default=False, help_text="Has agreed to be named in reports and to other observers."
    )
    wants_news = models.BooleanField(
        default=True, help_text="Is sent mail about their birds and their sightings."
    )

    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(name="observer_name_once", fields=["scheme", "key"]),
            models.UniqueConstraint(name="observer_account_once", fields=["scheme", "user"]),
        ]

    def __str__(self) -> str:
        return self.name
