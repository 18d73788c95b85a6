"""An observer's settings, tokens and data."""

import io
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from ringing.exchange.spreadsheet import write_csv
from ringing.models import Capture, Carcass, Observer, Question, Scheme, User
from ringing.models.finds import Find
from ringing.privacy import blurred
from ringing.services import anonymity
from ringing.services.accounts import issue_token, observers_of, update_observer
from ringing.web.access import account, own_sightings, within_limit
from ringing.web.forms import PlainForm

_MOST_TOKENS = 20
_WHERE = ("date", "date_precision", "site__name", "latitude", "longitude", "notes")
_HEADERS = {"scheme__slug": "scheme", "site__name": "site", "bird__label": "bird"}


class ObserverForm(PlainForm):
    name = forms.CharField(label=_("Your name"), max_length=200)
    may_be_named = forms.BooleanField(
        label=_("Other observers and reports may name me"), required=False
    )
    wants_news = forms.BooleanField(label=_("Send me news of my birds"), required=False)


class TokenForm(PlainForm):
    app = forms.CharField(label=_("Name of the app"), max_length=100)


@login_required
def settings_page(request: HttpRequest) -> HttpResponse:
    user, secret = account(request), ""
    doing = request.POST.get("do", "")
    profiles = []
    for observer in observers_of(user):
        prefix = f"scheme-{observer.scheme_id}"
        initial = {name: getattr(observer, name) for name in ObserverForm.base_fields}
        form = ObserverForm(
            request.POST if doing == prefix else None, prefix=prefix, initial=initial
        )
        if form.is_valid():
            update_observer(observer, **form.cleaned_data)
            messages.success(request, _("Your settings are saved."))
            return redirect("account")
        profiles.append((observer.scheme, form))
    tokens = list(user.api_tokens.order_by("pk"))
    for token in tokens:
        if doing == f"revoke-{token.pk}":
            token.delete()
            return redirect("account")
    token_form = TokenForm(request.POST if doing == "token" else None)
    if token_form.is_valid() and len(tokens) >= _MOST_TOKENS:
        token_form.add_error("app", _("Revoke a token first."))
    if token_form.is_valid():
        secret, token_form = issue_token(user, token_form.cleaned_data["app"]), TokenForm()
    context = {
        "profiles": profiles,
        "tokens": user.api_tokens.order_by("pk"),
        "token_form": token_form,
        "secret": secret,
    }
    return render(request, "ringing/account.html", context)


@login_required
def leave(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and request.POST.get("sure"):
        anonymity.close_account(account(request))
        auth.logout(request)
        messages.success(request, _("Your name and address are gone. Thank you for your help."))
        return redirect("home")
    return render(request, "ringing/leave.html")


@login_required
def anonymise_observer(request: HttpRequest, pk: int) -> HttpResponse:
    """For curators, on behalf of someone who asks."""
    curated = Scheme.objects.curated_by(request.user)
    observer = get_object_or_404(Observer, pk=pk, scheme__in=curated)
    if request.method == "POST" and request.POST.get("sure"):
        anonymity.anonymise(observer)
        return redirect("admin:ringing_observer_change", pk)
    return render(request, "ringing/leave.html", {"observer": observer})


@login_required
def download(request: HttpRequest) -> HttpResponse | FileResponse:
    """What the user told us, as they told it."""
    if not within_limit(request, "download"):
        return render(request, "429.html", status=429)
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        photos: list[str] = []
        for name, (records, columns) in _tables(account(request)).items():
            with io.TextIOWrapper(archive.open(f"{name}.csv", "w"), "utf-8-sig", newline="") as out:
                write_csv(_rows(records, columns), out)
            if "photo" in columns:
                photos += records.exclude(photo="").values_list("photo", flat=True)
        for name in filter(default_storage.exists, photos):
            with default_storage.open(name) as picture:
                archive.writestr(name, picture.read(), zipfile.ZIP_STORED)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="my-records.zip")


def _tables(user: User) -> dict[str, tuple[QuerySet[Any], tuple[str, ...]]]:
    sighting = (
        "id", "reading", *_WHERE, "time", "mate", "young", "flock_size", "certainty",
        "co_observers", "reference", "first_reading", "status", "bird__label", "photo",
    )  # fmt: skip
    dead = ("scheme__slug", "ring", "reading", *_WHERE, "condition", "cause", "bird__label")
    return {
        "observer": (
            observers_of(user),
            ("scheme__slug", "name", "email", "may_be_named", "wants_news"),
        ),
        "sightings": (own_sightings(user), ("scheme__slug", *sighting)),
        "finds": (Find.objects.filter(finder__user=user), (*dead, "photo")),
        "carcasses": (Carcass.objects.filter(finder__user=user), dead),
        "ringings": (
            Capture.objects.filter(ringer__user=user),
            ("scheme__slug", "bird__label", "mark", *_WHERE, "age", "sex"),
        ),
        "questions": (
            Question.objects.filter(sighting__observer__user=user),
            ("sighting", "asked", "text", "answered", "answer"),
        ),
    }


def _rows(records: QuerySet[Any], columns: tuple[str, ...]) -> Iterator[Sequence[object]]:
    """The file may be passed on, so sensitive sites are blurred in it too."""
    yield [_HEADERS.get(column, column) for column in columns]
    placed = "latitude" in columns
    for row in records.order_by("pk").values(*columns, *["site__sensitive"] * placed).iterator():
        if row.pop("site__sensitive", False):
            row["site__name"] = ""
            if row["latitude"] is not None:
                row["latitude"], row["longitude"] = blurred(row["latitude"], row["longitude"])
        yield [row[column] for column in columns]
