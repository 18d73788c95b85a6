"""From a file's columns to the methods of Roberts."""

from argparse import Namespace

import numpy as np

from estimators import classical
from estimators.classical.inputs import tallies
from estimators.cli.classical.layouts import has_histories, histories
from estimators.cli.classical.sheet import Sheet
from estimators.results import Result


def roberts(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options):
        return classical.roberts_survival(*classical.roberts_table(*histories(sheet)))
    by_lag, by_cohort = sheet.each("D_K D_J")
    intervening, caught = (
        tallies(name, np.nan_to_num(sheet.counts(name))).sum() for name in ("intervening", "caught")
    )
    return classical.roberts_survival(by_lag, by_cohort, intervening, caught)


def first_year_survival(sheet: Sheet, options: Namespace) -> Result:
    return classical.first_year_survival(
        sheet.numbers("survival"),
        sheet.numbers("fledglings"),
        se=sheet.optional("se"),
        group=sheet.labels("group"),
    )
