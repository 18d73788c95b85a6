"""Write many rows at the speed of the database, which Django's bulk methods are far from."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from operator import itemgetter
from typing import Any

from django.apps import apps
from django.db import connections, models

from ringing.batches import batches

_AS_THEY_ARE = (
    models.CharField, models.TextField, models.IntegerField, models.FloatField,
    models.BooleanField, models.ForeignKey,
)  # fmt: skip
_PLAIN = {str, int, float, bool, type(None)}


def for_database(fields: Sequence[Any], rows: Sequence[Sequence[Any]]) -> list[tuple[Any, ...]]:
    """Rows as the driver takes them. A column's dates are few, so each is converted once."""
    database, columns = connections["default"], []
    for field, values in zip(fields, zip(*rows, strict=True), strict=False):
        if isinstance(field, _AS_THEY_ARE) and set(map(type, values)) <= _PLAIN:
            columns.append(values)
            continue
        convert = partial(field.get_db_prep_save, connection=database)
        if isinstance(field, models.JSONField):
            columns.append(tuple("{}" if value == {} else convert(value) for value in values))
        else:
            columns.append(tuple(map(cache(convert), values)))
    return list(zip(*columns, strict=True))


def insert_rows(model: Any, fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """Each row is its values, id included."""
    database = connections["default"]
    quote = database.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(f.column) for f in fields)})"
    for batch in batches(rows):
        prepared = for_database(fields, batch)
        with database.cursor() as cursor:
            if database.vendor == "postgresql":
                with (
                    database.wrap_database_errors,
                    cursor.copy(f"COPY {target} FROM STDIN") as copy,
                ):
                    for row in prepared:
                        copy.write_row(row)
            else:
                marks = ", ".join(["%s"] * len(fields))
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", prepared)


def update_rows(model: Any, fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """Each row is its values, then its id."""
    database, given = connections["default"], [*fields, model._meta.pk]
    quote = database.ops.quote_name
    table, names = quote(model._meta.db_table), [quote(field.column) for field in fields]
    for batch in batches(rows):
        prepared = for_database(given, batch)
        with database.cursor() as cursor:
            if database.vendor == "postgresql":
                # Without a type's length, to which a cast would cut a text in silence.
                arrays = ", ".join(f"%s::{f.db_type(database).split('(')[0]}[]" for f in given)
                cursor.execute(
                    f"UPDATE {table} SET {', '.join(f'{name} = new.{name}' for name in names)} "
                    f"FROM unnest({arrays}) AS new ({', '.join(names)}, id) "
                    f"WHERE {table}.id = new.id",
                    [list(column) for column in zip(*prepared, strict=True)],
                )
            else:
                assignments = ", ".join(f"{name} = %s" for name in names)
                cursor.executemany(f"UPDATE {table} SET {assignments} WHERE id = %s", prepared)


@contextmanager
def checking_keys_meanwhile() -> Iterator[None]:
    """Have PostgreSQL check foreign keys during the block, and not while we wait at the commit.

    Threads may share a psycopg connection: a query within the block just waits its turn.
    """
    database = connections["default"]
    if database.vendor != "postgresql":
        yield
        return
    statement = "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"
    with ThreadPoolExecutor(1) as pool:
        checked = pool.submit(database.connection.execute, statement)
        yield
    with database.wrap_database_errors:
        checked.result().close()


def update_statistics() -> None:
    """PostgreSQL plans its queries by samples that it takes only some time after a commit."""
    database = connections["default"]
    if database.vendor == "postgresql":
        tables = (model._meta.db_table for model in apps.get_app_config("ringing").get_models())
        names = ", ".join(map(database.ops.quote_name, sorted(set(tables))))
        with database.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {names}")


def insert_records(records: Sequence[Any]) -> None:
    """As `bulk_create`. Call within a transaction."""
    model = type(records[0])
    fields = model._meta.concrete_fields
    keys = {field.name: field.attname for field in fields if field.is_relation}
    stamped = [field for field in fields if getattr(field, "auto_now_add", False)]
    stamps = {field.attname: field.pre_save(records[0], True) for field in stamped}
    for record, pk in zip(records, _new_ids(model, len(records)), strict=True):
        values, state = vars(record), record._state
        values.update(stamps, id=pk)
        state.adding, state.db = False, "default"
        for name, related in state.fields_cache.items():
            if related is not None and name in keys:
                values[keys[name]] = related.pk  # it may have been stored since it was assigned
    row = itemgetter(*(field.attname for field in fields))
    insert_rows(model, fields, (row(vars(record)) for record in records))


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
