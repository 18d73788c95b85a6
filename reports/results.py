"""Put a report's analyses together, and choose what it leads with."""

from collections.abc import Iterable, Mapping
from typing import Any

from reports.catalogue import METHODS
from reports.histories import live_part
from reports.models import Analysis, Job
from reports.returners import only_returners

Row = dict[str, Any]

# In order of preference. See docs/reports.md.
HEADLINE_METHODS = (
    "misread",
    "cjs-averaged",
    "cjs",
    "burnham",
    "seber",
    "known-fate",
    "cjs-young",
    "roberts",
)
_PRECISE_ENOUGH = 0.2  # the width of the interval


def assemble(inputs: Row, analyses: Iterable[Analysis]) -> Row:
    outcomes = {(row["species"], row["method"]): row for row in inputs["not_run"]}
    for analysis in analyses:
        failed = analysis.state == Job.State.FAILED
        outcomes[analysis.species, analysis.method] = {**analysis.result, "failed": failed}

    by_species: dict[str, dict[str, Row]] = {species: {} for species in inputs["species"]}
    survival, others = list[Row](), list[Row]()
    for species, found in by_species.items():
        for name, method in METHODS.items():
            outcome = outcomes.get((species, name), {})
            found[name] = {
                **{key: getattr(method, key) for key in ("title", "citation", "topic", "caveat")},
                "figures": [],
                "failed": False,
                **{
                    k: outcome[k]
                    for k in ("figures", "details", "problem", "failed")
                    if k in outcome
                },
            }
            figures = found[name]["figures"]
            about = {"method": name, "species": species, "title": method.title}
            for figure in figures:
                if method.topic == "survival" and figure["kind"] != "rate":
                    survival.append(about | figure)
                else:
                    topic = "other" if method.topic == "survival" else method.topic
                    others.append(about | figure | {"topic": topic})
    headlines = [row for species in by_species if (row := _headline(inputs, species, survival))]
    return {
        "headline": next(iter(headlines), None),
        "headlines": headlines,
        "survival": [row for row in survival if row["kind"] != "index"],
        "indices": [row for row in survival if row["kind"] == "index"],
        "figures": others,
        "analyses": by_species,
    }


def _headline(inputs: Row, species: str, survival: list[Row]) -> Row | None:
    usable: dict[str, Row] = {}
    for row in survival:
        has_interval = None not in (row["lcl"], row["ucl"]) and row["lcl"] < row["ucl"]
        is_survival = row["kind"] != "index" and row["estimate"] <= 1
        if (row["species"], row["group"]) == (species, "adults") and has_interval and is_survival:
            usable.setdefault(row["method"], row)
    if chosen := usable.get(inputs["settings"]["headline"]):
        return chosen
    if "roberts" in usable and holds_only_returners(inputs, species):
        return usable["roberts"]
    ranked = [usable[method] for method in HEADLINE_METHODS if method in usable]
    return min(ranked, key=lambda row: max(row["ucl"] - row["lcl"], _PRECISE_ENOUGH), default=None)


def holds_only_returners(inputs: Mapping[str, Any], species: str) -> bool:
    rows = (row for row in inputs["histories"] if row["species"] == species)
    return only_returners(
        (live_part(row["ch"], inputs["live_seasons"]), row["freq"]) for row in rows
    )
