"""Survival estimators for marked birds. Needs numpy and scipy only."""

from estimators.errors import EstimationError
from estimators.results import Estimate, Result, SignificanceTest

__all__ = ["Estimate", "EstimationError", "Result", "SignificanceTest"]
