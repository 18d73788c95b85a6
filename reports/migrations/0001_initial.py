import uuid

import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("ringing", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("done", "Done"), ("failed", "Failed")],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished", models.DateTimeField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="ringing.scheme",
                    ),
                ),
                ("season", models.PositiveSmallIntegerField()),
                ("edition", models.PositiveSmallIntegerField(null=True)),
                ("scheduled", models.BooleanField(default=False)),
                (
                    "send",
                    models.BooleanField(
                        default=False, help_text="Released to the subscribers.", verbose_name="sent"
                    ),
                ),
                (
                    "public",
                    models.BooleanField(
                        default=True, help_text="Once sent, it is on the public page."
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("inputs", models.JSONField(default=dict)),
                (
                    "digest",
                    models.CharField(
                        blank=True, help_text="Of all that was frozen.", max_length=64
                    ),
                ),
                ("version", models.CharField(blank=True, max_length=40)),
                ("results", models.JSONField(default=dict)),
                (
                    "pdf",
                    models.FileField(
                        blank=True, max_length=200, upload_to="reports", verbose_name="PDF"
                    ),
                ),
            ],
            options={
                "ordering": [
                    "-season",
                    models.OrderBy(models.F("edition"), descending=True, nulls_first=True),
                    "-created",
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("scheme", "season", "edition"), name="edition_once"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("scheduled", True)),
                        fields=("scheme", "season"),
                        name="scheduled_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("pdf", ""), ("state", "done"), _negated=True),
                        name="report_done_has_a_pdf",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("edition__isnull", True), ("send", True), _negated=True
                        ),
                        name="only_editions_are_sent",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Analysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("done", "Done"), ("failed", "Failed")],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished", models.DateTimeField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="analyses",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="analyses",
                        to="reports.report",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("species", models.CharField(max_length=100)),
                ("method", models.CharField(max_length=40)),
                ("options", models.JSONField(default=dict, help_text="Of a curator's own run.")),
                ("stage", models.CharField(blank=True, max_length=40)),
                ("inputs", models.JSONField(default=dict)),
                ("result", models.JSONField(default=dict)),
            ],
            options={
                "verbose_name": "model run",
                "verbose_name_plural": "model runs",
                "ordering": ["-created"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("report", "species", "method"), name="method_once"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("done", "Done"), ("failed", "Failed")],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished", models.DateTimeField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("report", "annual report"),
                            ("news", "observer's news"),
                            ("digest", "curator's digest"),
                        ],
                        max_length=10,
                    ),
                ),
                ("about", models.CharField(max_length=60)),
                (
                    "report",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deliveries",
                        to="reports.report",
                    ),
                ),
                (
                    "observer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ringing.observer",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
                (
                    "skipped",
                    models.BooleanField(default=False, help_text="There was nothing to tell them."),
                ),
                (
                    "token",
                    models.UUIDField(
                        default=uuid.uuid4, help_text="Lets the recipient unsubscribe.", unique=True
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "deliveries",
                "ordering": ["-created"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("email", ""), _negated=True),
                        fields=("scheme", "kind", "about", "email"),
                        name="delivered_once",
                    ),
                    models.UniqueConstraint(fields=("observer", "about"), name="news_once"),
                ],
            },
        ),
        migrations.CreateModel(
            name="ReportSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "scheme",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="report_settings",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "scheduled",
                    models.BooleanField(
                        default=True, help_text="Make and send a report every season."
                    ),
                ),
                (
                    "grace_days",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long after a season's end to wait for late sightings.",
                    ),
                ),
                (
                    "settle_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long after an import to wait, in case more files follow.",
                    ),
                ),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False, help_text="A curator reads the report before it is sent."
                    ),
                ),
                (
                    "publish",
                    models.BooleanField(
                        default=True,
                        help_text="A report that is sent also appears on the scheme's public page.",
                    ),
                ),
                (
                    "refresh",
                    models.BooleanField(
                        default=True,
                        help_text="Work out the current estimates daily, if records have changed.",
                    ),
                ),
                (
                    "observer_news",
                    models.BooleanField(
                        default=True,
                        help_text="Each season, tell observers what became of their birds.",
                    ),
                ),
                (
                    "digest",
                    models.BooleanField(
                        default=True, help_text="Each week, tell curators what waits."
                    ),
                ),
                (
                    "window_start",
                    models.CharField(
                        blank=True,
                        help_text="Month and day from which encounters count, as 10-01.",
                        max_length=5,
                    ),
                ),
                (
                    "window_end",
                    models.CharField(
                        blank=True, help_text="The last day that counts.", max_length=5
                    ),
                ),
                (
                    "by_sex",
                    models.BooleanField(
                        default=True, help_text="Try models in which the sexes differ."
                    ),
                ),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Areas or sites, for a model of movement between them.",
                    ),
                ),
                (
                    "covariates",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Names of season covariates to try on survival.",
                    ),
                ),
                (
                    "survival_models",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Formulas such as ~sex+time, in place of the standard candidates.",
                    ),
                ),
                (
                    "detection_models",
                    models.JSONField(blank=True, default=list, help_text="Likewise for detection."),
                ),
                (
                    "headline",
                    models.CharField(
                        blank=True,
                        help_text="The method to lead with. Blank follows the rule.",
                        max_length=40,
                    ),
                ),
            ],
            options={
                "verbose_name": "report settings",
                "verbose_name_plural": "report settings",
            },
        ),
        migrations.CreateModel(
            name="Subscriber",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="subscribers",
                        to="ringing.scheme",
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                (
                    "active",
                    models.BooleanField(default=True, help_text="Off once they have unsubscribed."),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "email"), name="subscribed_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Sweep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("finished", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalReportSettings",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "scheduled",
                    models.BooleanField(
                        default=True, help_text="Make and send a report every season."
                    ),
                ),
                (
                    "grace_days",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long after a season's end to wait for late sightings.",
                    ),
                ),
                (
                    "settle_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long after an import to wait, in case more files follow.",
                    ),
                ),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False, help_text="A curator reads the report before it is sent."
                    ),
                ),
                (
                    "publish",
                    models.BooleanField(
                        default=True,
                        help_text="A report that is sent also appears on the scheme's public page.",
                    ),
                ),
                (
                    "refresh",
                    models.BooleanField(
                        default=True,
                        help_text="Work out the current estimates daily, if records have changed.",
                    ),
                ),
                (
                    "observer_news",
                    models.BooleanField(
                        default=True,
                        help_text="Each season, tell observers what became of their birds.",
                    ),
                ),
                (
                    "digest",
                    models.BooleanField(
                        default=True, help_text="Each week, tell curators what waits."
                    ),
                ),
                (
                    "window_start",
                    models.CharField(
                        blank=True,
                        help_text="Month and day from which encounters count, as 10-01.",
                        max_length=5,
                    ),
                ),
                (
                    "window_end",
                    models.CharField(
                        blank=True, help_text="The last day that counts.", max_length=5
                    ),
                ),
                (
                    "by_sex",
                    models.BooleanField(
                        default=True, help_text="Try models in which the sexes differ."
                    ),
                ),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Areas or sites, for a model of movement between them.",
                    ),
                ),
                (
                    "covariates",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Names of season covariates to try on survival.",
                    ),
                ),
                (
                    "survival_models",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Formulas such as ~sex+time, in place of the standard candidates.",
                    ),
                ),
                (
                    "detection_models",
                    models.JSONField(blank=True, default=list, help_text="Likewise for detection."),
                ),
                (
                    "headline",
                    models.CharField(
                        blank=True,
                        help_text="The method to lead with. Blank follows the rule.",
                        max_length=40,
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.scheme",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical report settings",
                "verbose_name_plural": "historical report settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSubscriber",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                (
                    "active",
                    models.BooleanField(default=True, help_text="Off once they have unsubscribed."),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.scheme",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical subscriber",
                "verbose_name_plural": "historical subscribers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
