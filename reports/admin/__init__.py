"""The curators' pages for reports. Importing a module registers its tables with the admin."""

from reports.admin import mail, reports, runs, settings

__all__ = ["mail", "reports", "runs", "settings"]
