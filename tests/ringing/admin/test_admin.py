import pytest
from django.contrib import admin
from django.urls import reverse

from reports.publishing import make_now
from ringing.models import Capture, Carcass, Sighting
from ringing.services.accounts import account_for
from tests.schemes import load, make_scheme, outcome, see


@pytest.fixture
def browse(client, curator):
    client.force_login(curator)
    return client


def url(model, view, *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=arguments)


def edit(client, record, **changes):
    """Open a record's form and save it with some changes."""
    address = url(type(record), "change", record.pk)
    page = client.get(address).context
    forms = [
        page["adminform"].form,
        *(i.formset.management_form for i in page["inline_admin_formsets"]),
    ]
    data = {
        f.html_name: f.value()
        for form in forms
        for f in form
        if str(f.value()) not in ("None", "False")
    }
    return client.post(address, data | changes)


def test_an_observer_is_kept_out(client, scheme):
    client.force_login(account_for("observer@example.org"))
    assert client.get("/admin/ringing/sighting/", follow=True).status_code == 403


def test_every_page_opens_for_the_curator_and_for_no_other(browse, scheme):
    see(scheme, "WAYP", observer="Observer 1", site="Marsh")
    load(scheme, "carcasses", "ring,date\n1,1985-01-01")
    load(scheme, "pairs", "ring,mate_ring,date\n1,2,1981-01-01")
    scheme.subscribers.create(email="reader@example.org")
    report = make_now(scheme, 1981)
    pages = [
        url(Sighting, "review", Sighting.objects.get().pk),
        url(type(report), "pdf", report.pk),
    ]
    lists = []
    for model, options in admin.site._registry.items():
        if hasattr(options, "scheme_of"):
            lists.append(url(model, "changelist"))
            assert browse.get(url(model, "add")).status_code in (200, 403)
            if record := model.objects.first():
                pages += [url(model, view, record.pk) for view in ("change", "history")]
    assert {browse.get(page).status_code for page in [*pages, *lists, "/admin/"]} == {200}

    browse.force_login(make_scheme("other").curators.get())
    assert [page for page in pages if browse.get(page).status_code == 200] == []
    assert [page for page in lists if "Geese" in browse.get(page).text] == []


@pytest.mark.parametrize(
    ("posted", "expected"),
    [
        ({"action": "correct", "reading": "YAWC"}, ("accepted", "2")),
        ({"action": "reject"}, ("rejected", None)),
        ({"action": "accept"}, ("held", None)),
    ],
)
def test_a_curator_decides_a_held_sighting(browse, scheme, posted, expected):
    sighting = see(scheme, "WAYP")
    browse.post(url(Sighting, "review", sighting.pk), posted)
    assert outcome(sighting)[:2] == expected


def test_suggestions_are_accepted_from_the_list(browse, scheme):
    sightings = [see(scheme, "WAYP"), see(scheme, "nonsense")]
    chosen = {"action": "accept_suggestion", "_selected_action": [s.pk for s in sightings]}
    browse.post(url(Sighting, "changelist"), chosen)
    assert [outcome(s)[:2] for s in sightings] == [("accepted", "1"), ("held", None)]


def test_an_edit_is_checked_and_audited_and_leaves_the_reading(browse, scheme, curator):
    sighting = see(scheme, "YPWA", "1979-01-15")
    edit(browse, sighting, date="1981-01-15", reading="YAWC")
    assert outcome(sighting) == ("accepted", "1", set())
    trail = [(entry.date.year, entry.history_user) for entry in sighting.history.all()]
    assert trail == [(1981, curator), (1979, None)]


def test_withdrawing_a_death_frees_its_sightings(browse, scheme):
    load(scheme, "carcasses", "ring,date\n1,1981-01-01")
    sighting = see(scheme, "YPWA")
    edit(browse, Carcass.objects.get(), withdrawn="on")
    assert outcome(sighting) == ("accepted", "1", set())


def test_correcting_a_ringing_moves_its_sightings(browse, scheme):
    old, new = see(scheme, "YPWA"), see(scheme, "YPW9")
    edit(browse, Capture.objects.get(mark="YPWA"), mark="ypw9")
    assert [outcome(old)[0], outcome(new)[0]] == ["held", "accepted"]


def test_a_ringing_can_be_entered_by_hand(browse, scheme):
    sighting = see(scheme, "Y9W9")
    form = {"scheme": scheme.pk, "number": "9", "date": "1980-11-01", "date_precision": "day"}
    assert "not a mark" in browse.post(url(Capture, "add"), form | {"mark": "R9W9"}).text
    assert "both a latitude" in browse.post(url(Capture, "add"), form | {"latitude": 5}).text
    browse.post(url(Capture, "add"), form | {"mark": "Y9W9"})
    assert outcome(sighting)[:2] == ("accepted", "9")


def test_a_record_cannot_point_into_another_scheme(browse, scheme, curator):
    other = make_scheme("other")
    other.curators.add(curator)
    site = see(other, "YPWA", site="Elsewhere").site
    assert "another scheme" in edit(browse, see(scheme, "YPWA"), site=site.pk).text


def test_a_faulty_scheme_setting_is_explained(browse, scheme):
    assert "cannot read" in edit(browse, scheme, marks='{"notation": "metal"}').text
    assert edit(browse, scheme, name="Barnacles").status_code == 302
