"""All the estimates of survival, side by side."""

from collections.abc import Iterator

from reports.charts.forest import forest
from reports.content.blocks import Block, Chart, Text
from reports.content.survival import for_each_species
from reports.content.wording import Row


@for_each_species("All methods compared")
def all_methods(inputs: Row, results: Row, species: str) -> Iterator[Block]:
    rows = [row for row in (*results["survival"], *results["indices"]) if row["species"] == species]
    if len(rows) < 2 or not any(row["species"] == species for row in results["headlines"]):
        return
    headline = next(row for row in results["headlines"] if row["species"] == species)
    yield Chart(
        forest(rows, headline),
        "Annual survival with 95% intervals. Squares are true survival. Circles are apparent "
        "survival, in which leaving counts as dying. Crosses are indices, which are biased in "
        "known ways. The methods share records, so their agreement is not independent proof."
        " The dashed line is the estimate that this report leads with.",
    )
    if any(row["estimate"] > 1 for row in rows):
        yield Text(
            "An estimate above 1 is shown as it came out: its method's assumptions fail here."
        )
