import pytest
from django.urls import reverse

from ringing.models import Census, Covariate, Measurement, Track
from tests.schemes import make_scheme

# A good record, a good change to it, and a bad one with its message.
CASES = [
    (
        Census,
        {"season": 1981, "count": 500},
        {"count": 600},
        {"young_share": 15},
        "between 0 and 1",
    ),
    (
        Measurement,
        {"name": "wing", "value": 4, "date": "1981-01-15", "date_precision": "day"},
        {"value": 5},
        {"date": "1970-01-01"},
        "ringed later",
    ),
    (
        Track,
        {"start": "1981-01-01", "end": "1981-02-01", "fate": "alive"},
        {"fate": "lost"},
        {"start": "1981-01-10"},
        "overlaps",
    ),
    (
        Covariate,
        {"name": "frost", "season": 1981, "value": 1},
        {"value": 2},
        {"name": "Frost"},
        "already",
    ),
]


@pytest.mark.parametrize(("model", "good", "change", "bad", "message"), CASES)
def test_a_curator_adds_changes_and_deletes(
    client, scheme, curator, model, good, change, bad, message
):
    def url(view, *arguments):
        return reverse(f"admin:ringing_{model._meta.model_name}_{view}", args=arguments)

    client.force_login(curator)
    owners = {
        "scheme": scheme,
        "species": scheme.species.get(),
        "bird": scheme.birds.get(label="1"),
    }
    form = good | {name: owner.pk for name, owner in owners.items()} | {"source": "live"}
    assert client.post(url("add"), form).status_code == 302
    assert message in client.post(url("add"), form | bad).text
    record = model.objects.get()
    client.post(url("change", record.pk), form | change)
    assert model.objects.filter(**change).count() == 1
    assert client.get(url("changelist"), {"q": "1"}).status_code == 200

    client.force_login(make_scheme("other").curators.get())
    client.post(url("delete", record.pk), {"post": "yes"})
    client.post(url("add"), form)
    assert model.objects.count() == 1

    client.force_login(curator)
    client.post(url("delete", record.pk), {"post": "yes"})
    assert [(h.history_type, h.history_user) for h in model.history.all()] == [
        (kind, curator) for kind in "-~+"
    ]
