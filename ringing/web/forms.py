"""The observer's form."""

import datetime
from typing import Any
from uuid import uuid4

from django import forms

from ringing.dates import EARLIEST_YEAR
from ringing.exchange.cells import MAX_NOTES
from ringing.models import Observer, Scheme
from ringing.services.rows import SightingRow

_AS_TYPED = {"autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"}


class SightingForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=200, help_text="Asked only once.")
    reading = forms.CharField(
        max_length=200, widget=forms.TextInput({**_AS_TYPED, "autofocus": True, "class": "code"})
    )
    date = forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    time = forms.TimeField(required=False, widget=forms.TimeInput({"type": "time"}, "%H:%M"))
    site = forms.CharField(
        max_length=200, required=False, widget=forms.TextInput({"list": "sites"})
    )
    latitude = forms.FloatField(min_value=-90, max_value=90, required=False)
    longitude = forms.FloatField(min_value=-180, max_value=180, required=False)
    mate = forms.CharField(
        label="Mate's mark", max_length=200, required=False, widget=forms.TextInput(_AS_TYPED)
    )
    young = forms.IntegerField(
        label="Number of young", min_value=0, max_value=1_000, required=False
    )
    notes = forms.CharField(
        max_length=MAX_NOTES, required=False, widget=forms.Textarea({"rows": 2})
    )
    token = forms.UUIDField(required=False, widget=forms.HiddenInput, initial=uuid4)

    def __init__(
        self, scheme: Scheme, observer: Observer | None, *args: Any, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self.scheme = scheme
        self.fields["reading"].help_text = f"Write {scheme.notation.layout}."
        if observer:
            del self.fields["name"]

    def clean_date(self) -> datetime.date:
        date = self.cleaned_data["date"]
        if date > self.scheme.today() + datetime.timedelta(1):
            raise forms.ValidationError("This date is in the future.")
        if date.year < EARLIEST_YEAR:
            raise forms.ValidationError("Check the year.")
        return date

    def clean(self) -> None:
        missing = [
            name for name in ("latitude", "longitude") if self.cleaned_data.get(name) is None
        ]
        if len(missing) == 1 and missing[0] not in self.errors:
            self.add_error(missing[0], "Give both the latitude and the longitude, or neither.")

    def row(self, observer: Observer) -> SightingRow:
        data = {k: v for k, v in self.cleaned_data.items() if k not in ("name", "token")}
        if data["latitude"] is not None:
            data |= {name: round(data[name], 6) for name in ("latitude", "longitude")}
        return SightingRow(**data, observer=observer.name)
