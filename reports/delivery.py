"""Email a finished report, one message to each subscriber."""

import smtplib
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.template.loader import render_to_string

from reports.models import Delivery, Job, Report
from ringing import jobs

TRIES = 20  # with the pauses between them, about three days


def address_report(report: Report) -> QuerySet[Delivery]:
    """Give each subscriber a delivery of this edition, unless they have one."""
    emails = report.scheme.subscribers.filter(active=True).values_list("email", flat=True)
    deliveries = [Delivery(report=report, email=email) for email in emails]
    Delivery.objects.bulk_create(deliveries, ignore_conflicts=True)
    Report.objects.filter(pk=report.pk).update(send=True)
    return report.deliveries.all()


def ready_to_deliver() -> QuerySet[Delivery]:
    return jobs.due(Delivery).filter(report__state=Job.State.DONE)


def deliver(pk: int) -> bool:
    return ready_to_deliver().filter(pk=pk).exists() and jobs.run(Delivery, pk, _send, TRIES)


def _send(delivery: Delivery) -> dict[str, Any]:
    report = delivery.report
    season = report.scheme.seasons.label(report.season)
    context = {"report": report, "season": season, "headline": report.results["headline"]}
    message = EmailMessage(
        subject=" ".join(f"{report.scheme}: survival report {season}".split()),
        body=render_to_string("reports/report_mail.txt", context),
        to=[delivery.email],
        headers={"Message-ID": f"<{delivery.token}@{urlsplit(settings.SITE_URL).hostname}>"},
    )
    with report.pdf.open("rb") as pdf:
        message.attach(report.file_name, pdf.read(), "application/pdf")
    try:
        message.send()
    except smtplib.SMTPRecipientsRefused as refusal:
        code, words = next(iter(refusal.recipients.values()))
        if code >= 500:
            reason = words.decode(errors="replace")
            raise jobs.Hopeless(f"The mail server refused the address: {code} {reason}") from None
        raise
    return {}
