"""Birds, their rings, their captures and their pairs."""

from dataclasses import fields
from typing import Any

from django import forms
from django.contrib import admin
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from ringing.admin.base import AuditedAdmin, ReadOnlyInline, SchemeFilter, SchemeForm, curator
from ringing.dates import in_words
from ringing.errors import RecordError
from ringing.marks import ring_key
from ringing.models import Bird, Capture, Carcass, ColourCombination, Pair, Ring, Scheme
from ringing.services.birds import refresh_birds
from ringing.services.ringings import add_ringing, fitted_mark
from ringing.services.rows import RingingRow


class RingInline(ReadOnlyInline):
    model = Ring
    fields = ["centre", "number", "worn_from", "worn_until"]
    show_change_link = True


class CombinationInline(ReadOnlyInline):
    model = ColourCombination
    fields = ["code", "worn_from", "worn_until"]


class CaptureInline(ReadOnlyInline):
    model = Capture
    fields = ["date", "mark", "age", "sex", "site", "ringer"]
    ordering = ["date"]
    show_change_link = True


class CarcassInline(ReadOnlyInline):
    model = Carcass
    fields = ["date", "date_died", "cause", "withdrawn"]
    show_change_link = True


class BirdForm(SchemeForm):
    def check(self, scheme: Scheme) -> None:
        if not self.cleaned_data["reference"] and not self.instance.rings.exists():
            raise RecordError("A bird with no metal ring needs a reference.")


@admin.register(Bird)
class BirdAdmin(AuditedAdmin):
    form = BirdForm
    may_add = False  # a bird enters the register with its first capture
    list_display = ["label", "marks", "species", "sex", "ringed_as", "ringed", "died_by"]
    list_filter = [SchemeFilter, "sex", "ringed_as"]
    ordering = ["label"]
    search_fields = ["label", "=rings__key", "=combinations__code", "=reference"]
    fields = ["scheme", "species", "reference", "sex", "ringed", "died_by", "seen", "notes"]
    readonly_fields = ["sex", "ringed", "died_by", "seen"]
    inlines = [RingInline, CombinationInline, CaptureInline, CarcassInline]

    def get_queryset(self, request: HttpRequest) -> Any:
        return (
            super().get_queryset(request).select_related("species").prefetch_related("combinations")
        )

    def marks(self, bird: Bird) -> str:
        return ", then ".join(combination.code for combination in bird.combinations.all())

    @admin.display(ordering="ringed_on")
    def ringed(self, bird: Bird) -> str:
        return in_words(bird.ringed_on, bird.ringed_precision) if bird.ringed_on else ""

    def seen(self, bird: Bird) -> str:
        url = reverse("admin:ringing_sighting_changelist", query={"bird": bird.pk})
        return format_html('<a href="{}">{} accepted sightings</a>', url, bird.sightings.count())

    def follow_up(self, obj: Bird, before: dict[str, Any]) -> None:
        refresh_birds(obj.scheme, [obj.pk])


class RingForm(SchemeForm):
    def check(self, scheme: Scheme) -> None:
        self.instance.key = ring_key(self.cleaned_data["number"])
        self.cleaned_data["centre"] = centre = self.cleaned_data["centre"].upper()
        others = Ring.objects.filter(scheme=scheme, key=self.instance.key, centre=centre)
        if not self.instance.key:
            raise RecordError("Give the ring's number.")
        if self.changed_data and others.exclude(pk=self.instance.pk).exists():
            raise RecordError("That ring is on record already.")


@admin.register(Ring)
class RingAdmin(AuditedAdmin):
    form = RingForm
    may_add = False
    fields = ["scheme", "bird", "centre", "number"]
    readonly_fields = ["bird"]
    list_display = ["number", "centre", "worn_from", "worn_until"]
    search_fields = ["number", "key"]

    def follow_up(self, obj: Ring, before: dict[str, Any]) -> None:
        refresh_birds(obj.scheme, [obj.bird_id], [ring_key(before["number"])])


