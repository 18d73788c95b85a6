"""Green's analysis of recoveries of birds ringed as young and as adults."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from estimators.api import fit
from estimators.classical import inputs
from estimators.classical.cohorts import cohorts
from estimators.classical.fitting import bootstrapped, generator, resamples
from estimators.classical.inputs import Floats
from estimators.classical.summaries import FEW, chi_square, result
from estimators.data.histories import EncounterHistories
from estimators.engine.fitting import Fit
from estimators.errors import EstimationError
from estimators.results import Estimate, Result

MOST_BOOTSTRAPS = 10_000  # each is a whole fit
NAMES = ("S", "S_first", "r")


def young_and_adult(
    ringed: ArrayLike, found: ArrayLike, young: ArrayLike, *, bootstraps: int = 1000, seed: int = 0
) -> Result:
    """Adult survival `S`, first-year survival `S_first` and the reporting rate `r` of the dead.

    `found` is cohorts by years since ringing, with NaN for the years a cohort has not had. This is
    Seber's model: an adult is found dead in year k with probability S^(k−1)·(1−S)·r, and for a
    cohort ringed as `young`, S_first takes the place of the first S. A likelihood-ratio test asks
    whether r differs in the first year of life.

    Intervals are the central 95% of bootstrap estimates over all ringed birds; with no
    `bootstraps`, they are those of the likelihood. Assumes that no rate changes between years.

    Green (2004), Ibis 146.
    """
    totals, table = cohorts(ringed, found, dead=True)
    is_young = inputs.switches("young", young, len(totals))
    inputs.number("bootstraps", bootstraps, high=MOST_BOOTSTRAPS)
    followed = ~np.isnan(table[:, 0])
    if not ((followed & is_young).any() and (followed & ~is_young).any()):
        raise EstimationError(
            "This method needs birds ringed as young and birds ringed as adults. For one age "
            "alone, use Seber's model or Haldane's method."
        )
    ch, ages, counts = _histories(totals[followed], table[followed], is_young[followed].tolist())

    def fitted(freq: Floats, reporting: str = "~1", *, quick: bool = False) -> Fit:
        return fit(
            "seber",
            EncounterHistories(ch, freq, {"marked": ages}),
            formulas={"S": "~ageclass", "r": reporting},
            young={"marked": "young"},
            starts=1 if quick else None,
            profile="none" if quick else "boundary",
        )

    best, by_age = fitted(counts), fitted(counts, "~ageclass", quick=True)
    test = chi_square("age on r", best.neg2lnL - by_age.neg2lnL, by_age.npar - best.npar)
    draws = []
    for block in resamples(counts, bootstraps, generator(seed)):
        for freq in block:
            try:
                draws.append([row.estimate for row in _rates(fitted(freq, quick=True))])
            except EstimationError:  # a sample with no recovery, or of one age
                draws.append([None] * len(NAMES))
    values = np.array(draws, dtype=float).reshape(-1, len(NAMES))
    recoveries = np.nansum(table)
    rows = []
    for name, row, column in zip(NAMES, _rates(best), values.T, strict=True):
        if draws and row.estimate is not None:
            row = replace(bootstrapped(name, row.estimate, [column]), flags=row.flags)
        flags = row.flags + ("sparse",) * bool(recoveries < 4 * FEW)
        rows.append(replace(row, parameter=name, where={}, flags=flags))
    notes = [] if best.converged else ["The fit did not converge; more recoveries are needed."]
    if failed := np.isnan(values).any(axis=1).sum():
        notes.append(f"{failed} bootstrap samples gave no value for some rate, and were left out.")
    summary = result("young-and-adult", rows, recoveries, tests=[test], warnings=notes)
    return replace(
        summary, neg2lnL=best.neg2lnL, npar=best.npar, aicc=best.aicc, converged=best.converged
    )


def _rates(fitted: Fit) -> list[Estimate]:
    adult, first = (fitted.select("S", ageclass=age) for age in ("adult", "young"))
    if not (adult and first):
        raise EstimationError("The birds are all of one age class.")
    return [adult[0], first[0], fitted.get("r")]


def _histories(
    ringed: Floats, table: Floats, young: list[bool]
) -> tuple[list[str], list[str], Floats]:
    """Live-dead histories. Rates are constant, so every cohort may end in the same year."""
    length, cells = table.shape[1], []
    for total, row, is_young in zip(ringed, table, young, strict=True):
        found = row[~np.isnan(row)]
        start = length - len(found)
        for year, count in [*enumerate(found, start), (None, total - found.sum())]:
            pairs = (f"{t == start:d}{t == year:d}" for t in range(length))
            if count:
                cells.append(("".join(pairs), "young" if is_young else "adult", count))
    ch, ages, counts = zip(*cells, strict=True)
    return list(ch), list(ages), np.array(counts)
