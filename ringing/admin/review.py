"""The page on which a curator accepts, corrects or rejects one sighting."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from ringing.admin.base import curated, curator
from ringing.errors import RecordError
from ringing.models import Bird, Decision, Sighting, Status
from ringing.services import decisions


class ReviewForm(forms.Form):
    action = forms.ChoiceField(choices=Decision.Action.choices, required=False)
    bird = forms.ModelChoiceField(Bird.objects.none(), required=False)
    reading = forms.CharField(label="The right mark or ring number", max_length=200, required=False)
    reason = forms.CharField(label="Reason, for the record", max_length=2_000, required=False)
    after = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, sighting: Sighting, data: Any) -> None:
        latest = sighting.decisions.last()
        super().__init__(data, initial={"after": latest.pk if latest else None})
        self.sighting = sighting
        self.fields["bird"].queryset = sighting.scheme.birds.all()  # type: ignore[attr-defined]

    def decide(self, request: HttpRequest) -> Decision:
        data, who = self.cleaned_data, curator(request)
        reason, after = data["reason"], data["after"]
        if data["bird"] or data["action"] == Decision.Action.ACCEPT:
            return decisions.accept(self.sighting, who, data["bird"], reason, after)
        if data["action"] == Decision.Action.REJECT:
            return decisions.reject(self.sighting, who, reason, after)
        if not data["reading"]:
            raise RecordError("Type the right mark or ring number first.")
        return decisions.correct(self.sighting, who, data["reading"], reason, after)


def review(request: HttpRequest, pk: int) -> HttpResponse:
    sighting = get_object_or_404(Sighting, pk=pk, scheme__in=curated(request))
    held = Sighting.objects.filter(scheme=sighting.scheme, status=Status.HELD).order_by("pk")
    filters = {"scheme": sighting.scheme.slug, "status__exact": Status.HELD}
    queue_url = reverse("admin:ringing_sighting_changelist", query=filters)
    form = ReviewForm(sighting, request.POST or None)
    if form.is_valid():
        try:
            messages.success(request, f"{sighting}: {form.decide(request)}.")
        except RecordError as error:
            form.add_error(None, str(error))
        else:
            if following := held.filter(pk__gt=pk).first() or held.first():
                return redirect("admin:ringing_sighting_review", following.pk)
            return redirect(queue_url)
    context = {
        "title": f"Review {sighting}",
        "sighting": sighting,
        "suggestions": sighting.suggestions.select_related("bird"),
        "form": form,
        "held": held.count(),
        "queue_url": queue_url,
    }
    return render(request, "ringing/admin/review.html", admin.site.each_context(request) | context)
