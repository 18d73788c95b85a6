"""Decide which annual reports are due."""

from datetime import timedelta

from django.db.models import Max
from django.utils import timezone

from reports.delivery import address_report
from reports.making import new_edition
from reports.models import ReportSettings
from ringing.models import Capture, Carcass, Scheme, Sighting
from ringing.services.writing import writing


def schedule_reports() -> None:
    for scheme in Scheme.objects.all():
        if due_season(scheme) is None:
            continue
        with writing(scheme):  # asked again under the lock, since two sweeps may run at once
            if (season := due_season(scheme)) is not None:
                address_report(new_edition(scheme, season))


def due_season(scheme: Scheme) -> int | None:
    """The latest season that is over and has records, if its report has yet to go out."""
    settings, seasons = ReportSettings.of(scheme), scheme.seasons
    settled = timezone.now() - timedelta(minutes=settings.settle_minutes)
    if not settings.scheduled or scheme.past_imports.filter(created__gt=settled).exists():
        return None
    over = seasons.of(scheme.today() - timedelta(settings.grace_days)) - 1
    dates = [
        date
        for model in (Capture, Sighting, Carcass)
        for date in model.objects.filter(scheme=scheme, date__lte=seasons.last_day(over))
        .aggregate(Max("date"))
        .values()
        if date
    ]
    if not dates:
        return None
    season = seasons.of(max(dates))
    # An interim report, sent while the season ran, does not stand in for the annual one.
    sent = scheme.reports.filter(
        season=season, send=True, created__date__gt=seasons.last_day(season)
    )
    return None if sent.exists() else season
