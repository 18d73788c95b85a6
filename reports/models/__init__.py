"""Reports, their settings, and the mail that tells of them."""

from reports.models.mail import Delivery, Subscriber
from reports.models.reports import Analysis, Report
from reports.models.settings import ReportSettings
from reports.models.sweeps import Sweep
from ringing.models.jobs import Job

__all__ = ["Analysis", "Delivery", "Job", "Report", "ReportSettings", "Subscriber", "Sweep"]
