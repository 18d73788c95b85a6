"""Adult survival as the other methods estimate it, for those that build on it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from estimators import EstimationError
from reports.methods import censuses, joint, live, radio, recoveries
from reports.methods.method import (
    Figure,
    Inputs,
    MissingData,
)
from reports.methods.records import Records

_METHODS = live.METHODS | recoveries.METHODS | joint.METHODS | censuses.METHODS | radio.METHODS


def gathered(records: Records, names: Iterable[str]) -> list[tuple[str, Inputs]]:
    if records.birds and live.only_returns(records):
        names = [name for name in names if name not in ("resighting", "jolly")]
    sources = []
    for name in names:
        with suppress(MissingData):
            sources.append((name, _METHODS[name].gather(records)))
    return sources


def estimated(inputs: Inputs) -> Iterator[tuple[str, Figure]]:
    for name, given in inputs["sources"]:
        with suppress(EstimationError):
            found = _METHODS[name].summary(_METHODS[name].estimate(given), given)
            survival = (f for f in found if "survival" in f.kind and f.group != "first year")
            if figure := next(survival, None):
                yield name, figure
