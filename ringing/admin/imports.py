"""Past imports."""

from django.contrib import admin
from django.utils.html import format_html_join

from ringing.admin.base import SchemeFilter, ScopedAdmin
from ringing.models import Import


@admin.register(Import)
class ImportAdmin(ScopedAdmin):
    may_add = may_change = False
    list_display = ["file_name", "kind", "created", "stored", "duplicates", "rejected_count"]
    list_filter = [SchemeFilter, "kind"]
    fields = [
        "scheme", "kind", "file_name", "sha256", "user", "created", "stored", "duplicates",
        "assumed", "rejected_rows",
    ]  # fmt: skip

    @admin.display(description="rejected")
    def rejected_count(self, record: Import) -> int:
        return len(record.rejected)

    def assumed(self, record: Import) -> str:
        return " ".join(record.notes) or "Nothing."

    def rejected_rows(self, record: Import) -> str:
        rows = ((row["row"], row["reason"]) for row in record.rejected[:1_000])
        return format_html_join("", "Row {}: {}<br>", rows) or "None."
