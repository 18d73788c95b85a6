"""Turn rows into unsaved records, with observers, sites and species looked up by name."""

from collections import defaultdict
from dataclasses import fields
from functools import cached_property
from typing import Any, TypeVar

from ringing.errors import RecordError
from ringing.marks import ring_key
from ringing.models import Bird, Observer, Ring, Scheme, Site, Species
from ringing.models.base import Record, name_key
from ringing.services.rows import Entry, Row
from ringing.services.writing import Origin

R = TypeVar("R", bound=Record)

_SINGLE_LOOKUPS = 20


class Recorder:
    """An observer or a site that the scheme does not know yet is added to it."""

    def __init__(self, scheme: Scheme, origin: Origin) -> None:
        self.scheme = scheme
        self.origin = origin
        self._named: dict[tuple[type, str], Observer | Site] = {}
        self._lookups = 0

    @cached_property
    def species(self) -> dict[str, Species]:
        return {species.name: species for species in self.scheme.species.all()}

    def build(self, model: type[R], entry: Entry[Row], **given: Any) -> R:
        """Fields of the row go to the model's fields of the same name, unless they are `given`."""
        values = {field.name: getattr(entry.row, field.name) for field in fields(entry.row)}
        for column in model._meta.fields:
            if column.name in given or column.name not in values:
                continue
            value, related = values[column.name], column.related_model
            if related is Observer and self.origin.observer:
                value = self.origin.observer
            elif related is Observer or related is Site:
                value = self._find(related, value)
            elif related is Species:
                value = self.species.get(value)
            given[column.name] = value
        return model(
            scheme=self.scheme,
            imported_in=self.origin.imported_in,
            fingerprint=entry.fingerprint,
            occurrence=entry.occurrence,
            extra=entry.extra,
            **given,
        )

    def bird(self, ring: str) -> Bird:
        """The bird that has worn this ring or, for one with no ring, has this reference."""
        self._lookups += 1
        if self._lookups > _SINGLE_LOOKUPS:  # a file, then: one look at the whole register
            by_ring, by_reference = self._register
            found = by_ring.get(ring_key(ring)) or by_reference.get(ring, [])
        else:
            birds = self.scheme.birds
            rings = Ring.objects.filter(scheme=self.scheme, key=ring_key(ring))
            found = list(birds.filter(pk__in=rings.values("bird")) or birds.filter(reference=ring))
        if len(found) != 1:
            raise RecordError(f"Ring {ring} is on {len(found) or 'none'} of the scheme's birds.")
        return found[0]

    @cached_property
    def _register(self) -> tuple[dict[str, list[Bird]], dict[str, list[Bird]]]:
        birds = {bird.pk: bird for bird in self.scheme.birds.select_related("species")}
        by_ring = defaultdict(list)
        for key, pk in set(Ring.objects.filter(scheme=self.scheme).values_list("key", "bird")):
            by_ring[key].append(birds[pk])
        return by_ring, {bird.reference: [bird] for bird in birds.values() if bird.reference}

    def _find(self, model: type[Observer] | type[Site], name: str) -> Observer | Site | None:
        if not name:
            return None
        key = name_key(name)
        if (model, key) not in self._named:
            found = model.objects.filter(scheme=self.scheme, key=key).first()
            if found is None:
                found = model(scheme=self.scheme, key=key, name=" ".join(name.split()))
                self.origin.create([found])
            self._named[model, key] = found
        return self._named[model, key]
