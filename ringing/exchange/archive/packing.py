"""Write an archive. The same content always gives the same bytes."""

import json
import shutil
import zipfile
from collections.abc import Callable, Iterable
from typing import IO, Any, BinaryIO

from allauth.account.models import EmailAddress
from django.core.files.storage import default_storage

from ringing.batches import batches
from ringing.exchange.archive import tables as layout
from ringing.models import Scheme, User
from ringing.snapshot import snapshot

_encode = json.JSONEncoder(
    ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=str
).encode


def write_archive(scheme: Scheme, output: BinaryIO, note: Callable[[str], None]) -> None:
    files: set[str] = set()
    with zipfile.ZipFile(output, "w") as archive:
        with snapshot():
            numbers, accounts = _accounts(scheme)
            contents = {"accounts": _write(archive, "accounts", *accounts)}
            for name, model in layout.tables().items():
                rows = _rows(model, scheme, numbers, files)
                contents[name] = _write(archive, name, list(layout.columns(model)), rows)
        for name in sorted(files):
            if not default_storage.exists(name):
                note(f"The file {name} is missing from storage, and so from the archive.")
                continue
            with default_storage.open(name) as file, _member(archive, f"files/{name}") as member:
                shutil.copyfileobj(file, member)
        manifest = {"format": layout.FORMAT, "version": layout.VERSION, "scheme": scheme.slug}
        with _member(archive, "manifest.json") as member:
            member.write(json.dumps(manifest | {"tables": contents}, indent=1).encode())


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


def _write(
    archive: zipfile.ZipFile, name: str, columns: list[str], rows: Iterable[list[Any]]
) -> dict[str, Any]:
    count = 0
    with _member(archive, f"tables/{name}.jsonl") as member:
        for batch in batches(rows):
            member.write("".join(f"{_encode(row)}\n" for row in batch).encode())
            count += len(batch)
    return {"columns": columns, "rows": count}


def _member(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    info = zipfile.ZipInfo(name)  # dated 1980
    info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o600 << 16
    return archive.open(info, "w", force_zip64=True)
