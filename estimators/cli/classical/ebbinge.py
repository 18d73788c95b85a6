"""From a file's columns to the methods of Ebbinge, van Biezen & van der Voet."""

from argparse import Namespace
from dataclasses import replace

import numpy as np

from estimators import classical
from estimators.classical.inputs import require, tallies
from estimators.classical.widowed import MISSED_BIRDS
from estimators.cli.classical.layouts import has_histories, histories
from estimators.cli.classical.sheet import Sheet
from estimators.results import Result


def resighting(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options, "minimum"):
        minimum = 1 if options.minimum is None else options.minimum
        table = classical.resighting_table(*histories(sheet, minimum), minimum=minimum)
        return classical.resighting_survival(*table)
    return classical.resighting_survival(
        *sheet.each("n a11 a10 a01"), season=sheet.labels("season")
    )


def reporting_rate(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options, "minimum"):
        minimum = 1 if options.minimum is None else options.minimum
        alive, seen = classical.reporting_table(*histories(sheet, minimum), minimum=minimum)
        return classical.reporting_rate(alive, seen, season=range(2, len(alive) + 2))
    return classical.reporting_rate(*sheet.each("alive seen"), season=sheet.labels("season"))


def counts(sheet: Sheet, options: Namespace) -> Result:
    return classical.count_survival(
        sheet.years("season"),
        sheet.counts("count"),
        sheet.numbers("young"),
        aged=sheet.counts("aged") if sheet.has("aged") else None,
    )


def reversals(sheet: Sheet, options: Namespace) -> Result:
    return classical.reversal_rate(
        *sheet.each("readings reversals"),
        observer=sheet.labels("observer"),
        season=sheet.labels("season"),
    )


def undetected_misreading(sheet: Sheet, options: Namespace) -> Result:
    columns = sheet.each("readings unissued in_use possible")
    return classical.undetected_misreading(*columns, season=sheet.labels("season"))


def observer_errors(sheet: Sheet, options: Namespace) -> Result:
    return classical.observer_errors(*sheet.each("readings errors"), season=sheet.labels("season"))


def widowed_misreading(sheet: Sheet, options: Namespace) -> Result:
    if not has_histories(sheet, options, "minimum", "unless_seen_twice"):
        columns = sheet.each("presumed_dead in_use readings of_dead of_widowed")
        return classical.widowed_misreading(*columns, divorce=options.divorce)
    minimum = 2 if options.minimum is None else options.minimum
    counts, first, freq = histories(sheet, minimum)
    if freq is not None:
        require(freq == 1, "freq", "must be 1, since each row is a bird with a mate of its own")
    birds, mates = sheet.text("bird"), sheet.text("mate")
    rows = {bird: row for row, bird in reversed(list(enumerate(birds))) if bird}
    require([rows.get(bird) == row for row, bird in enumerate(birds)], "bird", "must be unique")
    require([not mate or mate in rows for mate in mates], "mate", "must be in the column bird")
    table = classical.widowed_table(
        counts,
        first,
        mate=[rows.get(mate, np.nan) for mate in mates],
        reports=sheet.counts("reports"),
        paired=sheet.optional("paired"),
        found_dead=sheet.optional("found_dead"),
        minimum=minimum,
        unless_seen_twice=options.unless_seen_twice,
    )
    found = classical.widowed_misreading(*table, divorce=options.divorce)
    if not options.unless_seen_twice:
        return found
    warnings = [warning for warning in found.warnings if warning != MISSED_BIRDS]
    if options.divorce:
        warnings.append("Divorced birds are spared already, so p is too low. Give --divorce 0.")
    return replace(found, warnings=tuple(warnings))


def unequal_sighting(sheet: Sheet, options: Namespace) -> Result:
    if has_histories(sheet, options):
        tables = classical.sighting_tables(*histories(sheet, 2), combine=options.combine)
        step = 2 if options.combine else 1
        seasons = range(1, step * len(tables) + 1, step)
        return classical.unequal_sighting(tables, season=seasons, combine=options.combine)
    names = ["a01", "a02", "a10", "a11", "a12", "a20", "a21", "a22"]
    cells = [tallies(name, sheet.counts(name)) for name in names]
    tables = np.column_stack([0 * cells[0], *cells]).reshape(-1, 3, 3)
    season = sheet.labels("season")
    return classical.unequal_sighting(tables, season=season, combine=options.combine)


def ring_loss(sheet: Sheet, options: Namespace) -> Result:
    ages = sheet.optional("summed_ages")
    sheet.sources["ages"] = sheet.sources.get("summed_ages", [])
    return classical.ring_loss(
        sheet.numbers("years"),
        *sheet.each("birds two_rings one_ring"),
        population=sheet.labels("population"),
        survival=sheet.optional("survival"),
        ages=ages,
    )


def mixing(sheet: Sheet, options: Namespace) -> Result:
    return classical.mixing(
        *sheet.each("in_area elsewhere"),
        origin=sheet.labels("origin"),
        season=sheet.labels("season"),
    )


def area_share(sheet: Sheet, options: Namespace) -> Result:
    columns = sheet.each("marked marked_in_area count count_in_area")
    return classical.area_share(*columns, season=sheet.labels("season"))


def breeding_success(sheet: Sheet, options: Namespace) -> Result:
    pairs, families = sheet.each("pairs families")
    return classical.breeding_success(
        pairs,
        families,
        sheet.numbers("brood"),
        flock_young=sheet.optional("flock_young"),
        season=sheet.labels("season"),
    )


def site_fidelity(sheet: Sheet, options: Namespace) -> Result:
    share = sheet.numbers("share")
    return classical.site_fidelity(share, birds=options.birds, visited=options.visited)


def survival_regression(sheet: Sheet, options: Namespace) -> Result:
    covariates = sheet.covariates(options.covariates)
    return classical.survival_regression(sheet.numbers("survival"), covariates)


def sex_difference(sheet: Sheet, options: Namespace) -> Result:
    return classical.sex_difference(sheet.numbers("males"), sheet.numbers("females"))


def life_span(sheet: Sheet, options: Namespace) -> Result:
    return classical.life_span(
        sheet.numbers("survival"),
        se=sheet.optional("se"),
        young=sheet.optional("young"),
        to_maturity=sheet.optional("to_maturity"),
        group=sheet.labels("group"),
    )
