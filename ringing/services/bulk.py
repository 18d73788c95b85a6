"""Insert many rows at the speed of the database, which `bulk_create` is far from."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from django.db import connections, models

from ringing.batches import batches

_AS_THEY_ARE = (
    models.CharField, models.TextField, models.IntegerField, models.FloatField,
    models.BooleanField, models.ForeignKey,
)  # fmt: skip
_PLAIN = {str, int, float, bool}


def insert_rows(model: Any, fields: Sequence[Any], rows: Iterable[list[Any]]) -> None:
    """Each row is a list of its values, id included. The lists are changed."""
    database = connections["default"]
    quote = database.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(f.column) for f in fields)})"
    converters: list[tuple[bool, Callable[[Any], Any]]] = [
        (isinstance(f, _AS_THEY_ARE), partial(f.get_db_prep_save, connection=database))
        for f in fields
    ]
    for batch in batches(rows):
        for place, (plain, convert) in enumerate(converters):
            for row in batch:
                if (value := row[place]) is not None and not (plain and type(value) in _PLAIN):
                    row[place] = convert(value)
        with database.cursor() as cursor:
            if database.vendor == "postgresql":
                with (
                    database.wrap_database_errors,
                    cursor.copy(f"COPY {target} FROM STDIN") as copy,
                ):
                    for row in batch:
                        copy.write_row(row)
            else:
                marks = ", ".join(["%s"] * len(fields))
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", batch)


def insert_records(records: Sequence[Any]) -> None:
    """As `bulk_create`. Call within a transaction."""
    model = type(records[0])
    fields = model._meta.concrete_fields
    for record, pk in zip(records, _new_ids(model, len(records)), strict=True):
        record._prepare_related_fields_for_save("bulk_create")
        record.pk, record._state.adding, record._state.db = pk, False, "default"
    stamped = [field for field in fields if getattr(field, "auto_now_add", False)]
    stamps = {field.attname: field.pre_save(records[0], True) for field in stamped}
    names = [field.attname for field in fields]
    for record in records:
        vars(record).update(stamps)
    insert_rows(model, fields, ([vars(record)[name] for name in names] for record in records))


def skip_ids(model: Any, highest: int) -> None:
    """Make sure that later rows get ids above this one."""
    database, table = connections["default"], model._meta.db_table
    with database.cursor() as cursor:
        if database.vendor == "postgresql":
            sequence = "pg_get_serial_sequence(%s, %s)"
            names = [database.ops.quote_name(table), model._meta.pk.column]
            cursor.execute(
                f"SELECT setval({sequence}, GREATEST(nextval({sequence}) - 1, %s))",
                [*names, *names, highest],
            )
        else:
            highest = max(highest, _new_ids(model, 1)[0] - 1)
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, highest])


def _new_ids(model: Any, count: int) -> Sequence[int]:
    database, table = connections["default"], model._meta.db_table
    with database.cursor() as cursor:
        if database.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval((SELECT pg_get_serial_sequence(%s, %s))::regclass) "
                "FROM generate_series(1, %s)",
                [database.ops.quote_name(table), model._meta.pk.column, count],
            )
            return [pk for (pk,) in cursor.fetchall()]
        # SQLite has one writer at a time, and moves its sequence on as the rows go in.
        cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone() or (0,)
        return range(last + 1, last + 1 + count)
