"""The curators' admin site."""

from functools import partial
from typing import Any

from django.contrib.admin import AdminSite
from django.contrib.admin.apps import SimpleAdminConfig
from django.db.models import Count, Q
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject


class CuratorsAdminConfig(SimpleAdminConfig):
    """The pages load with the URLs, so that commands start without them."""

    default_site = "ringing.admin_config.CuratorsAdmin"


class CuratorsAdmin(AdminSite):
    """Open to whoever curates a scheme. Django's staff flag and permissions play no part."""

    site_header = site_title = "Resight for curators"
    enable_nav_sidebar = False
    index_title = "Your schemes"
    index_template = "ringing/admin/index.html"

    def has_permission(self, request: HttpRequest) -> bool:
        return getattr(request.user, "is_curator", False)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> Any:
        """Django makes it for every page, and only the index shows it."""
        return SimpleLazyObject(partial(super().get_app_list, request, app_label))

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        from ringing.models import Scheme, Status  # this module loads before the models can

        schemes = Scheme.objects.curated_by(request.user).annotate(
            held=Count("queue", filter=Q(queue__sighting__status=Status.HELD)),
            advised=Count("queue", filter=Q(queue__sighting__status=Status.ACCEPTED)),
        )
        context = {"schemes": schemes.order_by("name"), **(extra_context or {})}
        return super().index(request, context)
