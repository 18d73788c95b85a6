"""Methods that build on the survival that other methods estimate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from estimators import EstimationError, Result, classical
from reports.methods import censuses, joint, live, radio, recoveries
from reports.methods.breeding import breeding_table, young_per_pair
from reports.methods.method import (
    EBBINGE,
    GREEN,
    ROBERTS,
    SANDERCOCK,
    Figure,
    Inputs,
    Method,
    MissingData,
    figures,
    for_each,
    need,
    showing,
)
from reports.methods.records import Records, is_young
from ringing.models import Covariate, Sex
from ringing.models.base import name_key

_METHODS = live.METHODS | recoveries.METHODS | joint.METHODS | censuses.METHODS | radio.METHODS
# Sources of adult survival, best first, and the records that each rests on.
_SOURCES = {
    "resighting": "live",
    "jolly": "live",
    "roberts": "live",
    "seber": "dead",
    "haldane": "dead",
    "counts": "counts",
    "inventory": "counts",
    "census-recapture": "live",
    "kaplan-meier": "radio",
}
_FEW = 5  # birds in a season
_AGE = "years since ringing"


def _gathered(records: Records, names: Iterable[str]) -> list[tuple[str, Inputs]]:
    if records.birds and live.only_returns(records):
        names = [name for name in names if name not in ("resighting", "jolly")]
    sources = []
    for name in names:
        with suppress(MissingData):
            sources.append((name, _METHODS[name].gather(records)))
    return sources


def _estimated(inputs: Inputs) -> Iterator[tuple[str, Figure]]:
    for name, given in inputs["sources"]:
        with suppress(EstimationError):
            found = _METHODS[name].summary(_METHODS[name].estimate(given), given)
            survival = (f for f in found if "survival" in f.kind and f.group != "first year")
            if figure := next(survival, None):
                yield name, figure


def _annual_sources(records: Records) -> Inputs:
    sources = _gathered(records, ("resighting", "haldane", "counts", "roberts"))
    need(sources, "This needs adult survival, from resightings, recoveries or counts.")
    return {"sources": sources}


def _adult_survival(inputs: Inputs) -> tuple[Figure, str]:
    """From the first source that is not sparse, if there is one, and a note that names it."""
    usable = [(name, one) for name, one in _estimated(inputs) if 0 < one.estimate < 1]
    if not usable:
        raise EstimationError("No method gave an adult survival between 0 and 1 to build on.")
    name, figure = min(usable, key=lambda source: bool(source[1].flags))
    return figure, f"Adult survival is {figure.estimate:.3f}, by the method {name}."


def _resting_on(result: Result, survival: Figure, note: str) -> Result:
    return replace(result, sample_size=survival.n, warnings=(note, *result.warnings))


def _life_span(records: Records) -> Inputs:
    inputs = _annual_sources(records) | {"young": None, "to_maturity": None}
    with suppress(MissingData):
        young, last = young_per_pair(breeding_table(records)) / 2, records.seasons[-1]
        back = [len(b.met) > 1 for b in records.birds if is_young(b) and b.first_season < last]
        if back:
            note = "Young count as recruits if they were met again in any later season."
            inputs |= {"young": [young], "to_maturity": [np.mean(back)], "notes": [note]}
    return inputs


def _fit_life_span(inputs: Inputs) -> Result:
    survival, note = _adult_survival(inputs)
    result = classical.life_span(
        [survival.estimate],
        se=survival.se,
        young=inputs["young"],
        to_maturity=inputs["to_maturity"],
        group=["adults"],
    )
    return _resting_on(result, survival, note)


def _first_year(records: Records) -> Inputs:
    fledglings = young_per_pair(breeding_table(records)) / 2
    need(fledglings, "No pair is recorded with young.")
    return _annual_sources(records) | {"fledglings": fledglings}


def _fit_first_year(inputs: Inputs) -> Result:
    survival, note = _adult_survival(inputs)
    result = classical.first_year_survival(
        [survival.estimate], inputs["fledglings"], se=survival.se, group=["all"]
    )
    return _resting_on(result, survival, note)


def _seasonal(records: Records) -> Inputs:
    tracked = radio.exposure(records)
    whole_year = sum(tracked["length"]) >= radio.YEAR - 7
    return {"tracked": tracked} | ({} if whole_year else _annual_sources(records))


def _fit_seasonal(inputs: Inputs) -> Result:
    tracked = inputs["tracked"]
    daily = radio.heisey_fuller(tracked).select("S_daily")
    watched: Inputs = {
        "survival": [row.estimate for row in daily],
        "se": [row.se for row in daily],
        "length": tracked["length"],
        "season": tracked["interval"],
    }
    if "sources" not in inputs:
        return replace(classical.seasonal_survival(**watched), sample_size=tracked["tracks"])
    annual, note = _adult_survival(inputs)
    result = classical.seasonal_survival(
        **watched,
        annual=annual.estimate,
        annual_se=annual.se,
        unseen_length=radio.YEAR - sum(tracked["length"]),
    )
    return _resting_on(result, replace(annual, n=tracked["tracks"]), note)


def _yearly(table: Inputs) -> dict[int, float | None]:
    rows = classical.resighting_survival(**table).select("S")
    return {season: row.estimate for season, row in zip(table["season"], rows, strict=True)}


def _well_sampled(table: Inputs) -> set[int]:
    return {season for season, n in zip(table["season"], table["n"], strict=True) if n >= _FEW}


def _sexes(records: Records) -> Inputs:
    live.returning(records)
    tables = {}
    for name, sex in (("males", Sex.MALE), ("females", Sex.FEMALE)):
        adults = records.adults(sex)
        need(len(adults.first), f"No adults are recorded as {name}.")
        tables[name] = live.resighting_table(records, adults)
    seasons = sorted(set.intersection(*map(_well_sampled, tables.values())))
    need(len(seasons) > 1, f"This needs two seasons of survival for {_FEW} adults of each sex.")
    return tables | {"seasons": seasons}


def _fit_sexes(inputs: Inputs) -> Result:
    males, females = (_yearly(inputs[sex]) for sex in ("males", "females"))
    return classical.sex_difference(
        *(np.array([rates[season] for season in inputs["seasons"]]) for rates in (males, females))
    )


def _covariates(records: Records) -> Inputs:
    """Each covariate apart, for the seasons that it has; then the birds' mean age likewise."""
    values: dict[str, dict[int, float]] = defaultdict(dict)
    spellings: dict[str, str] = {}
    rows = Covariate.objects.filter(scheme=records.scheme, season__lte=records.last_season)
    for name, season, value in sorted(rows.values_list("name", "season", "value")):
        values[spellings.setdefault(name_key(name), name)][season] = value
    need(values, "There is no covariate, such as the severity of each winter. Import covariates.")
    table = live.resighting_table(records, live.returning(records))
    seasons = sorted(_well_sampled(table))
    counts, first = records.everyone
    for season in seasons:
        column = season - records.seasons.start
        values[_AGE][season] = float(np.mean(column + 1 - first[counts[:, column] > 0]))
    parts = []
    for name, by_season in values.items():
        known = [season for season in seasons if season in by_season]
        if len(known) > 2 and len({by_season[season] for season in known}) > 1:
            parts.append((name, {"seasons": known, "values": [by_season[s] for s in known]}))
    need(
        any(name != _AGE for name, _ in parts),
        "No covariate varies over three seasons that have a survival from resightings.",
    )
    return {"table": table, "parts": parts}