class CaptureForm(SchemeForm):
    def check(self, scheme: Scheme) -> None:
        if "mark" in self.changed_data:
            self.cleaned_data["mark"] = fitted_mark(scheme.notation, self.cleaned_data["mark"])
        if self.cleaned_data["date"] > scheme.today():
            raise RecordError("The date is in the future.")


class RingingForm(CaptureForm):
    """A first ringing or a recapture: the ring number tells which."""

    number = forms.CharField(label="Ring", max_length=60)
    new_ring = forms.CharField(max_length=60, required=False, help_text="If it was replaced.")
    species = forms.CharField(required=False, help_text="Needed if the scheme has several.")

    def check(self, scheme: Scheme) -> None:
        super().check(scheme)
        known = [species.name for species in scheme.species.all()]
        if self.cleaned_data["species"] not in ("", *known):
            raise RecordError(f"The species must be one of: {', '.join(known)}.")
        if len(known) == 1:
            self.cleaned_data["species"] = known[0]
        if not ring_key(self.cleaned_data["number"]):
            raise RecordError("Give the ring's number.")
        with transaction.atomic():  # a rehearsal, so that a refusal shows in the form
            self.instance = forms.models.construct_instance(self, self.instance)
            self.instance.validate_constraints(exclude={"bird", "fingerprint"})
            add_ringing(scheme, self.row())
            transaction.set_rollback(True)

    def row(self) -> RingingRow:
        data = self.cleaned_data | {"ring": self.cleaned_data["number"]}
        data |= {name: str(data[name] or "") for name in ("site", "ringer")}
        return RingingRow(**{f.name: data[f.name] for f in fields(RingingRow) if f.name in data})


@admin.register(Capture)
class CaptureAdmin(AuditedAdmin):
    form = CaptureForm
    may_delete = True
    list_display = ["bird", "date", "mark", "age", "sex", "site", "ringer"]
    list_filter = [SchemeFilter, "age", "sex"]
    list_select_related = ["bird", "site", "ringer"]
    ordering = ["-date"]
    search_fields = ["bird__label", "=ring__key", "mark"]
    autocomplete_fields = ["site", "ringer"]
    readonly_fields = ["bird", "ring", "extra", "imported_in"]

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kw: Any
    ) -> Any:
        return super().get_form(
            request, obj, change, **kw, form=CaptureForm if obj else RingingForm
        )

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [
            "scheme",
            *(("bird", "ring") if obj else ("number", "new_ring", "species")),
            ("date", "date_precision"), "time", "mark", "mark_until", ("age", "sex"), "site",
            ("latitude", "longitude"), "ringer", "notes",
            *(("extra", "imported_in") if obj else ()),
        ]  # fmt: skip

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_the_only_one = obj is not None and obj.bird.captures.count() == 1
        return not is_the_only_one and super().has_delete_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: Capture, form: Any, change: bool) -> None:
        if change:
            if "age" in form.changed_data:
                obj.euring_age = ""
            super().save_model(request, obj, form, change)
        else:
            obj.pk = add_ringing(obj.scheme, form.row(), curator(request)).pk
            obj.refresh_from_db()

    def follow_up(self, obj: Capture, before: dict[str, Any]) -> None:
        refresh_birds(obj.scheme, [obj.bird_id])


@admin.register(Pair)
class PairAdmin(AuditedAdmin):
    may_delete = True
    fields = [
        "scheme", "bird", "mate", "evidence", ("first_date", "last_date", "date_precision"), "site",
        "young", "reference", "notes",
    ]  # fmt: skip
    list_display = ["bird", "mate", "first_date", "last_date", "evidence"]
    list_select_related = ["bird", "mate"]
    search_fields = ["bird__label", "mate__label", "reference"]
    autocomplete_fields = ["bird", "mate", "site"]
