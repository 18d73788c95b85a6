from uuid import uuid4

import pytest

from ringing.models import Carcass
from ringing.models.finds import Find
from tests.observers import FIND_FORM, signed_in
from tests.schemes import outcome, see


@pytest.fixture
def report(observer, django_capture_on_commit_callbacks):
    def post(**more):
        data = {"condition": "fresh", "ring": "1", "date": "1981-01-01", **more}
        with django_capture_on_commit_callbacks(execute=True):
            return observer.post(FIND_FORM, data, follow=True).text

    return post


def decide(how):
    url = f"/admin/ringing/find/{Find.objects.get().pk}/change/"
    return signed_in("geese@example.org").post(url, {how: "1"}, follow=True).text


def test_a_reported_death_changes_nothing_until_a_curator_confirms_it(scheme, report, mailoutbox):
    later = see(scheme, "YPWA", "1981-01-15")
    assert "Life history" in report(site="Dike", cause="wire")
    assert outcome(later)[:2] == ("accepted", "1")
    assert not Carcass.objects.exists()
    assert mailoutbox[0].to == ["geese@example.org"]
    assert "1 accepted sighting after that date" in mailoutbox[0].body
    assert "dead birds that wait for you" in signed_in("geese@example.org").get("/").text

    decide("confirm")
    carcass = Carcass.objects.get()
    assert (carcass.bird.label, carcass.site.name, carcass.cause) == ("1", "Dike", "wire")
    assert "posthumous" in outcome(later)[2]
    assert "decided already" in decide("confirm")
    assert Carcass.objects.count() == 1


def test_a_dismissed_report_gives_no_death_and_no_life_history(scheme, report, observer):
    report(ring="", reading="YPWA")
    history = f"/schemes/geese/birds/{scheme.birds.get(label='1').pk}/"
    assert observer.get(history).status_code == 200
    decide("dismiss")
    assert observer.get(history).status_code == 404
    assert not Carcass.objects.exists()


def test_a_loose_ring_does_not_date_the_death(report):
    report(condition="ring only")
    decide("confirm")
    assert Carcass.objects.get().date_died_precision == "unknown"


def test_a_report_that_is_sent_twice_is_stored_and_mailed_once(report, mailoutbox):
    token = uuid4()
    for _ in range(2):
        assert "cannot tell yet which bird" in report(ring="999", token=token)
    assert (Find.objects.count(), len(mailoutbox)) == (1, 1)


def test_a_report_must_say_something(report):
    assert "Give the number or the colours" in report(ring="")
