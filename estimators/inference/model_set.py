"""Ranking a set of models by AICc or QAICc, and averaging over them.

Burnham & Anderson 2004, Sociological Methods & Research 33:261.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimators.data.coding import distinct_rows
from estimators.display import Cell, Grid
from estimators.engine.fitting import Fit, key
from estimators.engine.links import Link, interval
from estimators.engine.solution import BOUNDARY, FIXED, NOT_IDENTIFIABLE
from estimators.errors import EstimationError
from estimators.inference.nested import require_comparable
from estimators.results import Estimate, Level, Result


@dataclass(frozen=True)
class RankedModel:
    """`delta` is the fit's QAICc less the best. With c-hat 1, QAICc is AICc."""

    fit: Fit
    delta: float
    weight: float


@dataclass(frozen=True, kw_only=True)
class ModelSet(Result):
    """The models, best first. The estimates are their averages, with unconditional errors."""

    ranking: tuple[RankedModel, ...]

    def as_dict(self) -> dict[str, Any]:
        shown = ("name", "neg2lnL", "npar", "aicc", "qaicc", "converged")
        ranking = [
            {name: getattr(row.fit, name) for name in shown}
            | {"delta": row.delta, "weight": row.weight}
            for row in self.ranking
        ]
        return {**super().as_dict(), "ranking": ranking}

    def _parts(self) -> list[str | Grid]:
        title, figures, *rest = super()._parts()
        criterion = "AICc" if self.ranking[0].fit.c_hat == 1 else "QAICc"
        rows: list[list[Cell]] = [
            [row.fit.name, row.fit.npar, row.fit.neg2lnL, row.fit.qaicc, row.delta, row.weight]
            for row in self.ranking
        ]
        table = Grid(["Model", "Parameters", "-2lnL", criterion, "Delta", "Weight"], rows)
        return [f"{title}: model average", figures, table, *rest]


def compare(fits: Sequence[Fit]) -> ModelSet:
    """Rank fits of the same data, and average whatever they all report."""
    usable = sorted((f for f in fits if f.qaicc is not None), key=lambda fit: fit.qaicc or 0)
    if not usable:
        raise EstimationError("No model has an AICc. Give at least one that the data can support.")
    require_comparable(fits)
    deltas = np.array([fit.qaicc for fit in usable]) - usable[0].qaicc
    weights = np.exp(-deltas / 2) / np.exp(-deltas / 2).sum()
    ranking = tuple(map(RankedModel, usable, deltas.tolist(), weights.tolist()))
    estimates = tuple(_averages(ranking))
    warnings = [
        f"{fit.name} has too many parameters, and is left out." for fit in fits if fit.qaicc is None
    ]
    warnings += [f"{fit.name} did not converge." for fit in usable if not fit.converged]
    if any("partial" in row.flags for row in estimates):
        warnings.append("Estimates flagged partial leave out the models that cannot estimate them.")
    return ModelSet(
        model=usable[0].model,
        estimates=estimates,
        sample_size=usable[0].sample_size,
        warnings=tuple(warnings),
        converged=all(fit.converged for fit in usable),
        ranking=ranking,
    )


def _averages(ranking: Sequence[RankedModel]) -> Iterator[Estimate]:
    fits = [row.fit for row in ranking]
    designs = [fit._solution.design for fit in fits]
    own = [{key(row): row for row in fit.estimates} for fit in fits]
    done = set()
    for name, parameter in designs[0].parameters.items():
        if parameter.reported and all(name in design.parameters for design in designs):
            done.add(name)
            for wheres in _common_cells(fits, name):
                keys = [key(Estimate(name, None, where=where)) for where in wheres]
                rows = [found[k] for found, k in zip(own, keys, strict=True)]
                yield _average(ranking, rows, _merge(wheres), parameter.link)
    for row in fits[0].estimates:  # derived quantities, where all the models have the same ones
        if row.parameter not in done and all(key(row) in found for found in own):
            is_size = row.parameter in (*designs[0].model.counts, "Lambda")
            rows = [found[key(row)] for found in own]
            yield _average(ranking, rows, row.where, "log" if is_size else "logit")


def _common_cells(fits: Sequence[Fit], name: str) -> Iterator[list[Mapping[str, Level]]]:
    """For each value of a parameter that any model tells apart, its `where` in every model."""
    tables = [fit._solution.design.table[name] for fit in fits]
    birds = distinct_rows(*(table.kind for table in tables))[0]
    grids = np.broadcast_arrays(*(table.index[name][:, table.kind[birds]] for table in tables))
    exists = np.all([g < len(t.where) for g, t in zip(grids, tables, strict=True)], axis=0)
    rows = [grid[exists] for grid in grids]
    cells = [
        [table.where[own[example]] for table, own in zip(tables, rows, strict=True)]
        for example in distinct_rows(*rows)[0]
    ]
    yield from sorted(cells, key=lambda wheres: _order(_merge(wheres)))


def _merge(wheres: Sequence[Mapping[str, Level]]) -> dict[str, Level]:
    merged: dict[str, Any] = {}
    for where in wheres:
        for term, level in where.items():
            merged[term] = max(merged.get(term, level), level)  # a capped age yields to the true
    return merged


def _order(where: Mapping[str, Level]) -> list[tuple[str, bool, Level]]:
    """Groups first, and within each by time."""
    terms = sorted(
        where, key=lambda term: (not isinstance(where[term], str), term.lower() != "time")
    )
    return [(term, isinstance(where[term], str), where[term]) for term in terms]


def _average(
    ranking: Sequence[RankedModel],
    rows: Sequence[Estimate],
    where: Mapping[str, Level],
    link: Link,
) -> Estimate:
    name = rows[0].parameter
    known = [(m, row) for m, row in zip(ranking, rows, strict=True) if row.estimate is not None]
    weights = np.array([model.weight for model, _ in known])
    if weights.sum() < 0.5:
        return Estimate(name, None, where=where, flags=(NOT_IDENTIFIABLE,))
    flags: tuple[str, ...] = ("partial",) if weights.sum() < 0.99 else ()
    weights /= weights.sum()
    values = np.array([row.estimate for _, row in known])
    if all(FIXED in row.flags for _, row in known) and not np.ptp(values):
        return Estimate(name, values.item(0), 0.0, values.item(0), values.item(0), where, (FIXED,))
    variances = np.array([_variance(model.fit, row) for model, row in known])
    mean = float(weights @ values)
    se = float(np.sqrt(weights @ (variances + (values - mean) ** 2)))
    at_edge = np.array([BOUNDARY in row.flags or row.estimate in (0, 1) for _, row in known])
    if weights @ at_edge < 0.5:
        return Estimate(name, mean, se, *interval(link, mean, se), where, flags)
    # An interval on the link scale would span the whole range, so average the limits.
    limits = weights @ np.array([[row.lcl, row.ucl] for _, row in known], dtype=float)
    lcl, ucl = (None if np.isnan(limit) else limit for limit in limits.tolist())
    return Estimate(name, mean, se, lcl, ucl, where, (*flags, BOUNDARY))


def _variance(fit: Fit, row: Estimate) -> float:
    return fit.covariance([row]).item() if row.se is None else row.se**2
