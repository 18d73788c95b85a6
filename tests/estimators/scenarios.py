"""A simulated study for each family of models, with the true values of its parameters."""

from dataclasses import dataclass, field

from estimators import EncounterHistories, fit, simulate


def cohorts(occasions, birds, *, marks="1", width=1, every=1, **options):
    """`birds` released in each state at every `every`-th occasion; `width` 2 gives LDLD."""
    ch = [
        ("0" * width * start + mark).ljust(width * occasions, "0")
        for start in range(0, occasions, every)
        for mark in marks
    ]
    return EncounterHistories(ch, [birds] * len(ch), **options)


def in_groups(releases, name, *levels):
    return EncounterHistories(
        releases.ch * len(levels),
        list(releases.freq) * len(levels),
        {name: [level for level in levels for _ in releases.ch]},
        intervals=releases.intervals,
    )


@dataclass(frozen=True)
class Scenario:
    """`checked` holds true values of derived quantities, besides the parameters in `values`."""

    model: str
    releases: EncounterHistories
    values: dict
    options: dict = field(default_factory=dict)
    checked: dict = field(default_factory=dict)

    def simulate(self, seed, scale=1):
        releases = self.releases
        scaled = EncounterHistories(
            releases.ch, releases.freq * scale, releases.covariates, intervals=releases.intervals
        )
        return simulate(self.model, scaled, self.values, seed=seed)

    def fit(self, data, **options):
        return fit(self.model, data, **self.options, **options)

    def against_truth(self, result):
        """Each estimate that is not fixed, with its name and true value."""
        for target, truth in (self.values | self.checked).items():
            name, _, levels = target.rstrip("]").partition("[")
            pairs = (level.split("=") for level in levels.split(",") if level)
            where = {term: int(level) if level.isdigit() else level for term, level in pairs}
            if "fixed" not in (row := result.get(name, **where)).flags:
                yield target, row, truth


MOVES = {"Psi[stratum=A,tostratum=B]": 0.3, "Psi[stratum=B,tostratum=A]": 0.15}
STRATA = {"S[stratum=A]": 0.8, "S[stratum=B]": 0.6, **MOVES}
BY_STRATUM = {"formulas": {"S": "~stratum"}}
ROBUST = cohorts(21, 200, every=3, intervals=[0, 0, 1, 0, 0, 2, *[0, 0, 1] * 4, 0, 0])

SCENARIOS = {
    "cjs": Scenario(
        "cjs",
        in_groups(cohorts(6, 60, intervals=[1, 2, 0.5, 1, 1]), "sex", "F", "M"),
        {"Phi[sex=F]": 0.7, "Phi[sex=M]": 0.8, "p": 0.5},
        {"formulas": {"Phi": "~sex"}},
    ),
    "cjs with transients": Scenario(
        "cjs", cohorts(6, 150), {"Phi": 0.8, "p": 0.6, "tau": 0.3}, {"formulas": {"tau": "~1"}}
    ),
    "cjs with a mixture": Scenario(
        "cjs",
        cohorts(10, 1200, every=10),
        {"Phi": 0.9, "p[mixture=1]": 0.25, "p[mixture=2]": 0.8, "pi": 0.4},
        {"formulas": {"p": "~mixture"}},
    ),
    "popan": Scenario(
        "popan",
        cohorts(6, 800, every=6),
        {"Phi": 0.75, "p": 0.45, "pent": 0.12},
        checked={"N": 800},
    ),
    "pradel": Scenario(
        "pradel",
        cohorts(6, 700, every=6, intervals=[1, 1, 2, 1, 0.5]),
        {"Phi": 0.7, "p": 0.5, "f": 0.4},
        {"formulas": {"f": "~1"}},
        {"Lambda": 1.1},
    ),
    "multistate": Scenario(
        "multistate", cohorts(5, 100, marks="AB"), {**STRATA, "p": 0.6}, BY_STRATUM
    ),
    "multistate with recoveries": Scenario(
        "multistate",
        cohorts(5, 100, marks="AB", width=2),
        {**STRATA, "p": 0.6, "r": 0.3},
        BY_STRATUM,
    ),
    "robust": Scenario(
        "robust",
        ROBUST,
        {"S": 0.85, "GammaDoublePrime": 0.25, "GammaPrime": 0.5, "p": 0.5, "c": 0.6},
    ),
    "brownie": Scenario("brownie", cohorts(6, 400, width=2), {"S": 0.6, "f": 0.1}),
    "seber": Scenario(
        "seber", cohorts(5, 400, width=2, intervals=[1, 2, 1, 0.5, 1]), {"S": 0.6, "r": 0.25}
    ),
    "burnham": Scenario(
        "burnham", cohorts(6, 200, width=2), {"S": 0.7, "p": 0.5, "r": 0.3, "F": 0.8}
    ),
    "barker": Scenario(
        "barker",
        cohorts(6, 400, width=2),
        {"S": 0.75, "p": 0.7, "r": 0.3, "R": 0.4, "RPrime": 0.3, "F": 0.75, "FPrime": 0.3},
    ),
    "lindberg": Scenario(
        "lindberg",
        cohorts(15, 600, width=2, every=3, intervals=[0, 0, 1] * 5),
        {"S": 0.8, "p": 0.5, "r": 0.35, "F": 0.8, "aDoublePrime": 0.7, "aPrime": 0.5},
    ),
    "powell": Scenario(
        "powell",
        in_groups(cohorts(5, 60, marks="AB", width=2), "radio", 0, 1),
        {**STRATA, "p[stratum=A]": 0.5, "p[stratum=B]": 0.3},
        {"formulas": {"S": "~stratum", "p": "~stratum"}},
    ),
    "known-fate": Scenario(
        "known-fate",
        EncounterHistories(["10101010", "00101010", "10100010"], [80, 40, 30]),
        {"S": 0.85},
        checked={"overall_survival": 0.85**4},
    ),
}
