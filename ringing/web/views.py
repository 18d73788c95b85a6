from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ringing.errors import RecordError
from ringing.models import Observer, Scheme, Sighting, User
from ringing.services.accounts import enrol_observer, known_observer
from ringing.services.sightings import submit_sighting
from ringing.web.feedback import advice
from ringing.web.forms import SightingForm

_SAME_ALL_VISIT = ("date", "site", "latitude", "longitude")


def home(request: HttpRequest) -> HttpResponse:
    schemes = Scheme.objects.prefetch_related("species")
    return render(request, "ringing/home.html", {"schemes": schemes})


@login_required
def report_sighting(request: HttpRequest, slug: str) -> HttpResponse:
    assert isinstance(request.user, User)
    scheme = get_object_or_404(Scheme, slug=slug)
    observer = known_observer(scheme, request.user)
    sent = _just_sent(request, observer)
    initial = {name: getattr(sent, name) for name in _SAME_ALL_VISIT} if sent else {}
    form = SightingForm(
        scheme, observer, request.POST or None, initial={"date": scheme.today(), **initial}
    )
    if form.is_valid():
        try:
            observer = observer or enrol_observer(scheme, request.user, form.cleaned_data["name"])
        except RecordError as error:
            form.add_error("name", str(error))
        else:
            token = form.cleaned_data["token"]
            sighting = submit_sighting(scheme, form.row(observer), request.user, token)
            return redirect(f"{request.path}?sent={sighting.pk}")
    context = {
        "scheme": scheme,
        "form": form,
        "sent": sent,
        "advice": advice(sent) if sent else "",
        "sites": scheme.sites.filter(sensitive=False, sighting__observer=observer).distinct()
        if observer
        else [],
    }
    return render(request, "ringing/report_sighting.html", context)


def _just_sent(request: HttpRequest, observer: Observer | None) -> Sighting | None:
    pk = request.GET.get("sent", "")
    if request.method != "GET" or observer is None or not (pk.isdecimal() and len(pk) < 19):
        return None
    return observer.sightings.filter(pk=pk).first()
