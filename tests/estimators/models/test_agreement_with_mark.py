"""Every model in the reference data, through the `estimate` command."""

import csv
from math import lgamma

import numpy as np
import pytest

from estimators import fit, read_histories
from tests.estimators.mark import DATA_SETS, INP_OPTIONS, arguments, data_file, expected

CASES = [(name, number) for name, count in DATA_SETS.items() for number in range(count)]
WITH_INP = [
    "blackduck", "burnham_ld1", "capsid", "chase_salmon", "dipper", "geese", "mallard_adult",
    "missing_occasion_dot", "mstrata", "robust",
]  # fmt: skip
DERIVED = {
    "S Overall Survival": "overall_survival",
    "B Net Births": "arrivals",
    "Lambda Population Change": "Lambda",
}
# Where the reference itself is at fault. Each has a test of its own below, which shows why.
UNFLAGGED = ("geese", "S(s*t)p(s*t)Psi(s,s'*t)")
STOPPED_SHORT = ("mstrata", "S(s+t)p(s+t)Psi(s,s')")
STOPPED_SHORT_IN_N = ("capsid", "POPAN Phi(t)p(.)pent(t)")


def model_named(data_set, name):
    return next(model for model in expected(data_set)["models"] if model["name"] == name)


def pairs(result, model):
    """Each of MARK's estimates with ours. MARK lists a shared parameter once, as p=c."""
    for theirs in model["real"]:
        for name in theirs["parameter"].split("="):
            (ours,) = (
                row
                for row in result["estimates"]
                if row["parameter"] == name and row["where"] == theirs["where"]
            )
            yield theirs, ours


@pytest.mark.parametrize(("data_set", "number"), CASES)
def test_model_agrees(estimate, data_set, number):
    models = expected(data_set)["models"]
    assert len(models) == DATA_SETS[data_set]
    model = models[number]
    case = data_set, model["name"]
    result = estimate(*arguments(data_set, model))

    assert result["converged"]
    assert result["neg2lnL"] == pytest.approx(model["neg2lnL"], abs=0.02)
    assert result["npar"] == model["npar"]
    assert result["aicc"] == pytest.approx(model["AICc"], abs=0.03)
    at_boundary = any("boundary" in row.get("flags", ()) for row in model["real"])
    for theirs, ours in pairs(result, model):
        if "not_identifiable" in theirs.get("flags", ()):
            assert (ours["estimate"], ours["flags"]) == (None, ["not_identifiable"])
        elif not _reference_at_fault(case, theirs):
            assert ours["estimate"] == pytest.approx(theirs["estimate"], abs=0.001), theirs
            assert ("boundary" in ours["flags"]) == ("boundary" in theirs.get("flags", ()))
            if not at_boundary and case != STOPPED_SHORT:
                assert ours["se"] == pytest.approx(theirs["se"], rel=0.02), theirs


def _reference_at_fault(case, row):
    if case == UNFLAGGED:
        return row["where"] == {"stratum": 1, "tostratum": 3, "time": 5}
    if case == STOPPED_SHORT:
        return (row["parameter"], row["where"].get("time")) == ("p", 4)
    return case == STOPPED_SHORT_IN_N and row["parameter"] == "N"


@pytest.mark.parametrize("data_set", WITH_INP)
def test_inp_file_gives_the_same_fit(estimate, data_set):
    (file,) = data_file(data_set).parent.glob("*.inp")
    models = expected(data_set)["models"]
    model = models[{"blackduck": -1, "dipper": 4}.get(data_set, 1)]
    result = estimate(*arguments(data_set, model, file), *INP_OPTIONS.get(data_set, ()))
    assert result["neg2lnL"] == pytest.approx(model["neg2lnL"], abs=0.02)
    for theirs, ours in pairs(result, model):
        if "not_identifiable" not in theirs.get("flags", ()):
            assert ours["estimate"] == pytest.approx(theirs["estimate"], abs=0.001)


@pytest.mark.parametrize(
    ("data_set", "name"),
    [
        ("blackduck", "S(min+adult*weight)"),
        ("dipper", "POPAN Phi(t)p(.)pent(t)"),
        ("dipper", "Pradel Phi(t)p(.)f(t)"),
        ("robust", "Huggins S(.) Markov(.) p(.) c(.)"),
        ("robust", "Full S(.) random(.) p=c(primary)"),
    ],
)
def test_derived_quantities_agree(estimate, data_set, name):
    model = model_named(data_set, name)
    rows = estimate(*arguments(data_set, model))["estimates"]
    names = {**DERIVED, "N Population Size": "abundance" if "POPAN" in name else "N"}
    shared = names.keys() & model["derived"].keys()
    assert shared
    for title in shared:
        ours = [row for row in rows if row["parameter"] == names[title]]
        for measure, tolerance in (("estimate", 1e-4), ("se", 0.02)):
            theirs = [row[measure] for row in model["derived"][title]]
            assert [row[measure] for row in ours] == pytest.approx(theirs, rel=tolerance)


