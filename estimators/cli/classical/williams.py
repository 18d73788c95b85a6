"""From a file's columns to the methods of Williams."""

from argparse import Namespace

from estimators import classical
from estimators.cli.classical.layouts import cohort_table, has_histories, histories, recoveries
from estimators.cli.classical.sheet import Sheet
from estimators.results import Result


def jolly(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options):
        columns = list(classical.jolly_table(*histories(sheet)))
        period = None
    else:
        columns, period = sheet.each("m n s Z R"), sheet.labels("period")
    return classical.jolly_estimates(
        *columns,
        period=period,
        intervals=options.intervals,
        spans=options.spans,
        drop_above_one=options.drop_above_one,
    )


def life_table(sheet: Sheet, options: Namespace) -> Result:
    ringed, found = recoveries(sheet)[:2] if sheet.has("followed") else cohort_table(sheet)
    return classical.life_table(ringed, found, time_specific=options.time_specific)


def known_survivors(sheet: Sheet, options: Namespace) -> Result:
    young = sheet.optional_switch("young")
    if has_histories(sheet, options, "retrapped"):
        table = classical.survivor_table(
            *histories(sheet), young=young, retrapped=options.retrapped
        )
        return classical.known_survivors(*table)
    return classical.known_survivors(*cohort_table(sheet), young)


def harvest(sheet: Sheet, options: Namespace) -> Result:
    return classical.harvest_rate(
        *sheet.each("ringed returned"),
        unretrieved=sheet.numbers("unretrieved") if sheet.has("unretrieved") else 0,
        unreported=sheet.numbers("unreported") if sheet.has("unreported") else 0,
        population=sheet.labels("population"),
        within=sheet.labels("within"),
    )
