import re
import sqlite3
from contextlib import closing

from tests.processes import Installation

ROWS = (
    "app, name FROM django_migrations",
    "app_label, model FROM django_content_type",
    "codename FROM auth_permission",
)


def described(home):
    """Each table's and index's definition, whatever the order of its columns; and first rows."""
    with closing(sqlite3.connect(home / "resight.sqlite3")) as database:
        found = database.execute("SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL")
        parts = {name: sorted(re.split(r", |[()]", sql)) for name, sql in found}
        return parts | {rows: sorted(database.execute(f"SELECT {rows}")) for rows in ROWS}


def test_tables_made_from_the_models_are_those_of_the_migrations(tmp_path):
    Installation(tmp_path / "migrated").run("migrate")
    Installation(tmp_path / "made").run("shell", "-c", "pass")
    assert described(tmp_path / "made") == described(tmp_path / "migrated")