def _fit_covariates(inputs: Inputs) -> Result:
    survival = _yearly(inputs["table"])

    def regress(part: Inputs) -> Result:
        rates = np.array([survival[season] for season in part["seasons"]])
        result = classical.survival_regression(rates, {"slope": part["values"]})
        return replace(result, estimates=tuple(replace(e, where={}) for e in result.estimates))

    return for_each("covariate", regress)(inputs)


def _slopes(result: Result, inputs: Inputs) -> list[Figure]:
    return [
        figure
        for name, part in inputs["parts"][:3]
        for figure in figures(
            result.select("slope", covariate=name),
            f"Change in survival for each unit of {name}",
            "adults",
            "index",
            len(part["seasons"]),
        )
    ]


def _to_compare(records: Records) -> Inputs:
    sources = _gathered(records, _SOURCES)
    need(len(sources) > 1, "Fewer than two methods of estimating survival have their records.")
    return {"sources": sources}


def _compare(inputs: Inputs) -> Result:
    found = {name: figure for name, figure in _estimated(inputs) if figure.se}
    sound = {name: figure for name, figure in found.items() if "sparse" not in figure.flags}
    left_out = found.keys() - sound.keys() if len(sound) > 1 else set()
    found = sound if left_out else found
    if len(found) < 2:
        raise EstimationError("Fewer than two methods gave a survival with a standard error.")
    given = {c: [getattr(f, c) for f in found.values()] for c in ("se", "lcl", "ucl", "n")}
    result = classical.compare_estimates(
        list(found),
        [figure.estimate for figure in found.values()],
        data=[_SOURCES[name] for name in found],
        **given,
    )
    notes = [f"Left out as too sparse: {', '.join(sorted(left_out))}."] * bool(left_out)
    return replace(result, warnings=(*notes, *result.warnings))


