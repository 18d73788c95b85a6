"""The options of the papers' methods."""

from argparse import ArgumentTypeError
from typing import Any

Option = tuple[str, dict[str, Any]]


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of numbers, such as 1,2.5") from None


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _spans(text: str) -> list[tuple[int, int]]:
    try:
        return [(int(a), int(b)) for a, b in (part.split("-") for part in text.split(","))]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of spans, such as 1-3,3-5") from None


def _option(flag: str, metavar: str, kind: Any, text: str, **more: Any) -> Option:
    return flag, {"metavar": metavar, "type": kind, "help": text, **more}


def _switch(flag: str, text: str) -> Option:
    return flag, {"action": "store_true", "help": text}


def _columns(flag: str, text: str) -> Option:
    return _option(flag, "COLUMNS", _names, text, action="extend", default=[])


def _age(name: str) -> Option:
    text = f"the measurement in {name} birds"
    return _option(f"--{name}", "MEAN,SD[,SE,SE]", _numbers, text, required=True)


BY = _columns("--by", "analyse each level of these columns apart")
GROUPS = _option("--groups", "sex=Male,Female", str, "label an .inp file's frequency columns")
MINIMUM = _option("--minimum", "N", int, "sightings a season that count a bird as seen (1)")
MATE_MINIMUM = _option("--minimum", "N", int, "sightings alone that make a bird widowed (2)")
DIVORCE = _option("--divorce", "RATE", float, "the yearly divorce rate", required=True)
UNLESS_SEEN_TWICE = _switch("--unless-seen-twice", "presume no bird dead that is later seen twice")
COMBINE = _switch("--combine", "test all seasons together; their tables must not overlap")
BIRDS = _option("--birds", "N", int, "birds alive through all the seasons", required=True)
VISITED = _option("--visited", "N", int, "those of them ever seen in the area", required=True)
COVARIATES = _columns("--covariates", "columns of numbers, or of text for a factor")
YEARLING, OLDER = _age("yearling"), _age("older")
FACTORS = _columns("--factors", "test whether survival differs between these columns' levels")
BIN_WIDTH = _option("--bin-width", "WIDTH", float, "for the test of fit (half the smaller SD)")
BOOTSTRAP = (
    _option("--bootstraps", "N", int, "bootstrap samples, or 0 for none (1000)", default=1000),
    _option("--seed", "N", int, "of the bootstrap's random numbers (0)", default=0),
)
COMPLETE = _switch("--complete", "every bird is dead by now, so no cohort is cut short")
ESTIMATE_Q = _switch("--estimate-q", "estimate the share of males that the census counts")
INTERVALS = _option("--intervals", "1,0.5,...", _numbers, "the times between periods")
SPANS = _option("--spans", "1-3,3-5,...", _spans, "multiply survival between these periods")
DROP_ABOVE_ONE = _switch("--drop-above-one", "leave survival above 1 out of the mean (biased)")
TIME_SPECIFIC = _switch("--time-specific", "take the recoveries as the living, not as deaths")
RETRAPPED = _switch("--retrapped", "count a bird only in the years in which it was caught")
GROWTH = _option("--growth", "LAMBDA", float, "the population's yearly growth (1)", default=1.0)
COHORT = _switch("--cohort", "the birds are one cohort followed through life")
EVER = _switch("--ever", "count a return on any later occasion, not only the next")
BREAKS = _option("--breaks", "0,30,...", _numbers, "the days on which intervals start and end")
SHAPE = _option("--shape", "SHAPE", str, "exponential, weibull or gompertz", default="weibull")
TIMES = _option("--times", "30,60,...", _numbers, "give survival to these times (the last end)")
YEAR = (
    _option("--annual", "S", float, "survival over the whole year"),
    _option("--annual-se", "SE", float, "its standard error"),
    _option("--unseen-length", "N", float, "the length of the unseen season"),
)
