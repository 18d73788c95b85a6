import smtplib
from datetime import UTC, datetime, timedelta

import pytest
from django.core.mail import EmailMessage
from django.db.models import F

from reports import making
from reports.models import Delivery, Report
from reports.schedule import schedule_reports
from reports.tasks import sweep
from ringing import jobs
from tests.schemes import load


@pytest.fixture
def clock(time_machine, scheme):
    """Season 1980/81 has ended, and so have its 60 days of grace."""
    time_machine.move_to(datetime(1981, 11, 1, tzinfo=UTC))
    scheme.past_imports.update(created=datetime(1980, 11, 1, tzinfo=UTC))
    scheme.subscribers.create(email="a@example.org")
    scheme.subscribers.create(email="b@example.org")
    return time_machine


def test_the_report_goes_out_once_after_the_grace_period(clock, mailoutbox):
    clock.shift(timedelta(-3))
    sweep()
    assert not Report.objects.exists()
    clock.shift(timedelta(3))
    sweep()
    sweep()
    assert Report.objects.get().season == 1980
    assert sorted(message.to[0] for message in mailoutbox) == ["a@example.org", "b@example.org"]


def test_the_report_waits_while_files_are_being_imported(clock, scheme):
    load(scheme, "sightings", "reading,date\nYPWA,1981-01-15")
    sweep()
    assert not Report.objects.exists()
    clock.shift(timedelta(hours=2))
    sweep()
    assert Report.objects.get().state == "done"


def test_a_killed_workers_job_is_taken_up_when_its_lease_ends(clock, mailoutbox):
    schedule_reports()
    Report.objects.update(attempts=1, due=F("due") + jobs.LEASE)
    sweep()
    assert not mailoutbox
    clock.shift(jobs.LEASE)
    sweep()
    assert len(mailoutbox) == 2


def test_a_report_that_always_fails_stops_and_says_why(clock, monkeypatch):
    monkeypatch.setattr(making, "analyse", lambda inputs: 1 / 0)
    for _ in range(5):
        sweep()
        clock.shift(timedelta(hours=1))
    report = Report.objects.get()
    assert (report.state, report.attempts) == ("failed", making.TRIES)
    assert "ZeroDivisionError" in report.error


def test_a_refused_address_does_not_block_the_others(clock, monkeypatch):
    def send(message):
        if message.to == ["a@example.org"]:
            raise smtplib.SMTPRecipientsRefused({"a@example.org": (550, b"No such user")})

    monkeypatch.setattr(EmailMessage, "send", send)
    sweep()
    states = dict(Delivery.objects.values_list("email", "state"))
    assert states == {"a@example.org": "failed", "b@example.org": "done"}
