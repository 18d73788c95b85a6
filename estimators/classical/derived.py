"""What follows from a survival rate: life span, recruitment and the seasons of a year."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from estimators.classical import inputs
from estimators.classical.inputs import SMALLEST, Labels
from estimators.classical.summaries import (
    estimate,
    positive,
    result,
)
from estimators.errors import EstimationError
from estimators.results import Result


def life_span(
    survival: ArrayLike,
    *,
    se: ArrayLike | None = None,
    young: ArrayLike | None = None,
    to_maturity: ArrayLike | None = None,
    group: Labels | None = None,
) -> Result:
    """The mean further `life_span` −1/ln S, and the `lifetime_output` of mature offspring.

    `recruits` a year are the `young` per adult times their chance of surviving `to_maturity`, and
    the output is recruits times life span. Errors come from the `se` of survival alone. Assumes
    that survival and breeding do not change with age.

    Ebbinge, van Biezen & van der Voet (1991), Ardea 79.
    """
    s = inputs.numbers("survival", survival, low=SMALLEST)
    inputs.require(s < 1, "survival", "must be below 1 for a life span to be finite")
    span = -1 / np.log(s)
    log_se = span * inputs.optional("se", se, len(s), high=1) / s
    young = inputs.optional("young", young, len(s))
    recruits = young * inputs.optional("to_maturity", to_maturity, len(s), high=1)
    inputs.require(np.isnan(young) | ~np.isnan(recruits), "to_maturity", "is needed with young")
    rows = []
    for i, name in enumerate(inputs.labels("group", group, len(s))):
        where = {"group": name}
        rows.append(positive("life_span", math.log(span[i]), log_se[i], where))
        if not np.isnan(recruits[i]):
            log_output = math.log(recruits[i] * span[i]) if recruits[i] else -math.inf
            rows.append(estimate("recruits", recruits[i], where=where))
            rows.append(positive("lifetime_output", log_output, log_se[i], where))
    return result("life-span", rows, len(s))


def first_year_survival(
    survival: ArrayLike,
    fledglings: ArrayLike,
    *,
    se: ArrayLike | None = None,
    group: Labels | None = None,
) -> Result:
    """The first-year survival `S_first` = S^(1/6)·(1−S)/n that keeps a population stable.

    S is adult `survival` and n the `fledglings` per adult, half the number per pair. `S_minimum`
    is the adult survival at which fledglings would have to do as well as adults. Assumes breeding
    at one year old, fledging two months into the year, and adult survival from midwinter on.

    Roberts (1971), Bird-Banding 42(3), whose "12 to 24%" should be 22 to 33%.
    """
    s = inputs.numbers("survival", survival, low=SMALLEST, high=1)
    n = inputs.numbers("fledglings", fledglings, len(s), low=SMALLEST)
    errors = inputs.optional("se", se, len(s), high=1) * np.abs(1 - 7 * s) / (6 * s ** (5 / 6) * n)
    rows = []
    for i, name in enumerate(inputs.labels("group", group, len(s))):
        first = s[i] ** (1 / 6) * (1 - s[i]) / n[i]
        least = optimize.brentq(lambda x, n: 1 - x - n * x ** (5 / 6), 0, 1, args=(n[i],))
        rows.append(estimate("S_first", first, errors[i], {"group": name}, share=True))
        rows.append(estimate("S_minimum", least, where={"group": name}))
    return result("first-year-survival", rows, len(s))


def seasonal_survival(
    survival: ArrayLike,
    *,
    se: ArrayLike | None = None,
    length: ArrayLike = 1,
    season: Labels | None = None,
    annual: float | None = None,
    annual_se: float | None = None,
    unseen_length: float | None = None,
) -> Result:
    """Survival over the watched seasons, and by division over the part of the year that is not.

    A season's `survival` is for one day, week or month, and its `length` is in that unit. Then
    `S_watched` = Π survival^length, `S_unseen` = annual/S_watched, and `S_unseen_rate` is the
    latter for one unit of `unseen_length`. Errors are by the delta method, and need every `se`.
    Assumes independent estimates for the same population, and seasons that do not overlap.

    Sandercock (2003), Wader Study Group Bulletin 100.
    """
    s = inputs.numbers("survival", survival, low=SMALLEST, high=1)
    length = inputs.numbers("length", length, len(s), low=SMALLEST)
    logs, errors = length * np.log(s), length * inputs.optional("se", se, len(s), high=1) / s
    rows = [
        positive("S", logs[i], errors[i], {"season": name})
        for i, name in enumerate(inputs.labels("season", season, len(s)))
    ]
    watched, watched_se = logs.sum(), float(np.linalg.norm(errors))
    rows.append(positive("S_watched", watched, watched_se))
    if annual is not None:
        year = inputs.number("annual", annual, low=SMALLEST, high=1)
        year_se = math.nan if annual_se is None else inputs.number("annual_se", annual_se, high=1)
        unseen, unseen_se = math.log(year) - watched, math.hypot(year_se / year, watched_se)
        rows.append(positive("S_unseen", unseen, unseen_se, share=True))
        if unseen_length is not None:
            units = inputs.number("unseen_length", unseen_length, low=SMALLEST)
            rows.append(positive("S_unseen_rate", unseen / units, unseen_se / units, share=True))
    elif annual_se is not None or unseen_length is not None:
        raise EstimationError("The unseen season's survival needs the annual survival; give it.")
    return result("seasonal", rows, len(s))
