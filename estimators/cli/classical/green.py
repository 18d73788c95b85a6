"""From a file's columns to the methods of Green."""

from argparse import Namespace

from numpy.typing import ArrayLike

from estimators import classical
from estimators.cli.classical.layouts import cohort_table, recoveries
from estimators.cli.classical.sheet import Sheet
from estimators.results import Result


def inventory(sheet: Sheet, options: Namespace) -> Result:
    return classical.modified_inventory(
        sheet.numbers("measurement"),
        *sheet.each("previous current"),
        yearling=options.yearling,
        older=options.older,
        factors={name: sheet.levels(name) for name in options.factors},
        bin_width=options.bin_width,
        bootstraps=options.bootstraps,
        seed=options.seed,
    )


def haldane(sheet: Sheet, options: Namespace) -> Result:
    young: ArrayLike | None
    if sheet.has("followed"):
        _, found, young = recoveries(sheet)
    else:
        found, young = sheet.series("found", "y"), sheet.optional_switch("young")
    return classical.haldane_survival(
        found, young, complete=options.complete, bootstraps=options.bootstraps, seed=options.seed
    )


def young_and_adult(sheet: Sheet, options: Namespace) -> Result:
    young = sheet.switch("young")
    table = recoveries(sheet) if sheet.has("followed") else (*cohort_table(sheet), young)
    return classical.young_and_adult(*table, bootstraps=options.bootstraps, seed=options.seed)


def census_recapture(sheet: Sheet, options: Namespace) -> Result:
    return classical.census_recapture(
        sheet.series("chance", "chance", counted=False),
        sheet.series("caught", "caught"),
        sheet.optional_switch("young"),
        estimate_q=options.estimate_q,
    )


def compare(sheet: Sheet, options: Namespace) -> Result:
    return classical.compare_estimates(
        sheet.levels("name"),
        sheet.numbers("survival"),
        se=sheet.optional("se"),
        lcl=sheet.optional("lcl"),
        ucl=sheet.optional("ucl"),
        n=sheet.counts("n") if sheet.has("n") else None,
        within=sheet.labels("within"),
        data=sheet.labels("data"),
    )
