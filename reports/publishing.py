"""Make and send a report while the user waits, by running the workers' own jobs."""

from django.db.models import QuerySet

from reports.delivery import address_report, deliver
from reports.making import make_report, request_report
from reports.models import Delivery, Job, Report
from ringing import jobs
from ringing.errors import RecordError
from ringing.models import Scheme


def make_now(scheme: Scheme, season: int) -> Report:
    report = request_report(scheme, season)
    make_report(report.pk)
    report.refresh_from_db()
    if report.state != Job.State.DONE:
        cause = report.error or "a worker is making it now. Ask again shortly."
        raise RecordError(f"The report could not be made: {cause}")
    return report


def send_now(report: Report) -> QuerySet[Delivery]:
    """What cannot be sent now stays due, and a worker tries it again."""
    deliveries = address_report(report)
    jobs.retry(deliveries)
    for pk in deliveries.values_list("pk", flat=True):
        deliver(pk)
    return deliveries.all()


def pdf_location(report: Report) -> str:
    try:
        return report.pdf.path
    except NotImplementedError:  # a storage that is not a folder
        return str(report.pdf.name)
