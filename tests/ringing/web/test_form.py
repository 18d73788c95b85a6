from uuid import uuid4

import pytest

from ringing.models import Sighting
from ringing.services.accounts import account_for

URL = "/schemes/geese/sightings/new/"


@pytest.fixture
def send(client, scheme):
    client.force_login(account_for("observer@example.org"))

    def post(reading, **more):
        data = {"name": "Observer 1", "reading": reading, "date": "1981-01-15", **more}
        return client.post(URL, data, follow=True).text

    return post


def test_a_stranger_is_asked_to_sign_in(client, scheme):
    assert client.get(URL).url.startswith("/accounts/login/")


def test_a_good_reading_is_answered_with_its_bird(send):
    assert "is bird 1" in send("ypwa", site="Marsh")
    sighting = Sighting.objects.get()
    assert (sighting.reading, sighting.observer.name, sighting.site.name) == (
        "ypwa",
        "Observer 1",
        "Marsh",
    )


def test_a_reversal_is_held_and_the_answer_does_not_lead(send):
    page = send("WAYP")
    assert "Check left and right" in page
    assert "YPWA" not in page
    assert Sighting.objects.get().status == "held"


def test_sending_a_form_twice_stores_it_once(send):
    token = uuid4()
    for sent in (token, token, uuid4()):
        send("unringed", token=sent)
    assert Sighting.objects.count() == 2


def test_an_error_keeps_what_was_entered(send):
    page = send("YPWA", date="2999-01-01", notes="by the <b>dike</b>")
    assert "in the future" in page
    assert "by the &lt;b&gt;dike&lt;/b&gt;" in page
    assert not Sighting.objects.exists()


def test_no_one_takes_over_an_observer_by_typing_their_name(send, scheme):
    scheme.observers.create(name="Observer 1", key="observer 1")
    assert "already has an observer of that name" in send("YPWA")
