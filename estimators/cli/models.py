"""The likelihood models' options on the command line."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial

from estimators.api import fit
from estimators.cli.method import Method
from estimators.data.files import read_histories
from estimators.data.table import parse_number
from estimators.errors import EstimationError
from estimators.models import MODELS
from estimators.results import Level, Result

_EXAMPLES = {
    "formula": ("Phi=~sex+time", "a parameter's formula; without one it is constant"),
    "fix": ("p[time=6]=0", "fix a parameter, everywhere (F=1) or at some levels"),
    "share": ("c=p", "give the first parameter the formula and values of the second"),
    "covariate": ("flood=0,1,1,0", "a value for each interval or occasion"),
    "groups": ("sex=Male,Female", "label an .inp file's frequency columns"),
    "young": ("marked=chick", "the birds marked as young, for the terms ageclass and age"),
}


def _add_options(parser: ArgumentParser) -> None:
    for name, (example, purpose) in _EXAMPLES.items():
        parser.add_argument(f"--{name}", action="append", default=[], metavar=example, help=purpose)
    add = parser.add_argument
    add("--individual", metavar="mass,wing", help="name an .inp file's individual covariates")
    add("--intervals", metavar="1,1,1.5", help="times between occasions; 0 between secondaries")
    add("--begin-time", default="1", metavar="YEAR", help="the label of the first occasion")
    add("--c-hat", default="1", metavar="C", help="widen errors for overdispersion")
    add("--profile", action="store_true", help="profile intervals for all, not just at boundaries")
    add("--starts", type=int, metavar="N", help="starting points to try (default: as needed)")
    add("--seed", type=int, default=0, metavar="N", help="for starting points and bootstraps")


def _run(model: str, options: Namespace) -> Result:
    intervals = options.intervals and [_number("intervals", x) for x in _items(options.intervals)]
    data = read_histories(
        options.file,
        groups={name: _items(labels) for name, labels in _pairs(options, "groups").items()},
        individual=_items(options.individual) if options.individual else (),
        intervals=intervals or None,
        begin_time=_number("begin-time", options.begin_time),
        encoding=options.encoding,
    )
    covariates = _pairs(options, "covariate")
    return fit(
        model,
        data,
        formulas=_pairs(options, "formula"),
        fixed={name: _number("fix", value) for name, value in _pairs(options, "fix").items()},
        shared=_pairs(options, "share"),
        time_covariates={name: _levels(name, values) for name, values in covariates.items()},
        young=_pairs(options, "young"),
        c_hat=_number("c-hat", options.c_hat),
        starts=options.starts,
        seed=options.seed,
        profile="all" if options.profile else "boundary",
    )


def _pairs(options: Namespace, option: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in getattr(options, option):
        if option == "formula" and "=" not in text:
            text = text.replace("~", "=~", 1)
        name, _, value = text.rpartition("=") if option == "fix" else text.partition("=")
        name, value = name.strip(), value.strip()
        if not name or not value:
            raise EstimationError(f"Write --{option} as in {_EXAMPLES[option][0]}, not {text!r}.")
        if name in pairs:
            raise EstimationError(f"--{option} is given twice for {name}. Keep one.")
        pairs[name] = value
    return pairs


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")] if "," in text else text.split()


def _number(option: str, text: str) -> float:
    try:
        return parse_number(text)
    except EstimationError as error:
        raise EstimationError(f"--{option}: {error}") from None


def _levels(name: str, text: str) -> Sequence[Level]:
    """Numbers make a slope and words make a factor. A mixture is taken for a slip."""
    items = _items(text)
    numbers = []
    for item in items:
        try:
            numbers.append(parse_number(item))
        except EstimationError:
            continue
    if all(items) and len(numbers) in (0, len(items)):
        return numbers or items
    raise EstimationError(f"--covariate {name}: give all numbers or all words, and leave no gap.")


METHODS = {
    name: Method((model.__doc__ or name).splitlines()[0], partial(_run, name), _add_options)
    for name, model in MODELS.items()
}
