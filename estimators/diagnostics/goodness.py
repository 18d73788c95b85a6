"""Goodness of fit of the fully time-dependent models, and the overdispersion it implies."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from estimators.data.arrays import recovery_matrix
from estimators.data.coding import UNSAMPLED, distinct_rows, live_codes, looks_paired, states_in
from estimators.data.histories import EncounterHistories, as_level, column_of, encountered, take
from estimators.diagnostics import components
from estimators.diagnostics.components import Component
from estimators.diagnostics.contingency import ChiSquare
from estimators.errors import EstimationError
from estimators.results import Level, Result, SignificanceTest

OVERALL = "overall"
_LIVE, _RECOVERIES = ("cjs", "popan", "pradel"), ("brownie", "seber")
_SIGNED = ("TEST3.SR", "TEST2.CT")
_ADVICE = {
    "TEST3.SR": "newly marked birds return at a different rate (transients or young): try tsm",
    "TEST3G.SR": "newly marked birds return at a different rate (transients or young): try tsm",
    "TEST2.CT": "capture depends on capture at the last occasion: try a mixture in p",
    "TESTM.ITEC": "capture depends on capture at the last occasion",
    "TEST3G.WBWA": "birds remember the state they came from, which the model ignores",
    "DIRECT": "recovery differs in the first year after ringing: try tsm",
}


@dataclass(frozen=True, kw_only=True)
class GoodnessOfFit(Result):
    """Totals have an empty `where`. Components name their occasion, and any group and state."""

    def total(self, name: str = OVERALL) -> SignificanceTest:
        for test in self.tests:
            if test.name == name and not test.where:
                return test
        raise KeyError(f"There is no test {name}")

    def c_hat(self, *, without: Sequence[str] = ()) -> float:
        """Statistic over degrees of freedom, and at least 1. It is 1 if nothing can be tested.

        without: tests whose effect the model allows for, such as "TEST3.SR" for one with `tsm`.
        """
        tests = [self.total(), *(self.total(name) for name in without)]
        statistic, df = (
            values[0] - sum(values[1:])
            for values in ([t.statistic or 0 for t in tests], [t.df or 0 for t in tests])
        )
        return max(statistic / df, 1.0) if df > 0 else 1.0

    def _heading(self) -> tuple[str, dict[str, float | None]]:
        title, figures = super()._heading()
        return f"Goodness of fit: {title}", {**figures, "c-hat": self.c_hat()}


def has_contingency_tests(model: str, data: EncounterHistories) -> bool:
    return model in _LIVE + _RECOVERIES or (model == "multistate" and not looks_paired(data))


def goodness_of_fit(
    model: str, data: EncounterHistories, *, by: Sequence[str] = ()
) -> GoodnessOfFit:
    """Contingency tests of the time-dependent model, within the groups that the columns `by` make.

    For cjs, popan and pradel: TEST3.SR, TEST3.SM, TEST2.CT and TEST2.CL, with any states pooled.
    For multistate: TEST3G.SR, TEST3G.SM, TEST3G.WBWA, TESTM.ITEC and TESTM.LTEC.
    For brownie and seber: DIRECT and LATER, which compare the rows of the recovery matrix.
    """
    if not has_contingency_tests(model, data):
        raise EstimationError(
            f"There are no contingency tests for {model} on these data. Fit the model and use "
            "bootstrap_goodness_of_fit."
        )
    data, warnings = encountered(data)
    columns = {name: column_of(data, name) for name in ([by] if isinstance(by, str) else by)}
    examples, group = distinct_rows(np.zeros(len(data)), *columns.values())
    states = "" if model in _RECOVERIES else states_in(data)
    found: dict[str, list[tuple[ChiSquare, dict[str, Level]]]] = {}
    for number, example in enumerate(examples):
        labels = {name: as_level(values[example]) for name, values in columns.items()}
        part = take(data, np.flatnonzero(group == number))
        for name, occasion, result, state in _components(model, part, states, warnings):
            where = {**labels, "occasion": occasion + 1}
            if state is not None:
                where["stratum"] = int(states[state]) if states.isdecimal() else states[state]
            found.setdefault(name, []).append((result, where))

    names = _names(model, states)
    totals = {name: sum((r for r, _ in found.get(name, [])), ChiSquare()) for name in names}
    overall = _test(OVERALL, sum(totals.values(), ChiSquare()), {})
    tests = [overall, *(_test(name, total, {}) for name, total in totals.items())]
    warnings += [
        f"{test.name} is significant: {_ADVICE[test.name]}."
        for test in tests
        if test.name in _ADVICE and test.p_value is not None and test.p_value < 0.05
    ]
    if not overall.df:
        warnings.append("There are too few occasions or encounters to test the fit.")
    tests += [_signed(name, [r for r, _ in found[name]]) for name in _SIGNED if name in found]
    tests += [_test(name, result, where) for name in found for result, where in found[name]]
    return GoodnessOfFit(
        model=model,
        estimates=(),
        tests=tuple(tests),
        sample_size=float(np.abs(data.freq).sum()),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _names(model: str, states: str) -> tuple[str, ...]:
    if model in _RECOVERIES:
        return "DIRECT", "LATER"
    if model == "multistate" and len(states) > 1:
        return "TEST3G.SR", "TEST3G.SM", "TEST3G.WBWA", "TESTM.ITEC", "TESTM.LTEC"
    return "TEST3.SR", "TEST3.SM", "TEST2.CT", "TEST2.CL"


def _components(
    model: str, data: EncounterHistories, states: str, warnings: list[str]
) -> Iterable[Component]:
    if model in _RECOVERIES:
        return components.by_cohort(recovery_matrix(data).counts, *_names(model, states))
    live = live_codes(data, states)
    # Dots before a bird's marking change nothing.
    unsampled = (live == UNSAMPLED) & np.logical_or.accumulate(live > 0, axis=1)
    if (unsampled.any(axis=0) & (live > 0).any(axis=0)).any():
        warnings.append("The tests take a dot as 0 at occasions that were sampled for other birds.")
    sampled = np.flatnonzero((live != UNSAMPLED).any(axis=0))
    live = live[:, sampled]
    if model == "multistate" and len(states) > 1:
        parts = components.multistate(live, data.freq, len(states))
    else:
        parts = components.single_state(np.minimum(live, 1), data.freq)
    return [part._replace(occasion=int(sampled[part.occasion])) for part in parts]


def _test(name: str, result: ChiSquare, where: Mapping[str, Level]) -> SignificanceTest:
    from scipy.special import chdtrc

    p = float(chdtrc(result.df, result.statistic)) if result.df else None
    return SignificanceTest(name, result.statistic, result.df, p, where)


def _signed(name: str, results: Sequence[ChiSquare]) -> SignificanceTest:
    """A normal deviate: positive for transients, and for birds that shun the trap."""
    z = sum(r.sign * math.sqrt(r.statistic) for r in results) / math.sqrt(len(results))
    return SignificanceTest(f"{name} signed", z, None, math.erfc(abs(z) / math.sqrt(2)))
