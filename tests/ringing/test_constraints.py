import datetime

import pytest
from django.core.checks import run_checks
from django.db import IntegrityError

from ringing.models import ColourCombination, Pair, Sighting
from tests.schemes import see


@pytest.mark.parametrize(
    "change",
    [
        {"bird": None},
        {"status": "held"},
        {"reading": ""},
        {"latitude": 53.0},
        {"latitude": 91.0, "longitude": 0.0},
        {"date_precision": "roughly"},
    ],
)
def test_the_database_refuses_an_unsound_sighting(scheme, change):
    see(scheme, "YPWA")
    with pytest.raises(IntegrityError):
        Sighting.objects.update(**change)


def test_the_database_refuses_a_mark_that_ends_before_it_starts(scheme):
    with pytest.raises(IntegrityError):
        ColourCombination.objects.update(worn_until=datetime.date(1970, 1, 1))


def test_the_database_refuses_a_bird_as_its_own_mate(scheme):
    bird = scheme.birds.first()
    with pytest.raises(IntegrityError):
        Pair.objects.create(scheme=scheme, bird=bird, mate=bird, first_date=bird.ringed_on)


def test_djangos_own_checks_pass():
    assert run_checks() == []
