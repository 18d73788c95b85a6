"""What Resight's management commands share."""

import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from estimators import EstimationError
from ringing.errors import RecordError
from ringing.models import Scheme


class ResightCommand(BaseCommand):
    """Bad input ends in one message and a non-zero exit."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except (RecordError, EstimationError) as error:
            raise CommandError(error) from None

    def scheme(self, slug: str) -> Scheme:
        if scheme := Scheme.objects.filter(slug=slug).first():
            return scheme
        known = ", ".join(Scheme.objects.values_list("slug", flat=True))
        advice = f"The schemes are: {known}." if known else "Make one with load_scheme."
        raise CommandError(f"There is no scheme {slug!r}. {advice}")

    def note(self, message: str) -> None:
        """Progress goes to standard error, so that standard output is only the result."""
        self.stderr.write(message, style_func=str)

    def write_json(self, document: object) -> None:
        self.stdout.write(json.dumps(document, indent=2, allow_nan=False))
