"""The report's text, in order."""

from collections.abc import Iterator
from typing import Any

from reportlab.platypus import Flowable, KeepTogether

from reports.pdf.charts import by_season
from ringing.dates import Seasons
from ringing.models import Finding
from ringing.pdf.style import figure, interval, table, text


def story(inputs: dict[str, Any], results: dict[str, Any]) -> Iterator[Flowable]:
    seasons = Seasons.starting(inputs["season_start"])
    yield text(inputs["name"], "title")
    yield text(f"Annual survival report, season {seasons.label(inputs['season'])}", "subtitle")
    yield text(", ".join(inputs["species"]), "species")
    for species in results["species"]:
        yield from _survival(species, seasons)
    yield from _records(inputs, seasons)
    yield text("Method", "heading")
    yield text(
        "A bird counts as met in a season if it was caught, or if a reading of it was accepted. "
        "The Cormack-Jolly-Seber model tells death apart from being missed. The mean comes from "
        "a model with constant survival, and detection that differs between seasons. Birds "
        "ringed as chicks or juveniles are left out; those of unknown age count as adults."
    )
    yield text(inputs["credit"], "caption")


def _survival(species: dict[str, Any], seasons: Seasons) -> Iterator[Flowable]:
    yield text(f"Adult survival of {species['species']}", "heading")
    if "problem" in species:
        yield text(f"This cannot be estimated yet. {species['problem']}")
        return
    mean = species["mean"]
    yield text(figure(mean["estimate"]), "headline")
    yield text(
        f"The 95% interval is {interval(mean)}, from {species['birds']:,} birds. This is apparent "
        "survival: a bird that leaves for good, or loses its marks, counts as dead."
    )
    if rows := species["by_season"]:
        caption = text(
            "Survival from each season to the next. The dashed line is the mean.", "caption"
        )
        yield KeepTogether([by_season(rows, seasons, mean["estimate"]), caption])
        yield table(
            ("From season", "Survival", "Standard error", "95% interval"),
            [
                (seasons.label(r["season"]), figure(r["estimate"]), figure(r["se"]), interval(r))
                for r in rows
            ],
        )
    if rows := species["detection"]:
        caption = text("The chance that a living adult was met in each season.", "caption")
        yield KeepTogether([text("Detection", "subheading"), by_season(rows, seasons), caption])


def _records(inputs: dict[str, Any], seasons: Seasons) -> Iterator[Flowable]:
    yield text("The records", "heading")
    yield text(f"Birds ringed: {inputs['birds']:,}. Carcasses reported: {inputs['carcasses']:,}.")
    yield table(("Sightings", "Number"), list(inputs["sightings"].items()), 0.7)
    if inputs["findings"]:
        found = [(Finding.Kind(kind).label, n) for kind, n in sorted(inputs["findings"].items())]
        yield table(("Found by the checks", "Sightings"), found, 0.7)
