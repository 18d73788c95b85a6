import json
import zipfile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import connection

from ringing.exchange.archive.tables import original, tables
from ringing.models import Decision, Scheme, Sighting, User
from tests.schemes import RINGINGS, exported, load, make_scheme, see

PHOTO = b"\xff\xd8\xff a picture"


@pytest.fixture
def archive(scheme, curator, command, tmp_path):
    """Of a scheme with a decision, a photo, an edit and a report; another scheme lies beside it."""
    load(scheme, "sightings", "reading,date,site,wind\nYPWA,1982-01-15,Marsh,4", user=curator)
    load(scheme, "carcasses", "ring,date\n3,1982-02-01")
    sighting = see(scheme, "WAYP")
    Decision.objects.create(sighting=sighting, action="reject", curator=curator, reason="Too far")
    sighting.photo.save("bird.jpg", ContentFile(PHOTO))
    command("report", "geese", "--season", "1981")
    curator.set_password("a secret phrase")
    curator.is_superuser = True
    curator.save()
    load(make_scheme("ducks"), "ringings", "ring,date\nDUCK1,1980-10-10")
    command("export_records", "geese", "archive", "--output", file := tmp_path / "geese.zip")
    return file


def members(file):
    with zipfile.ZipFile(file) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


@pytest.fixture
def empty(archive, settings, tmp_path):
    """The installation, emptied."""
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            if model._meta.app_label in ("ringing", "reports", "account"):
                cursor.execute(f'DELETE FROM "{model._meta.db_table}"')
    settings.MEDIA_ROOT = tmp_path / "elsewhere"


def test_every_table_is_archived_or_known_to_be_of_the_installation():
    ours = {m for m in apps.get_models(True) if m._meta.app_label in ("ringing", "reports")}
    others = {original(model).__name__ for model in ours - set(tables().values())}
    assert others <= {
        "User",
        "User_groups",
        "User_user_permissions",
        "ImportJob",
        "ApiToken",
        "CacheEntry",
        "Sweep",
    }


def test_an_archive_holds_no_secret_and_no_other_scheme(archive, curator):
    content = b"".join(members(archive).values())
    assert b"Too far" in content
    for absent in (curator.password, "superuser", "token", "DUCK1", "ducks"):
        assert absent.encode() not in content


def test_archive_restore_and_archive_again_gives_the_same(archive, empty, command, tmp_path):
    command("import_records", "geese", "archive", archive, "--dry-run")
    assert not Scheme.objects.exists()
    command("import_records", "geese", "archive", archive)
    command("export_records", "geese", "archive", "--output", again := tmp_path / "again.zip")
    assert members(again) == members(archive)
    curator = Decision.objects.get().curator
    assert (curator.email, curator.is_curator) == ("geese@example.org", True)
    assert not curator.is_superuser
    assert not curator.has_usable_password()
    assert Sighting.objects.exclude(photo="").get().photo.read() == PHOTO
    scheme = Scheme.objects.get()
    assert scheme.reports.get().pdf.read().startswith(b"%PDF")
    assert see(scheme, "YAWC").status == "accepted"


def test_a_restored_scheme_keeps_clear_of_one_with_the_same_ids(scheme, archive, command):
    before = exported(scheme, "sightings")
    Scheme.objects.filter(pk=scheme.pk).update(slug="older")
    command("import_records", "geese", "archive", archive)
    restored = Scheme.objects.get(slug="geese")
    assert exported(restored, "sightings") == exported(scheme, "sightings") == before
    assert len(set(Sighting.objects.exclude(photo="").values_list("photo"))) == 2
    assert [s.history.count() for s in Sighting.objects.exclude(photo="")] == [2, 2]
    assert User.objects.get(email="geese@example.org").check_password("a secret phrase")
    assert load(restored, "ringings", RINGINGS).duplicates == 3


def setting(table, column, value):
    def change(files):
        manifest = json.loads(files["manifest.json"])
        columns = manifest["tables"][table]["columns"]
        rows = [json.loads(line) for line in files[f"tables/{table}.jsonl"].splitlines()]
        rows = [dict(zip(columns, row, strict=True)) | {column: value} for row in rows]
        manifest["tables"][table]["columns"] = list(rows[0])
        lines = "".join(json.dumps(list(row.values())) + "\n" for row in rows)
        return {"manifest.json": json.dumps(manifest), f"tables/{table}.jsonl": lines}

    return change


def in_manifest(old, new):
    return lambda files: {"manifest.json": files["manifest.json"].replace(old, new)}


TAMPERINGS = {
    "cannot be restored": setting("accounts", "is_superuser", True),
    "not the name of a stored": setting("ringing.sighting", "photo", "photos/../../bird.jpg"),
    "not the name of a stored photo": setting("ringing.sighting", "photo", "photos/page.html"),
    "points to bird 999999": setting("ringing.capture", "bird_id", 999_999),
    "points to scheme 999999": setting("ringing.historicalsite", "scheme_id", 999_999),
    "row 1, has a bad date": setting("ringing.capture", "date", "soon"),
    "row 1, has a bad id": setting("ringing.site", "id", 2**62),
    "break a rule": setting("ringing.sighting", "status", "famous"),
    "time_zone": setting("ringing.scheme", "time_zone", "Moon"),
    "no part of a scheme": in_manifest(b'"ringing.site"', b'"ringing.user"'),
    "format version 99": in_manifest(b'"version": 1', b'"version": 99'),
    "manifest says": lambda files: {"tables/ringing.decision.jsonl": b""},
    "is not a jpg": lambda files: {"files/photos/bird.jpg": b"<script>"},
    "unpacks to": lambda files: {"files/padding": b" " * 60_000_000},
}


def test_a_tampered_archive_is_refused_and_leaves_nothing(archive, empty, command, tmp_path):
    files, tampered = members(archive), tmp_path / "tampered.zip"
    for message, change in TAMPERINGS.items():
        with zipfile.ZipFile(tampered, "w", zipfile.ZIP_DEFLATED) as written:
            for name, content in (files | change(files)).items():
                written.writestr(name, content)
        with pytest.raises(CommandError, match=message):
            command("import_records", "geese", "archive", tampered)
        assert not Scheme.objects.exists()
        assert not User.objects.exists()
        assert not default_storage.exists("photos/bird.jpg")


def test_an_archive_never_overwrites_a_scheme(archive, command):
    with pytest.raises(CommandError, match="has a scheme 'geese' already"):
        command("import_records", "geese", "archive", archive)
    archive.write_bytes(archive.read_bytes()[:500])
    with pytest.raises(CommandError, match="not a whole"):
        command("import_records", "geese", "archive", archive)
