import pytest
from django.core.management import CommandError
from pypdf import PdfReader

from reports.models import Report
from reports.pdf import render
from tests.schemes import load, make_scheme, see


def words(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_an_empty_scheme_gets_a_true_report_and_its_name_stays_text(db, command):
    make_scheme(name="Łódź <b>geese</b> & Šťastný")
    result = command("report", "geese", "--season", 1984, "--json")
    assert (result["birds"], result["survival"], result["headline"]) == (0, [], None)
    assert "Łódź <b>geese</b> & Šťastný" in words(result["pdf"])
    assert "cannot be estimated" in words(result["pdf"])


def test_a_report_uses_only_records_up_to_its_seasons_end(scheme, command):
    see(scheme, "YPWA", "1982-08-31")
    see(scheme, "YPWA", "1982-09-01")
    load(scheme, "ringings", "ring,date\n4,1982-09-01")
    result = command("report", "geese", "--season", 1981, "--json")
    assert (result["birds"], result["sightings"]["accepted"]) == (3, 1)


def test_only_changed_records_make_a_new_edition_and_the_old_one_stays(scheme, command):
    def edition():
        return command("report", "geese", "--season", 1981, "--json")["edition"]

    assert [edition(), edition()] == [1, 1]
    see(scheme, "YPWA")
    assert edition() == 2
    first = Report.objects.get(edition=1)
    assert first.pdf.read() == render(first.inputs, first.results)


def test_sending_twice_mails_each_subscriber_once(scheme, command, mailoutbox):
    scheme.name = "Geese\nBcc: other@example.org"
    scheme.save()
    scheme.subscribers.create(email="reader@example.org")
    scheme.subscribers.create(email="gone@example.org", active=False)
    for _ in range(2):
        command("report", "geese", "--season", 1981, "--send")
    [message] = mailoutbox
    assert message.recipients() == ["reader@example.org"]
    assert message.attachments[0].content.startswith(b"%PDF")


def test_a_season_still_to_come_is_refused(scheme, command):
    with pytest.raises(CommandError, match="at the latest"):
        command("report", "geese", "--season", 2999)