@pytest.mark.parametrize("seed", range(8))
def test_the_best_peak_of_dupuis_data_is_found_from_any_seed(seed):
    result = fit("multistate", read_histories(data_file("dupuis_local_minimum")), seed=seed)
    best = min(expected("dupuis_local_minimum")["models"][0]["neg2lnL_all_starts"])
    assert result.neg2lnL == pytest.approx(best, abs=0.02)


def plain_multistate_neg2lnL(data_set, states, survival, p, psi):
    """History by history, with none of the engine. The arrays are by time and state."""
    total = 0.0
    with data_file(data_set).open() as file:
        for row in csv.DictReader(file):
            history = row["ch"].lstrip("0")
            alive, dead = np.eye(len(states))[states.index(history[0])], 0.0
            for t, symbol in enumerate(history[1:], len(row["ch"]) - len(history)):
                dead = (dead + alive @ (1 - survival[t])) * (symbol == "0")
                seen = np.array([state == symbol for state in states])
                alive = (
                    (alive * survival[t]) @ psi[t] * (1 - p[t] if symbol == "0" else p[t] * seen)
                )
            total -= 2 * int(row["freq"]) * np.log(alive.sum() + dead)
    return total


def multistate_arrays(rows, states, intervals):
    survival, p = np.zeros((2, intervals, len(states)))
    psi = np.zeros((intervals, len(states), len(states)))
    for row in rows:
        where = row["where"]
        state = states.index(str(where["stratum"]))
        if row["parameter"] == "S":
            survival[where["time"] - 1, state] = row["estimate"]
        elif row["parameter"] == "p":
            p[where["time"] - 2, state] = row["estimate"]
        else:
            time = where["time"] - 1 if "time" in where else slice(None)
            psi[time, state, states.index(str(where["tostratum"]))] = row["estimate"]
    return survival, p, psi + np.eye(len(states)) * (1 - psi.sum(axis=2, keepdims=True))


def test_mark_stopped_short_of_a_boundary_in_mstrata(estimate):
    model = model_named(*STOPPED_SHORT)
    ours = estimate(*arguments("mstrata", model))["estimates"]
    values = [
        plain_multistate_neg2lnL("mstrata", "ABC", *multistate_arrays(rows, "ABC", 3))
        for rows in (ours, model["real"])
    ]
    assert values[0] < values[1] - 1e-4
    assert values[1] == pytest.approx(model["neg2lnL"], abs=0.001)


def test_an_estimate_that_the_geese_reference_does_not_flag_is_confounded(estimate):
    model = model_named(*UNFLAGGED)
    survival, p, psi = multistate_arrays(model["real"], "123", 5)
    before = plain_multistate_neg2lnL("geese", "123", survival, p, psi)
    # Only the products S * Psi * p of the last interval matter, so trade p for S * Psi.
    flows = survival[4, :, None] * psi[4] / [1, 1, 1.4]
    p[4, 2] *= 1.4
    survival[4], moved = flows.sum(axis=1), psi[4, 0, 2]
    psi[4] = flows / survival[4, :, None]
    assert psi[4, 0, 2] < 0.75 * moved
    assert plain_multistate_neg2lnL("geese", "123", survival, p, psi) == pytest.approx(
        before, abs=1e-6
    )
    rows = estimate(*arguments("geese", model))["estimates"]
    (ours,) = (row for row in rows if row["where"] == {"stratum": 1, "tostratum": 3, "time": 5})
    assert ours["flags"] == ["not_identifiable"]


def test_mark_stopped_short_in_the_capsids_population_size(estimate):
    model = model_named(*STOPPED_SHORT_IN_N)
    with data_file("capsid").open() as file:
        histories = [(row["ch"], int(row["freq"])) for row in csv.DictReader(file)]

    def plain_neg2lnL(rows):
        phi, (p,), pent, (size,) = (
            [row["estimate"] for row in rows if row["parameter"] == name]
            for name in ("Phi", "p", "pent", "N")
        )
        unmarked, never = [1 - sum(pent)], [1.0]
        for t in range(12):
            unmarked.append(unmarked[-1] * (1 - p) * phi[t] + pent[t])
            never.insert(0, 1 - phi[11 - t] + phi[11 - t] * (1 - p) * never[0])
        f0 = size - sum(abs(freq) for _, freq in histories)
        total = lgamma(size + 1) - lgamma(f0 + 1) + f0 * np.log(1 - p * sum(unmarked))
        for ch, freq in histories:
            first, last = ch.index("1"), ch.rindex("1")
            chance = unmarked[first] * np.prod(phi[first:last]) * (never[last] if freq > 0 else 1)
            chance *= p ** ch.count("1") * (1 - p) ** ch[first:last].count("0")
            total += abs(freq) * np.log(chance)
        return -2 * total

    ours = estimate(*arguments("capsid", model))["estimates"]
    assert plain_neg2lnL(ours) < plain_neg2lnL(model["real"]) - 1e-5
    sizes = [next(r for r in rows if r["parameter"] == "N") for rows in (ours, model["real"])]
    assert sizes[0]["estimate"] == pytest.approx(sizes[1]["estimate"], abs=0.001 * sizes[1]["se"])
