"""Observers and sites, which records name."""

from django.contrib import admin

from ringing.admin.base import AuditedAdmin, SchemeForm
from ringing.errors import RecordError
from ringing.models import Observer, Scheme, Site
from ringing.models.base import name_key


class NamedForm(SchemeForm):
    def check(self, scheme: Scheme) -> None:
        self.instance.key = name_key(self.cleaned_data["name"])
        others = type(self.instance).objects.exclude(pk=self.instance.pk)
        if others.filter(scheme=scheme, key=self.instance.key).exists():
            raise RecordError("The scheme already has one of that name.")


@admin.register(Observer)
class ObserverAdmin(AuditedAdmin):
    form = NamedForm
    may_delete = True
    list_display = ["name", "email", "may_be_named", "scheme"]
    readonly_fields = ["user"]
    search_fields = ["name", "email"]


@admin.register(Site)
class SiteAdmin(AuditedAdmin):
    form = NamedForm
    may_delete = True
    fields = ["scheme", "name", "area", ("latitude", "longitude"), "sensitive"]
    list_display = ["name", "area", "latitude", "longitude", "sensitive", "scheme"]
    search_fields = ["name", "area"]
