"""Set up an empty database straight from the models.

Replaying the migrations gives the same tables in ten times the time, since Django builds every
model anew after each step. A test compares the two.
"""

from typing import Any

from django.apps import apps
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection
from django.db.migrations.executor import MigrationExecutor


def create_tables(executor: MigrationExecutor) -> None:
    applied: Any = executor.recorder.Migration
    with connection.schema_editor() as editor:  # one transaction
        for model in (applied, *apps.get_models()):
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        executor.recorder.migration_qs.bulk_create(
            applied(app=app, name=name) for app, name in sorted(executor.loader.disk_migrations)
        )
    emit_post_migrate_signal(0, False, connection.alias)