def _extremes(result: Result, inputs: Inputs) -> list[Figure]:
    rows = sorted(result.select("S"), key=lambda row: row.estimate or 0)
    return [
        figure
        for word, row in (("Lowest", rows[0]), ("Highest", rows[-1]))
        for figure in figures(
            [row], f"{word} survival: {row.where['name']}", "adults", "index", int(row.where["n"])
        )
    ]


METHODS = {
    "first-year-survival": Method(
        title="First-year survival that keeps numbers steady",
        citation=ROBERTS,
        topic="breeding",
        caveat="It is what would be needed, not what was seen, and assumes breeding at one year.",
        collect=_first_year,
        compute=_fit_first_year,
        summary=showing(("S_first", "Survival needed", "first year", "index")),
    ),
    "life-span": Method(
        title="Life span and lifetime output",
        citation=EBBINGE,
        topic="other",
        caveat="It assumes that survival and breeding do not change with age.",
        collect=_life_span,
        compute=_fit_life_span,
        summary=showing(
            ("life_span", "Further years of life", "adults", "index"),
            ("lifetime_output", "Recruits in a lifetime", "adults", "index"),
        ),
    ),
    "seasonal": Method(
        title="Survival within and outside the tracking season",
        citation=SANDERCOCK,
        topic="other",
        caveat="It assumes that tracked birds survive as the other marked birds do.",
        collect=_seasonal,
        compute=_fit_seasonal,
        summary=showing(
            ("S_watched", "Survive the tracked part of the year", "tracked birds", "rate"),
            ("S_unseen", "Survive the rest of the year", "tracked birds", "rate"),
        ),
    ),
    "sex-difference": Method(
        title="Do the sexes differ in survival?",
        citation=EBBINGE,
        topic="other",
        caveat="A sex that more often settles elsewhere will seem to survive less well.",
        collect=_sexes,
        compute=_fit_sexes,
        summary=showing(("difference", "Survival of males less females", "adults", "index")),
    ),
    "survival-regression": Method(
        title="Survival against covariates",
        citation=EBBINGE,
        topic="other",
        caveat="Each covariate is tested alone, and every season counts as equally precise.",
        collect=_covariates,
        compute=_fit_covariates,
        summary=_slopes,
    ),
    "compare": Method(
        title="The methods compared",
        citation=GREEN,
        topic="other",
        caveat="Apparent survival counts emigrants as dead, so it may rightly be the lower.",
        collect=_to_compare,
        compute=_compare,
        summary=_extremes,
    ),
}
