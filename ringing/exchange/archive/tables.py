"""The tables and columns that an archive holds. They are found by walking the models."""

import re
from functools import cache
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import Q

from ringing.models import Scheme, User

FORMAT = "resight-archive"
VERSION = 1

Model = Any  # a model class, which may be one of the audit trail's

_APPS = ("ringing", "reports")
_LEFT_OUT = {"apitoken", "importjob"}  # secrets, and uploads that are still on their way
_SECRET = re.compile(r"(^|_)(token|secret|password)s?($|_)")
_OF_THIS_INSTALLATION = {"id", "username", "last_login", "is_superuser", "is_staff", "email"}


@cache
def tables() -> dict[str, Model]:
    """Every table whose rows belong to a scheme, by name."""
    return {
        model._meta.label_lower: model
        for model in sorted(apps.get_models(include_auto_created=True), key=_label)
        if model._meta.app_label in _APPS
        and not model._meta.proxy
        and original(model)._meta.model_name not in _LEFT_OUT
        and (original(model) is Scheme or _link(model))
    }


def original(model: Model) -> Model:
    """The table that an audit trail is of. Any other table is its own."""
    return getattr(model, "instance_type", None) or model


def rows_of(model: Model, scheme: Scheme) -> "models.QuerySet[Any]":
    table = model._base_manager.all()
    if original(model) is Scheme:
        return table.filter(id=scheme.pk)
    link = _link(model)
    parent = link.related_model
    if parent is Scheme:
        return table.filter(**{link.attname: scheme.pk})
    mine = Q(**{f"{link.attname}__in": rows_of(parent, scheme).values("pk")})
    if hasattr(parent, "history") and not link.db_constraint:  # the parent may be deleted
        mine |= Q(**{f"{link.attname}__in": rows_of(parent.history.model, scheme).values("id")})
    return table.filter(mine)


def columns(model: Model) -> dict[str, Any]:
    known = {User, *tables().values()}
    return {
        field.attname: field
        for field in model._meta.concrete_fields
        if not _SECRET.search(field.name)
        and (not field.is_relation or field.related_model in known)
    }


def account_columns() -> dict[str, Any]:
    """Beside the address. Nothing that lets anyone in, or gives rights beyond the scheme."""
    return {name: f for name, f in columns(User).items() if name not in _OF_THIS_INSTALLATION}


def id_space(model: Model, field: Any) -> Model | None:
    """The table whose ids this column holds, if it holds any."""
    if field.is_relation:
        return field.related_model
    if field.primary_key:
        return model if isinstance(field, models.IntegerField) else None
    return original(model) if field.name == "id" and original(model) is not model else None


def file_field(model: Model, field: Any) -> "models.FileField | None":
    """The audit trail keeps a file's name in a column of plain text."""
    same = (f for f in original(model)._meta.concrete_fields if f.name == field.name)
    return next((f for f in same if isinstance(f, models.FileField)), None)


def _link(model: Model, through: tuple[Model, ...] = ()) -> Any:
    """The foreign key that ties a table to its scheme, directly or by way of other tables."""
    required = {f.name for f in original(model)._meta.concrete_fields if not f.null}
    keys = [f for f in model._meta.concrete_fields if f.is_relation]
    if direct := [f for f in keys if f.related_model is Scheme]:
        return direct[0]
    for key in sorted(keys, key=lambda f: f.name not in required):
        parent = key.related_model
        if parent not in (User, model, *through) and _link(parent, (model, *through)):
            return key
    return None


def _label(model: Model) -> str:
    return str(model._meta.label_lower)
