from django.apps import AppConfig


class SiteConfig(AppConfig):
    """An app only so that Django finds the commands."""

    name = "ringing.site"
    label = "resight"

    def ready(self) -> None:
        import ringing.site.celery  # noqa: F401 - tasks are queued through this application
