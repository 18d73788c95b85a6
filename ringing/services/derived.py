"""Keep the tables that are worked out from others, writing only what has changed."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from django.db import connection, models

from ringing.batches import batches


def rows_of(
    table: models.QuerySet[Any], owner: str, among: Collection[int] | None
) -> Iterator[Any]:
    """Querysets that together hold the rows of these owners, or else of all."""
    if among is None:
        yield table
    else:
        yield from (table.filter(**{f"{owner}__in": batch}) for batch in batches(among))


def replace_rows(
    table: models.QuerySet[Any],
    columns: Sequence[str],
    wanted: Mapping[int, list[tuple]],
    among: Collection[int] | None,
) -> None:
    """Give each owner, named by the first column, the rows that are wanted for it, or none."""
    owner = columns[0]
    stored = defaultdict(list)
    for rows in rows_of(table.order_by("id"), owner, among):
        for key, *values in rows.values_list(*columns):
            stored[key].append(tuple(values))
    stale = [key for key in {*stored, *wanted} if stored.get(key, []) != wanted.get(key, [])]
    for rows in rows_of(table.model.objects.all(), owner, [key for key in stale if key in stored]):
        rows.delete()
    _insert(table.model, columns, [(key, *row) for key in stale for row in wanted.get(key, ())])


def _insert(model: type[models.Model], columns: Sequence[str], rows: list[tuple]) -> None:
    """`bulk_create` without the model instances, which would take most of the time."""
    quote = connection.ops.quote_name
    names = {field.name: quote(str(field.column)) for field in model._meta.fields}
    for batch in batches(rows, 500):
        values = ", ".join([f"({', '.join(['%s'] * len(columns))})"] * len(batch))
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {quote(model._meta.db_table)} "
                f"({', '.join(names[column] for column in columns)}) VALUES {values}",
                [value for row in batch for value in row],
            )
