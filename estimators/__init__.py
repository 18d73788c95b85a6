"""Survival estimators for marked birds. Needs numpy and scipy only."""

from estimators.api import fit
from estimators.data.files import read_histories
from estimators.data.histories import EncounterHistories
from estimators.data.inp import format_inp
from estimators.engine.fitting import Fit
from estimators.errors import EstimationError
from estimators.results import Estimate, Result, SignificanceTest

__all__ = [
    "EncounterHistories",
    "Estimate",
    "EstimationError",
    "Fit",
    "Result",
    "SignificanceTest",
    "fit",
    "format_inp",
    "read_histories",
]
