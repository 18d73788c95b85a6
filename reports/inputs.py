"""Freeze what a report rests on, as plain JSON. Nothing after this step reads the register."""

from collections import Counter
from typing import Any

from django.db.models import Count

from reports.histories import encounter_histories
from ringing.models import Carcass, Finding, Scheme, Sighting, Status
from ringing.services.writing import writing


def freeze(scheme: Scheme, season: int) -> dict[str, Any]:
    seasons, end = scheme.seasons, scheme.seasons.last_day(season)
    with writing(scheme):  # so that all the counts are of one moment
        histories = encounter_histories(scheme, season)
        sightings = Sighting.objects.filter(scheme=scheme, date__lte=end)
        statuses = dict(sightings.values_list("status").annotate(Count("pk")))
        effort: Counter[int] = Counter()
        for date, count in sightings.values_list("date").annotate(Count("pk")):
            effort[seasons.of(date)] += count
        findings = Finding.objects.filter(sighting__in=sightings).order_by("kind")
        carcasses = Carcass.objects.filter(scheme=scheme, date__lte=end, withdrawn=False)
        pooled = Counter(
            (histories.live(h), h.species, h.sex, h.ringed_as) for h in histories.birds
        )
        return {
            "name": str(scheme),
            "species": [species.name for species in scheme.species.all()],
            "credit": scheme.credit,
            "simulated": scheme.simulated,
            "season_start": scheme.season_start,
            "season": season,
            "first_season": histories.seasons.start,
            "histories": [[*key, birds] for key, birds in sorted(pooled.items())],
            "birds": scheme.birds.filter(ringed_on__lte=end).count(),
            "sightings": {status: statuses.get(status, 0) for status in Status.values},
            "sightings_by_season": [list(item) for item in sorted(effort.items())],
            "findings": dict(findings.values_list("kind").annotate(Count("pk"))),
            "carcasses": carcasses.count(),
        }
