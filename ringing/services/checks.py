"""Check sightings against the register, and store what changed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db.models import QuerySet

from ringing.batches import batches
from ringing.dates import Span
from ringing.models import (
    ColourCombination,
    Decision,
    Finding,
    Ring,
    Scheme,
    Sighting,
    Suggestion,
)
from ringing.services.writing import update_derived
from ringing.validation.case import Case
from ringing.validation.register import Register
from ringing.validation.verdict import judge

_put_off: ContextVar[tuple[int, list[int]] | None] = ContextVar("put_off", default=None)


@contextmanager
def checking_once(scheme: Scheme) -> Iterator[None]:
    """Check the sightings that are stored within the block together, at its end."""
    ids: list[int] = []
    token = _put_off.set((scheme.pk, ids))
    try:
        yield
    finally:
        _put_off.reset(token)
    check_sightings(scheme, ids)


def check_sightings(scheme: Scheme, ids: Iterable[int]) -> None:
    if (put_off := _put_off.get()) and put_off[0] == scheme.pk:
        put_off[1].extend(ids)
        return
    register = Register(scheme)
    for batch in batches(ids):
        _check(register, batch)


def recheck(scheme: Scheme, birds: Collection[int], former_codes: Iterable[str] = ()) -> None:
    """Check again every sighting whose status may depend on these birds."""
    if not birds and not former_codes:
        return
    sightings = Sighting.objects.filter(scheme=scheme).values_list("pk", flat=True)
    ids = set(sightings.filter(findings__kind=Finding.Kind.PARTIAL))
    codes = set(former_codes)
    for batch in batches(birds):
        codes.update(
            ColourCombination.objects.filter(bird__in=batch).values_list("code", flat=True)
        )
        codes.update(Ring.objects.filter(bird__in=batch).values_list("key", flat=True))
        ids.update(sightings.filter(decisions__bird__in=batch))
    notation = scheme.notation
    codes |= {notation.read(code).mirror_code for code in codes}
    for some_codes in batches(codes):
        ids.update(sightings.filter(code__in=some_codes))
    check_sightings(scheme, sorted(ids))


def _check(register: Register, ids: list[int]) -> None:
    read = register.notation.read
    sightings = Sighting.objects.filter(pk__in=ids).values_list(
        "pk", "reading", "date", "date_precision", "code", "status", "bird", named=True
    )
    register.prefetch(read(sighting.reading) for sighting in sightings)
    decisions = {d.sighting_id: d for d in Decision.objects.filter(sighting__in=ids).order_by("id")}

    changed, findings, suggestions = [], {}, {}
    for sighting in sightings:
        case = Case(
            read(sighting.reading), Span.of(sighting.date, sighting.date_precision), register
        )
        verdict = judge(case, decisions.get(sighting.pk))
        outcome = (case.reading.code, verdict.status, verdict.bird)
        if outcome != (sighting.code, sighting.status, sighting.bird):
            changed.append((*outcome, sighting.pk))
        findings[sighting.pk] = [(doubt.kind, doubt.message) for doubt in verdict.doubts]
        suggestions[sighting.pk] = [(rank, *s) for rank, s in enumerate(verdict.suggestions, 1)]

    update_derived(Sighting, ("code", "status", "bird"), changed)
    _replace(Finding.objects.all(), ("kind", "message"), findings)
    _replace(Suggestion.objects.all(), ("rank", "bird_id", "reason"), suggestions)


def _replace(table: QuerySet[Any], columns: tuple[str, ...], wanted: dict[int, list[Any]]) -> None:
    """Make each sighting's rows those wanted, leaving alone the ones that are right already."""
    stored = defaultdict(list)
    for sighting, *values in table.filter(sighting__in=wanted).values_list("sighting", *columns):
        stored[sighting].append(tuple(values))
    stale = [sighting for sighting, rows in wanted.items() if rows != stored[sighting]]
    table.filter(sighting__in=stale).delete()
    table.bulk_create(
        table.model(sighting_id=sighting, **dict(zip(columns, row, strict=True)))
        for sighting in stale
        for row in wanted[sighting]
    )
