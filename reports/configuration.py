"""The `[report]` table of a scheme file."""

from typing import Any

from django.core.exceptions import ValidationError

from reports.models import ReportSettings
from ringing.errors import RecordError
from ringing.exchange.scheme_file import addresses, check_keys
from ringing.models import Scheme

_KEYS = {"recipients": list, "scheduled": bool, "grace_days": int, "settle_minutes": int}


def configure_reports(scheme: Scheme, table: dict[str, Any]) -> None:
    """Recipients are added. One who has left the list does not come back by a reload."""
    check_keys(table, _KEYS, "report.")
    for email in addresses("report.recipients", table.get("recipients", [])):
        scheme.subscribers.get_or_create(email=email)
    settings = ReportSettings.of(scheme)
    changes = {k: v for k, v in table.items() if k != "recipients" and getattr(settings, k) != v}
    if changes or settings.pk is None:
        vars(settings).update(changes)
        try:
            settings.full_clean()
        except ValidationError as error:
            name, messages = next(iter(error.message_dict.items()))
            raise RecordError(f"report.{name}: {messages[0]}") from None
        settings.save()
