"""Run methods as a report does."""

import json

from estimators import EstimationError
from reports.methods import METHODS, MissingData, Records


def records_of(scheme, season=2024):
    return Records(scheme, scheme.species.get(), season)


def gather(records, name):
    """Through JSON with its keys reordered, as a database may store it."""
    inputs = METHODS[name].gather(records)
    stored = json.loads(json.dumps(inputs, allow_nan=False, sort_keys=True))
    assert stored == inputs
    return stored


def run(records, name):
    return METHODS[name].estimate(gather(records, name))


def summarise(records, name):
    inputs = gather(records, name)
    return METHODS[name].summary(METHODS[name].estimate(inputs), inputs)


def run_all(records):
    """Each method's figures, or the reason that it has none."""
    outcomes = {}
    for name in METHODS:
        try:
            outcomes[name] = summarise(records, name)
        except (MissingData, EstimationError) as error:
            outcomes[name] = str(error)
    return outcomes


def csv_of(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])
