"""Estimate survival from a report's frozen inputs."""

from typing import Any

from estimators import EncounterHistories, Estimate, EstimationError, fit
from ringing.models.birds import YOUNG


def analyse(inputs: dict[str, Any]) -> dict[str, Any]:
    """Each species apart, the one with the most birds first. Its adults give the headline."""
    rows = inputs["histories"]
    by_size = sorted(inputs["species"], key=lambda name: -sum(r[4] for r in rows if r[1] == name))
    species = [_adults(inputs, name) for name in by_size]
    survival = [one["mean"] for one in species if one.get("mean")]
    return {"species": species, "survival": survival, "headline": next(iter(survival), None)}


def _adults(inputs: dict[str, Any], species: str) -> dict[str, Any]:
    rows = [row for row in inputs["histories"] if row[1] == species and row[3] not in YOUNG]
    result: dict[str, Any] = {"species": species, "birds": sum(row[4] for row in rows)}
    if not any(row[0].count("1") > 1 for row in rows):
        return result | {"problem": "No bird ringed as an adult was met again in a later season."}
    data = EncounterHistories(
        [row[0] for row in rows], [row[4] for row in rows], begin_time=inputs["first_season"]
    )
    try:
        constant = fit("cjs", data, formulas={"p": "~time"})
        yearly = fit("cjs", data, formulas={"Phi": "~time", "p": "~time"})
    except EstimationError as error:
        return result | {"problem": str(error)}
    mean = constant.get("Phi")
    if mean.estimate is None:
        return result | {"problem": "There are too few seasons to tell death from being missed."}
    return result | {
        "mean": {"method": "cjs", "group": "adults", "species": species, **_figures(mean)},
        "by_season": [_dated(row) for row in yearly.select("Phi") if row.estimate is not None],
        "detection": [_dated(row) for row in constant.select("p") if row.estimate is not None],
    }


def _figures(row: Estimate) -> dict[str, Any]:
    return {name: row.as_dict()[name] for name in ("estimate", "se", "lcl", "ucl")}


def _dated(row: Estimate) -> dict[str, Any]:
    return {"season": row.where["time"], **_figures(row)}
