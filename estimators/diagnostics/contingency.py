"""Tests on contingency tables, with U-CARE's rules for thin cells.

Rows or columns are pooled until every expected count is at least 2. A 2 by 2 table that is still
too thin gets Fisher's exact test, and the chi-square with the same P (Choquet, Lebreton, Gimenez,
Reboulet & Pradel 2009, Ecography 32:1071).
"""

from dataclasses import dataclass

import numpy as np

from estimators.engine.autodiff import Array

_FEWEST = 2


@dataclass(frozen=True)
class ChiSquare:
    """`sign` is that of the first cell's excess, for a directional test on a 2 by 2 table."""

    statistic: float = 0.0
    df: int = 0
    sign: float = 0.0

    def __add__(self, other: "ChiSquare") -> "ChiSquare":
        return ChiSquare(self.statistic + other.statistic, self.df + other.df)


def expected(table: Array) -> Array:
    return np.outer(table.sum(axis=1), table.sum(axis=0)) / max(table.sum(), 1e-300)


def independence(table: Array) -> ChiSquare:
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    if min(table.shape) < 2:
        return ChiSquare()
    means = expected(table)
    thin = table.shape == (2, 2) and means.min() < _FEWEST
    statistic = _fisher(table) if thin else float(((table - means) ** 2 / means).sum())
    df = (table.shape[0] - 1) * (table.shape[1] - 1)
    return ChiSquare(statistic, df, float(np.sign(table[0, 0] - means[0, 0])))


def _fisher(table: Array) -> float:
    from scipy.special import chdtri, gammaln

    (a, b), (c, d) = np.rint(table)
    shift = np.arange(-min(a, d), min(b, c) + 1)
    log_ways = -gammaln(np.array([a + shift, b - shift, c - shift, d + shift]) + 1).sum(axis=0)
    chances = np.exp(log_ways - log_ways.max())
    p = chances[chances <= chances[shift == 0] * (1 + 1e-7)].sum() / chances.sum()
    return float(chdtri(1, max(p, 1e-300)))


def pool_ends(table: Array) -> Array:
    """For columns in order of time: merge the last two, then always at the thinner end."""
    while table.shape[1] > 2 and expected(table).min() < _FEWEST:
        table = np.column_stack([table[:, :-2], table[:, -2:].sum(axis=1)])
        if table[:, 0].sum() < table[:, -1].sum():
            table = table[:, ::-1]
    return table


def pool_thinnest(table: Array, bases: int = 0) -> Array:
    """For unordered categories: merge the thinnest cell's row or column with the next thinnest.

    The last `bases` rows are never merged, and the table keeps more rows and columns than that.
    """
    least = max(bases + 1, 2)
    while min(table.shape) >= least and max(table.shape) > least:
        means = expected(table)
        mixtures = len(table) - bases
        if table.shape[1] == least:
            means = means[:mixtures]
        column, row = divmod(int(means.T.argmin()), len(means))
        if means[row, column] >= _FEWEST:
            break
        by_column = row >= mixtures or table[row].mean() > table[:, column].mean()
        if least in table.shape:
            by_column = len(table) == least
        if by_column:
            table = _merge(table.T, column, table.shape[1]).T
        else:
            table = _merge(table, row, mixtures)
    return table


def _merge(table: Array, row: int, candidates: int) -> Array:
    totals = table[:candidates].sum(axis=1)
    totals[row] = np.inf
    partner = int(totals.argmin())
    merged = table.copy()
    merged[row] += table[partner]
    return np.delete(merged, partner, axis=0)


def mixture(table: Array, bases: int) -> ChiSquare:
    """Whether the first rows are mixtures of the last `bases`, by Pearson's statistic.

    The mixtures are fitted by EM from several starts (Yantis, Meyer & Smith 1991, Psychological
    Bulletin 110:350).
    """
    if not table[-bases:].any(axis=1).all():
        return ChiSquare()
    table = pool_thinnest(table, bases)
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    mixed, pure = table[:-bases], table[-bases:]
    df = len(mixed) * (table.shape[1] - bases)
    if df <= 0:
        return ChiSquare()
    shares = np.random.default_rng(0).dirichlet(np.ones(bases), (6, len(mixed)))
    cells = np.broadcast_to(_proportions(pure + 0.5), (len(shares), *pure.shape))
    for _ in range(20_000):
        ratio = mixed / np.maximum(shares @ cells, 1e-300)
        previous = shares
        shares = _proportions(shares * (ratio @ cells.mT))
        cells = _proportions(pure + cells * (previous.mT @ ratio))
        if np.abs(shares - previous).max() < 1e-9:
            break
    fitted = np.maximum(np.concatenate([shares @ cells, cells], axis=1), 1e-300)
    means = fitted[(table * np.log(fitted)).sum(axis=(1, 2)).argmax()] * table.sum(axis=1)[:, None]
    return ChiSquare(float(((table - means) ** 2 / means).sum()), df)


def _proportions(counts: Array) -> Array:
    return counts / counts.sum(axis=-1, keepdims=True)
