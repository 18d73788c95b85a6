"""Ask for a report, and make it. The command and the schedule both come through here."""

from typing import Any

from django.core.files.base import ContentFile

from reports.analysis import analyse
from reports.inputs import freeze
from reports.models import Report
from reports.pdf import render
from ringing import __version__, jobs
from ringing.dates import EARLIEST_YEAR
from ringing.errors import RecordError
from ringing.models import Scheme
from ringing.services.writing import writing

TRIES = 3


def request_report(scheme: Scheme, season: int) -> Report:
    """The edition for the records as they are now: the latest one, if nothing has changed."""
    current = scheme.seasons.of(scheme.today())
    if not EARLIEST_YEAR <= season <= current:
        raise RecordError(f"Give the year in which the season starts, {current} at the latest.")
    with writing(scheme):
        inputs = freeze(scheme, season)
        latest = scheme.reports.filter(season=season).first()
        if latest and (latest.inputs, latest.version) == (inputs, __version__):
            jobs.retry(Report.objects.filter(pk=latest.pk))
            return latest
        return new_edition(scheme, season, inputs=inputs, version=__version__)


def new_edition(scheme: Scheme, season: int, **columns: Any) -> Report:
    with writing(scheme):
        edition = scheme.reports.filter(season=season).count() + 1
        return scheme.reports.create(season=season, edition=edition, **columns)


def make_report(pk: int) -> bool:
    return jobs.run(Report, pk, _make, TRIES)


def _make(report: Report) -> dict[str, Any]:
    inputs = report.inputs or freeze(report.scheme, report.season)
    results = analyse(inputs)
    report.pdf.save(report.file_name, ContentFile(render(inputs, results)), save=False)
    return {"inputs": inputs, "results": results, "version": __version__, "pdf": report.pdf.name}
