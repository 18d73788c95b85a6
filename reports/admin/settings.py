"""When reports are made, and what goes into them."""

from typing import Any

from django import forms
from django.contrib import admin

from reports.configuration import ANALYSIS_KEYS, LISTS, SCHEDULE_KEYS, validate_settings
from reports.models import ReportSettings
from ringing.admin.base import AuditedAdmin, SchemeForm
from ringing.models import Scheme


class Lines(forms.CharField):
    """A list of texts, one to a line."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class SettingsForm(SchemeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in LISTS:
            help_text = f"{self.fields[name].help_text} One to a line."
            self.fields[name] = Lines(
                required=False, help_text=help_text, widget=forms.Textarea({"rows": 3})
            )

    def check(self, scheme: Scheme) -> None:
        validate_settings(self.cleaned_data)


@admin.register(ReportSettings)
class ReportSettingsAdmin(AuditedAdmin):
    form = SettingsForm
    list_display = ["scheme", "scheduled", "grace_days", "needs_approval"]
    fieldsets = [
        (None, {"fields": ["scheme"]}),
        ("Schedule and mail", {"fields": list(SCHEDULE_KEYS)}),
        ("Analysis", {"fields": list(ANALYSIS_KEYS)}),
    ]
