"""How the counts of the misreading model are spread, apart from their means.

Equal visibility, or no misreading, leaves some of these parts undetermined. A weak normal penalty
on their logarithms then holds them in place, where they would otherwise drift to a boundary.
"""

import numpy as np

from estimators.engine.autodiff import Array, Var, log

# The shares of birds in the lifelong classes of visibility, from the least seen, and of codes in
# those of being read by mistake. The shares are fixed, and the classes' rates are estimated.
VISIBILITY = np.array([0.03, 0.09, 0.18, 0.27, 0.25, 0.14, 0.04])
ATTRACTION = np.array([0.5, 0.4, 0.1])

# Each part's centre, and the penalty's standard deviation.
_PARTS = {
    **{f"gap{k + 1}": (gap, 1.0) for k, gap in enumerate((0.5, 0.35, 0.3, 0.25, 0.25, 0.25))},
    "living": (0.03, 2.0),  # overdispersion from season to season
    "away": (0.005, 2.0),  # the odds that a living bird is out of sight for a whole season
    "codes": (0.6, 0.7),  # the gap between the classes of codes
    "false": (0.4, 1.5),  # overdispersion of false sightings
    "time": (1.0, 0.7),  # the false rate's factor over ten seasons of the study,
    "age": (1.0, 1.0),  # over ten since marking, as codes are often issued in runs,
    "lookalikes": (2.0, 0.5),  # and for e times as many sightings of look-alikes
}
NAMES = list(_PARTS)
CENTRES, _SPREADS = np.array(list(_PARTS.values())).T
GAPS, TRENDS = slice(0, len(VISIBILITY) - 1), slice(-3, None)
LIVING, AWAY, CODES, FALSE = map(NAMES.index, ("living", "away", "codes", "false"))
_COMMON_GAP = 2.0  # the gaps may widen or close together far more freely than apart


def _whitening() -> Array:
    covariance = np.diag(_SPREADS**2)
    covariance[GAPS, GAPS] += _COMMON_GAP**2
    return np.asarray(np.linalg.inv(np.linalg.cholesky(covariance)))


_WHITENING = np.vstack([_whitening()] * 2)
_SIDES = np.repeat([-1.0, 1.0], len(NAMES))
PENALTY_WEIGHTS = np.full(len(_SIDES), 0.5)


def penalty(shape: Var) -> Var:
    """Two pseudo-observations for each part, either side of its centre.

    Their scores give the optimiser the penalty's curvature, which one at the centre would not.
    """
    distance = ((log(shape) - np.log(CENTRES)[:, None]) * _WHITENING.T).sum() - _SIDES
    return (1 - distance * distance) * 0.5


def classes(gaps: Array, shares: Array) -> tuple[Array, Array]:
    """Rates with mean 1 whose logarithms lie `gaps` apart, and those logarithms' slopes by gap."""
    above = np.tri(len(shares), len(gaps), -1)
    rates = np.exp(above @ gaps - gaps.sum())
    rates /= shares @ rates
    return rates, above - (shares * rates) @ above
