"""Write an archive. The same content always gives the same bytes."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from allauth.account.models import EmailAddress
from django.core.files.storage import default_storage

from ringing.batches import batches
from ringing.exchange.archive import tables as layout
from ringing.exchange.streams import Members, encoded, read_out
from ringing.models import Scheme, User

_encode = json.JSONEncoder(
    ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=str
).encode


def archive_members(scheme: Scheme, note: Callable[[str], None]) -> Members:
    files: set[str] = set()
    contents: dict[str, dict[str, Any]] = {}

    def table(name: str, columns: list[str], rows: Iterable[list[Any]]) -> Iterator[str]:
        contents[name] = about = dict[str, Any](columns=columns, rows=0)
        for row in rows:
            about["rows"] += 1
            yield f"{_encode(row)}\n"

    numbers, accounts = _accounts(scheme)
    yield "tables/accounts.jsonl", encoded(table("accounts", *accounts))
    for name, model in layout.tables().items():
        rows = _rows(model, scheme, numbers, files)
        yield f"tables/{name}.jsonl", encoded(table(name, list(layout.columns(model)), rows))
    for name in sorted(files):
        if default_storage.exists(name):
            yield f"files/{name}", read_out(default_storage.open(name))
        else:
            note(f"The file {name} is missing from storage, and so from the archive.")
    manifest = {"format": layout.FORMAT, "version": layout.VERSION, "scheme": scheme.slug}
    yield "manifest.json", [json.dumps(manifest | {"tables": contents}, indent=1).encode()]


def _accounts(scheme: Scheme) -> tuple[dict[int, int], tuple[list[str], list[list[Any]]]]:
    """The accounts that rows point to, numbered from 1: their ids belong to the installation."""
    ids = {
        pk
        for model in layout.tables().values()
        for name, field in layout.columns(model).items()
        if field.related_model is User
        for pk in layout.rows_of(model, scheme).order_by().values_list(name, flat=True).distinct()
    }
    users = []
    for batch in batches(ids - {None}):
        # An address that was only claimed must not give its true owner this account's rights.
        verified = EmailAddress.objects.filter(user__in=batch, verified=True).order_by("primary")
        emails = dict(verified.values_list("user", "email"))
        for user in User.objects.filter(pk__in=batch):
            email = emails.get(user.pk, user.email if user.is_superuser else "")
            users.append((email.lower(), user.pk, user))
    users.sort()
    names = list(layout.account_columns())
    rows = [
        [number, email, *(getattr(user, name) for name in names)]
        for number, (email, _, user) in enumerate(users, 1)
    ]
    numbers = {pk: number for number, (_, pk, _) in enumerate(users, 1)}
    return numbers, (["id", "email", *names], rows)


def _rows(
    model: layout.Model, scheme: Scheme, accounts: dict[int, int], files: set[str]
) -> Iterable[list[Any]]:
    columns = layout.columns(model)
    of_users = [i for i, field in enumerate(columns.values()) if field.related_model is User]
    of_files = [i for i, field in enumerate(columns.values()) if layout.file_field(model, field)]
    is_trail = layout.original(model) is not model
    for values in (
        layout.rows_of(model, scheme).order_by("pk").values_list(*columns).iterator(5_000)
    ):
        row = list(values)
        for place in of_users:
            row[place] = accounts.get(row[place])
        for name in filter(None, (row[place] for place in of_files)):
            if not is_trail or (name not in files and default_storage.exists(name)):
                files.add(name)
        yield row
