"""The papers' methods as MODELs of `estimate`. Nothing heavy is imported until one runs."""

from argparse import ArgumentParser, Namespace

from estimators.cli.classical import options as o
from estimators.cli.method import Method
from estimators.results import Result

__all__ = ["METHODS"]

HISTORIES = " | ch [freq] | first n1 n2 [freq]"
RECOVERIES = " | died followed [young] [radio]"
TRACKS = "start end died"


def _method(runner: str, summary: str, columns: str, *options: o.Option) -> Method:
    """`runner` is a module of this package and its function. `|` parts the file's layouts."""

    def add_options(parser: ArgumentParser) -> None:
        parser.epilog = f"Columns of FILE: {columns.replace(' | ', '; or ')}."
        shared = (o.BY, o.GROUPS) if "| ch " in columns else (o.BY,)
        for flag, settings in (*options, *shared):
            parser.add_argument(flag, **settings)

    def run(arguments: Namespace) -> Result:
        from estimators.cli.classical.running import run_file

        return run_file(runner, columns, arguments)

    return Method(summary, run, add_options)


METHODS: dict[str, Method] = {
    "resighting": _method(
        "ebbinge.resighting",
        "survival from resightings (Ebbinge)",
        "n a11 a10 a01 [season]" + HISTORIES,
        o.MINIMUM,
    ),
    "reporting-rate": _method(
        "ebbinge.reporting_rate",
        "the share of living birds seen in a season (Ebbinge)",
        "alive seen [season]" + HISTORIES,
        o.MINIMUM,
    ),
    "counts": _method(
        "ebbinge.counts",
        "survival from censuses and age ratios (Ebbinge)",
        "season count young [aged]",
    ),
    "reversals": _method(
        "ebbinge.reversals",
        "how often left and right are swapped (Ebbinge)",
        "readings reversals [observer] [season]",
    ),
    "undetected-misreading": _method(
        "ebbinge.undetected_misreading",
        "misreading, from readings of unissued codes (Ebbinge)",
        "readings unissued in_use possible [season]",
    ),
    "observer-errors": _method(
        "ebbinge.observer_errors",
        "whether busy observers err less (Ebbinge)",
        "readings errors [observer] [season]",
    ),
    "widowed-misreading": _method(
        "ebbinge.widowed_misreading",
        "misreading, from readings of birds presumed dead (Ebbinge)",
        "presumed_dead in_use readings of_dead of_widowed [season]"
        " | bird mate reports first n1 n2 [paired] [found_dead]",
        o.DIVORCE,
        o.MATE_MINIMUM,
        o.UNLESS_SEEN_TWICE,
    ),
    "unequal-sighting": _method(
        "ebbinge.unequal_sighting",
        "whether some birds are always easier to see (Ebbinge)",
        "a01 a02 a10 a11 a12 a20 a21 a22 [season] | first n1 n2 [freq]",
        o.COMBINE,
    ),
    "ring-loss": _method(
        "ebbinge.ring_loss",
        "ring loss, from sightings of birds with one ring left (Ebbinge)",
        "years birds two_rings one_ring [population] [survival] [summed_ages]",
    ),
    "mixing": _method(
        "ebbinge.mixing",
        "whether birds from all catching areas visit an area alike (Ebbinge)",
        "in_area elsewhere [origin] [season]",
    ),
    "area-share": _method(
        "ebbinge.area_share",
        "an area's share of the marked birds against its share of the count (Ebbinge)",
        "marked marked_in_area count count_in_area [season]",
    ),
    "breeding-success": _method(
        "ebbinge.breeding_success",
        "the young of marked pairs against flock scans (Ebbinge)",
        "pairs families brood [flock_young] [season]",
    ),
    "site-fidelity": _method(
        "ebbinge.site_fidelity",
        "visits to an area against strict fidelity and random mixing (Ebbinge)",
        "share [season]",
        o.BIRDS,
        o.VISITED,
    ),
    "survival-regression": _method(
        "ebbinge.survival_regression",
        "yearly survival against covariates (Ebbinge)",
        "survival [season]",
        o.COVARIATES,
    ),
    "sex-difference": _method(
        "ebbinge.sex_difference",
        "Wilcoxon's test of yearly survival in the two sexes (Ebbinge)",
        "males females [season]",
    ),
    "life-span": _method(
        "ebbinge.life_span",
        "life span and lifetime output from survival (Ebbinge)",
        "survival [se] [young] [to_maturity] [group]",
    ),
    "inventory": _method(
        "green.inventory",
        "survival from censuses and a measurement that changes with age (Green)",
        "measurement previous current",
        o.YEARLING,
        o.OLDER,
        o.FACTORS,
        o.BIN_WIDTH,
        *o.BOOTSTRAP,
    ),
    "haldane": _method(
        "green.haldane",
        "adult survival from recoveries alone (Haldane, in Green)",
        "y1 y2 [young] [ringed] [cohort]" + RECOVERIES,
        o.COMPLETE,
        *o.BOOTSTRAP,
    ),
    "young-and-adult": _method(
        "green.young_and_adult",
        "first-year and adult survival from few recoveries (Seber, in Green)",
        "ringed y1 y2 young [cohort] | died followed young [radio]",
        *o.BOOTSTRAP,
    ),
    "census-recapture": _method(
        "green.census_recapture",
        "survival from recaptures whose chances a census gives (Green)",
        "chance1 caught1 chance2 caught2 [young]",
        o.ESTIMATE_Q,
    ),
    "compare": _method(
        "green.compare",
        "a table of estimates and tests of their differences (Green, Williams)",
        "name survival se [n] [within] [data] | name survival lcl ucl [n] [within] [data]",
    ),
    "roberts": _method(
        "roberts.roberts",
        "survival of residents ringed among migrants (Roberts)",
        "D_K D_J intervening caught" + HISTORIES,
    ),
    "first-year-survival": _method(
        "roberts.first_year_survival",
        "the first-year survival that keeps a population stable (Roberts)",
        "survival fledglings [se] [group]",
    ),
    "jolly": _method(
        "williams.jolly",
        "survival, population size and recruits by period (Jolly, in Williams)",
        "m n s Z R [period]" + HISTORIES,
        o.INTERVALS,
        o.SPANS,
        o.DROP_ABOVE_ONE,
    ),
    "life-table": _method(
        "williams.life_table",
        "a composite life table from recoveries (Williams)",
        "ringed y1 y2 [cohort]" + RECOVERIES,
        o.TIME_SPECIFIC,
    ),
    "known-survivors": _method(
        "williams.known_survivors",
        "a composite life table from birds known to be alive (Williams)",
        "ringed y1 y2 [young] [cohort] | ch [freq] [young] | first n1 n2 [freq] [young]",
        o.RETRAPPED,
    ),
    "harvest": _method(
        "williams.harvest",
        "the share of birds that is shot (Williams)",
        "ringed returned [unretrieved] [unreported] [population] [within]",
    ),
    "longevity": _method("sandercock.longevity", "the longevity record (an index)", "age"),
    "age-ratio": _method(
        "sandercock.age_ratio",
        "adults over adults and yearlings (an index)",
        "adults yearlings [season]",
        o.GROWTH,
    ),
    "age-distribution": _method(
        "sandercock.age_distribution",
        "a life table from the numbers alive at each age (an index)",
        "alive [age]",
        o.GROWTH,
        o.COHORT,
    ),
    "return-rate": _method(
        "sandercock.return_rate",
        "the share of marked birds that comes back (an index)",
        "released returned [season]" + HISTORIES,
        o.EVER,
    ),
    "heisey-fuller": _method(
        "sandercock.heisey_fuller",
        "daily survival of radio-tracked birds, also by cause of death",
        f"exposure deaths [length] [interval] | {TRACKS} [cause]",
        o.BREAKS,
    ),
    "kaplan-meier": _method(
        "sandercock.kaplan_meier", "the survival curve of radio-tracked birds", TRACKS
    ),
    "proportional-hazards": _method(
        "sandercock.proportional_hazards",
        "Cox's regression for radio-tracked birds",
        TRACKS,
        o.COVARIATES,
    ),
    "parametric-hazards": _method(
        "sandercock.parametric_hazards",
        "an exponential, Weibull or Gompertz hazard for radio-tracked birds",
        TRACKS,
        o.SHAPE,
        o.COVARIATES,
        o.TIMES,
    ),
    "seasonal": _method(
        "sandercock.seasonal",
        "survival by season, and in the unseen season by division",
        "survival [se] [length] [season]",
        *o.YEAR,
    ),
}
