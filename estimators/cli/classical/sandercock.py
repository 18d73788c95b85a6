"""From a file's columns to the indices and radio-tracking methods that Sandercock reviews."""

from argparse import Namespace

from estimators import classical
from estimators.classical.inputs import Floats
from estimators.cli.classical.layouts import has_histories, histories
from estimators.cli.classical.sheet import Sheet
from estimators.errors import EstimationError
from estimators.results import Result


def longevity(sheet: Sheet, options: Namespace) -> Result:
    return classical.longevity(sheet.numbers("age"))


def age_ratio(sheet: Sheet, options: Namespace) -> Result:
    columns = sheet.each("adults yearlings")
    return classical.age_ratio(*columns, growth=options.growth, season=sheet.labels("season"))


def age_distribution(sheet: Sheet, options: Namespace) -> Result:
    return classical.age_distribution(
        sheet.counts("alive"),
        age=sheet.optional("age"),
        growth=options.growth,
        cohort=options.cohort,
    )


def return_rate(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options, "ever"):
        return classical.return_rate(*classical.return_table(*histories(sheet), ever=options.ever))
    return classical.return_rate(*sheet.each("released returned"), season=sheet.labels("season"))


def heisey_fuller(sheet: Sheet, options: Namespace) -> Result:
    if sheet.has("died"):
        cause = sheet.labels("cause")
        table = classical.exposure_table(*_tracks(sheet), breaks=options.breaks, cause=cause)
        return classical.heisey_fuller(*table)
    if options.breaks is not None:
        raise EstimationError("--breaks needs a file of single birds; this one is a summary.")
    return classical.heisey_fuller(
        sheet.counts("exposure"),
        sheet.counts("deaths"),
        sheet.optional("length"),
        interval=sheet.labels("interval"),
    )


def kaplan_meier(sheet: Sheet, options: Namespace) -> Result:
    return classical.kaplan_meier(*_tracks(sheet))


def proportional_hazards(sheet: Sheet, options: Namespace) -> Result:
    return classical.proportional_hazards(*_tracks(sheet), sheet.covariates(options.covariates))


def parametric_hazards(sheet: Sheet, options: Namespace) -> Result:
    covariates = sheet.covariates(options.covariates)
    return classical.parametric_hazards(
        *_tracks(sheet), covariates, shape=options.shape, times=options.times
    )


def seasonal(sheet: Sheet, options: Namespace) -> Result:
    return classical.seasonal_survival(
        sheet.numbers("survival"),
        se=sheet.optional("se"),
        length=sheet.numbers("length") if sheet.has("length") else 1,
        season=sheet.labels("season"),
        annual=options.annual,
        annual_se=options.annual_se,
        unseen_length=options.unseen_length,
    )


def _tracks(sheet: Sheet) -> tuple[Floats, Floats, Floats]:
    return sheet.numbers("start"), sheet.numbers("end"), sheet.switch("died")
