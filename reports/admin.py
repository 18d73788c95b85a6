"""Reports, their settings and their subscribers, for curators."""

from typing import Any

from django.contrib import admin
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from reports.models import Delivery, Job, Report, ReportSettings, Subscriber
from ringing import jobs
from ringing.admin.base import AuditedAdmin, ReadOnlyInline, ScopedAdmin


@admin.register(ReportSettings)
class ReportSettingsAdmin(AuditedAdmin):
    list_display = ["scheme", "scheduled", "grace_days"]


@admin.register(Subscriber)
class SubscriberAdmin(AuditedAdmin):
    may_delete = True
    list_display = ["email", "active", "scheme"]


class DeliveryInline(ReadOnlyInline):
    model = Delivery
    fields = ["email", "state", "attempts", "finished", "error"]


@admin.register(Report)
class ReportAdmin(ScopedAdmin):
    may_add = may_change = False
    list_display = ["__str__", "state", "finished", "download"]
    fields = ["scheme", "season", "edition", "state", "error", "finished", "version", "download"]
    inlines = [DeliveryInline]
    actions = ["retry"]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.pdf)
        return [path("<int:pk>/pdf/", view, name="reports_report_pdf"), *super().get_urls()]

    def pdf(self, request: HttpRequest, pk: int) -> Any:
        report = get_object_or_404(self.get_queryset(request), pk=pk, state=Job.State.DONE)
        return FileResponse(report.pdf.open("rb"), filename=report.file_name)

    def download(self, report: Report) -> str:
        url = reverse("admin:reports_report_pdf", args=[report.pk])
        return format_html('<a href="{}">PDF</a>', url) if report.pdf else ""

    @admin.action(description="Try again what has failed")
    def retry(self, request: HttpRequest, queryset: Any) -> None:
        count = jobs.retry(queryset) + jobs.retry(Delivery.objects.filter(report__in=queryset))
        self.message_user(request, f"Jobs that will be tried again: {count}.")
