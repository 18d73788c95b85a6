"""What the methods should find in a simulated goose scheme."""

from statistics import fmean

from ringing.demo import geese
from tests.schemes import LEG_PAIR


def planted(simulation):
    """By method and parameter."""
    truth = geese.Truth()
    seasons = range(truth.first_season, truth.first_season + len(truth.ringed))
    unnoticed = truth.misread * fmean(_look_alikes_in_use(simulation, s) for s in seasons)
    # To an observer, a bird that loses either ring is as good as dead.
    identifiable = truth.survival * (1 - truth.ring_loss) ** 2
    return {
        ("reversals", "rate"): truth.reversed,
        ("undetected-misreading", "p_by_colours"): unnoticed,
        ("undetected-misreading", "p_mean"): unnoticed,
        ("widowed-misreading", "p_strict"): unnoticed,
        ("ring-loss", "loss_by_age"): truth.ring_loss,
        ("ring-loss", "loss"): truth.ring_loss,
        ("resighting", "S_mean"): identifiable,
        ("counts", "S_mean"): truth.survival,
        ("haldane", "S"): truth.survival,
        ("seber", "S"): truth.survival,
        ("burnham", "S"): identifiable,
    }


def _look_alikes_in_use(simulation, season):
    """The chance that changing one symbol of a code in use gives another in use."""
    dead = {row["ring"] for row in simulation.tables["carcasses"] if row["date"].year <= season}
    ringings = simulation.tables["ringings"]
    codes = {r["mark"] for r in ringings if r["date"].year <= season and r["ring"] not in dead}
    return fmean(
        code[:place] + symbol + code[place + 1 :] in codes
        for code in codes
        for place in (1, 3)
        for symbol in LEG_PAIR["symbols"]
        if symbol != code[place]
    )
