import django.contrib.auth.models
import django.contrib.auth.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="Scheme",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                (
                    "credit",
                    models.TextField(
                        blank=True, help_text="Whose data these are, and their licence."
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, help_text="Pages and reports then say so."),
                ),
                (
                    "season_start",
                    models.CharField(help_text="Month and day, such as 09-01.", max_length=5),
                ),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                (
                    "marks",
                    models.JSONField(help_text="The [marks] table of a scheme file, as JSON."),
                ),
                (
                    "imports",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text="The [imports] table of a scheme file, as JSON.",
                    ),
                ),
                (
                    "checks",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text="The [checks] table of a scheme file, as JSON.",
                    ),
                ),
                (
                    "open_histories",
                    models.BooleanField(
                        default=False,
                        help_text="Anyone may see a bird's life history, not only its observers.",
                    ),
                ),
                (
                    "date_order",
                    models.CharField(
                        blank=True,
                        choices=[("day-first", "Day First"), ("month-first", "Month First")],
                        help_text="For files whose dates could be read either way.",
                        max_length=12,
                    ),
                ),
                (
                    "code_page",
                    models.CharField(
                        default="cp1252",
                        help_text="For text files that are not Unicode.",
                        max_length=20,
                    ),
                ),
                (
                    "curators",
                    models.ManyToManyField(
                        blank=True, related_name="schemes", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Import",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="past_imports",
                        to="ringing.scheme",
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("file_name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("headers", models.JSONField(default=list)),
                ("stored", models.PositiveIntegerField(default=0)),
                ("duplicates", models.PositiveIntegerField(default=0)),
                (
                    "rejected",
                    models.JSONField(
                        default=list, help_text="Each row's number, reason and cells."
                    ),
                ),
                (
                    "warnings",
                    models.JSONField(default=list, help_text="Faults in rows that were stored."),
                ),
                (
                    "notes",
                    models.JSONField(
                        default=list, help_text="What was assumed in reading the file."
                    ),
                ),
                ("undone", models.DateTimeField(blank=True, null=True)),
                (
                    "undone_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created"],
            },
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sites",
                        to="ringing.scheme",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("key", models.CharField(editable=False, max_length=600)),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="The wider area, as censuses name it.", max_length=200
                    ),
                ),
                (
                    "sensitive",
                    models.BooleanField(
                        default=False, help_text="A nest site, say: for curators only."
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude__isnull", True), ("longitude__isnull", True)),
                            models.Q(
                                ("latitude__isnull", False),
                                ("latitude__range", (-90, 90)),
                                ("longitude__isnull", False),
                                ("longitude__range", (-180, 180)),
                            ),
                            _connector="OR",
                        ),
                        name="ringing_site_on_the_globe",
                        violation_error_message="Give both a latitude (-90 to 90) and a longitude (-180 to 180), or neither.",
                    ),
                    models.UniqueConstraint(fields=("scheme", "key"), name="site_name_once"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Observer",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="observers",
                        to="ringing.scheme",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("key", models.CharField(editable=False, max_length=600)),
                ("email", models.EmailField(blank=True, max_length=254)),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="observers",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "may_be_named",
                    models.BooleanField(
                        default=False,
                        help_text="Has agreed to be named in reports and to other observers.",
                    ),
                ),
                (
                    "wants_news",
                    models.BooleanField(
                        default=True,
                        help_text="Is sent mail about their birds and their sightings.",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "key"), name="observer_name_once"),
                    models.UniqueConstraint(
                        fields=("scheme", "user"), name="observer_account_once"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Species",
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
                        related_name="species",
                        to="ringing.scheme",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="scientific name")),
                (
                    "euring_code",
                    models.CharField(blank=True, max_length=5, verbose_name="EURING code"),
                ),
            ],
            options={
                "verbose_name_plural": "species",
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("scheme", "name"), name="species_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Bird",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="birds",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="birds",
                        to="ringing.species",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="The scheme's own name for a bird with no metal ring.",
                        max_length=100,
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                (
                    "label",
                    models.CharField(
                        db_index=True, editable=False, max_length=100, verbose_name="ring"
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("F", "female"), ("M", "male")],
                        editable=False,
                        max_length=1,
                    ),
                ),
                (
                    "ringed_as",
                    models.CharField(
                        blank=True,
                        choices=[("chick", "Chick"), ("juvenile", "Juvenile"), ("adult", "Adult")],
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("ringed_on", models.DateField(editable=False)),
                (
                    "ringed_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("died_by", models.DateField(editable=False, null=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("reference", ""), _negated=True),
                        fields=("scheme", "reference"),
                        name="bird_reference_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "ringed_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_bird_known_ringed_precision",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Sighting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                ("reading", models.CharField(max_length=200)),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "observer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sightings",
                        to="ringing.observer",
                    ),
                ),
                (
                    "mate",
                    models.CharField(
                        blank=True, help_text="The partner's mark, as typed.", max_length=200
                    ),
                ),
                ("young", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("flock_size", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "certainty",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("certain", "certain"),
                            ("probable", "probable"),
                            ("unsure", "unsure"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "co_observers",
                    models.CharField(blank=True, max_length=200, verbose_name="co-observers"),
                ),
                ("photo", models.FileField(blank=True, editable=False, upload_to="photos")),
                (
                    "first_reading",
                    models.CharField(
                        blank=True,
                        editable=False,
                        help_text="If the observer changed it.",
                        max_length=200,
                    ),
                ),
                (
                    "prompted",
                    models.BooleanField(
                        default=False,
                        editable=False,
                        help_text="Read anew after the checks had answered.",
                    ),
                ),
                (
                    "token",
                    models.UUIDField(
                        editable=False,
                        help_text="Lets a form be sent twice, harmlessly.",
                        null=True,
                    ),
                ),
                ("received", models.DateTimeField(auto_now_add=True)),
                ("code", models.TextField(editable=False)),
                ("mate_code", models.TextField(blank=True, default="", editable=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("accepted", "Accepted"),
                            ("held", "Held"),
                            ("unidentified", "Unidentified"),
                            ("rejected", "Rejected"),
                        ],
                        default="held",
                        editable=False,
                        max_length=12,
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sightings",
                        to="ringing.bird",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["scheme", "code"], name="sighting_by_code"),
                    models.Index(fields=["scheme", "mate_code"], name="sighting_by_mate"),
                    models.Index(fields=["scheme", "status", "date"], name="sighting_by_status"),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_sighting_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude__isnull", True), ("longitude__isnull", True)),
                            models.Q(
                                ("latitude__isnull", False),
                                ("latitude__range", (-90, 90)),
                                ("longitude__isnull", False),
                                ("longitude__range", (-180, 180)),
                            ),
                            _connector="OR",
                        ),
                        name="ringing_sighting_on_the_globe",
                        violation_error_message="Give both a latitude (-90 to 90) and a longitude (-180 to 180), or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_sighting_known_date_precision",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("token__isnull", False)),
                        fields=("token",),
                        name="sighting_token_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["accepted", "held", "unidentified", "rejected"])
                        ),
                        name="ringing_sighting_known_status",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("certainty__in", ["", "certain", "probable", "unsure"])
                        ),
                        name="ringing_sighting_known_certainty",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("reading", ""), _negated=True),
                        name="sighting_has_a_reading",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("bird__isnull", False), ("status", "accepted")),
                            models.Q(
                                models.Q(("status", "accepted"), _negated=True),
                                ("bird__isnull", True),
                            ),
                            _connector="OR",
                        ),
                        name="sighting_has_a_bird_when_accepted",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Advice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sighting",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="advice",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "probability",
                    models.FloatField(help_text="That the sighting was of another bird."),
                ),
                ("message", models.TextField()),
            ],
            options={
                "verbose_name_plural": "advice",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("probability__range", (0, 1))),
                        name="advice_has_a_probability",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Allotment",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allotments",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        help_text="A mark with ? for each colour or symbol that may vary: Y?W?.",
                        max_length=100,
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allotments",
                        to="ringing.observer",
                    ),
                ),
                ("codes", models.TextField(editable=False, help_text="One to a line.")),
                ("notes", models.TextField(blank=True)),
                ("made", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "verbose_name": "code allotment",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "digest",
                    models.CharField(
                        max_length=64, unique=True, verbose_name="SHA-256 of the secret"
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Bond",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bonds",
                        to="ringing.bird",
                    ),
                ),
                (
                    "mate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                ("first_date", models.DateField()),
                ("last_date", models.DateField()),
                (
                    "reports",
                    models.PositiveIntegerField(
                        help_text="Independent reports of the two together."
                    ),
                ),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("widowed", "Widowed"),
                            ("died", "Died"),
                            ("divorced", "Divorced"),
                            ("new_mate", "new mate, the old one not seen again"),
                        ],
                        max_length=10,
                    ),
                ),
            ],
            options={
                "verbose_name": "pair bond",
                "ordering": ["first_date", "last_date"],
                "constraints": [models.UniqueConstraint(fields=("bird", "mate"), name="bond_once")],
            },
        ),
        migrations.CreateModel(
            name="CacheEntry",
            fields=[
                ("cache_key", models.CharField(max_length=255, primary_key=True, serialize=False)),
                ("value", models.TextField()),
                ("expires", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Ring",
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
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.scheme",
                    ),
                ),
                ("worn_from", models.DateField(editable=False)),
                ("worn_until", models.DateField(editable=False, null=True)),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rings",
                        to="ringing.bird",
                    ),
                ),
                (
                    "centre",
                    models.CharField(
                        blank=True, help_text="EURING code, such as NLA.", max_length=20
                    ),
                ),
                ("number", models.CharField(max_length=60)),
                ("key", models.CharField(editable=False, max_length=200)),
            ],
            options={
                "ordering": ["worn_from", "key"],
                "indexes": [models.Index(fields=["scheme", "key"], name="ring_by_key")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("worn_until__gte", models.F("worn_from"))),
                        name="ringing_ring_worn_until_in_order",
                        violation_error_message="Worn until is before worn from.",
                    ),
                    models.UniqueConstraint(
                        fields=("bird", "centre", "key"), name="ring_once_on_a_bird"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("key", ""), _negated=True), name="ring_has_a_number"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Capture",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="captures",
                        to="ringing.bird",
                    ),
                ),
                (
                    "ring",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="captures",
                        to="ringing.ring",
                    ),
                ),
                (
                    "mark",
                    models.CharField(
                        blank=True, help_text="Blank if it did not change.", max_length=100
                    ),
                ),
                (
                    "mark_until",
                    models.DateField(
                        blank=True,
                        help_text="When the mark was lost, if no later capture tells.",
                        null=True,
                    ),
                ),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[("chick", "Chick"), ("juvenile", "Juvenile"), ("adult", "Adult")],
                        max_length=10,
                    ),
                ),
                (
                    "euring_age",
                    models.CharField(blank=True, max_length=1, verbose_name="EURING age"),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
                    ),
                ),
                (
                    "ringer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="captures",
                        to="ringing.observer",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_capture_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude__isnull", True), ("longitude__isnull", True)),
                            models.Q(
                                ("latitude__isnull", False),
                                ("latitude__range", (-90, 90)),
                                ("longitude__isnull", False),
                                ("longitude__range", (-180, 180)),
                            ),
                            _connector="OR",
                        ),
                        name="ringing_capture_on_the_globe",
                        violation_error_message="Give both a latitude (-90 to 90) and a longitude (-180 to 180), or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_capture_known_date_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("age__in", ["", "chick", "juvenile", "adult"])),
                        name="ringing_capture_known_age",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["", "F", "M"])),
                        name="ringing_capture_known_sex",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("mark_until__gte", models.F("date"))),
                        name="ringing_capture_mark_until_in_order",
                        violation_error_message="Mark until is before date.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Carcass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                ("ring", models.CharField(blank=True, max_length=100)),
                ("reading", models.CharField(blank=True, max_length=200)),
                ("date_died", models.DateField(blank=True, null=True)),
                (
                    "date_died_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("date_reported", models.DateField(blank=True, null=True)),
                ("condition", models.CharField(blank=True, max_length=200)),
                ("cause", models.CharField(blank=True, max_length=200)),
                (
                    "finder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="carcasses",
                        to="ringing.observer",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        help_text="If it is unringed.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.species",
                    ),
                ),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[("chick", "Chick"), ("juvenile", "Juvenile"), ("adult", "Adult")],
                        max_length=10,
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
                    ),
                ),
                (
                    "died_in_nest",
                    models.BooleanField(default=False, help_text="Never entered the population."),
                ),
                ("found_by_radio", models.BooleanField(default=False)),
                (
                    "withdrawn",
                    models.BooleanField(
                        default=False, help_text="The record is wrong. Say why in the notes."
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="carcasses",
                        to="ringing.bird",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "carcasses",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_carcass_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude__isnull", True), ("longitude__isnull", True)),
                            models.Q(
                                ("latitude__isnull", False),
                                ("latitude__range", (-90, 90)),
                                ("longitude__isnull", False),
                                ("longitude__range", (-180, 180)),
                            ),
                            _connector="OR",
                        ),
                        name="ringing_carcass_on_the_globe",
                        violation_error_message="Give both a latitude (-90 to 90) and a longitude (-180 to 180), or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_carcass_known_date_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_died_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_carcass_known_date_died_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("age__in", ["", "chick", "juvenile", "adult"])),
                        name="ringing_carcass_known_age",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["", "F", "M"])),
                        name="ringing_carcass_known_sex",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Census",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "species",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.species"
                    ),
                ),
                (
                    "season",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the season starts."
                    ),
                ),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="Blank for the whole population.", max_length=200
                    ),
                ),
                ("date", models.DateField(blank=True, null=True)),
                ("count", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "young_share",
                    models.FloatField(blank=True, help_text="First-year birds, 0 to 1.", null=True),
                ),
                (
                    "aged",
                    models.PositiveIntegerField(
                        blank=True, help_text="How many birds that share rests on.", null=True
                    ),
                ),
                (
                    "coverage",
                    models.FloatField(
                        blank=True,
                        help_text="The share of the counted males that was caught, 0 to 1.",
                        null=True,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "censuses",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_census_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("young_share__range", (0, 1)), ("coverage__range", (0, 1))
                        ),
                        name="census_shares_within_0_and_1",
                        violation_error_message="A share lies between 0 and 1.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count__isnull", True),
                            ("coverage__isnull", True),
                            ("young_share__isnull", True),
                            _negated=True,
                        ),
                        name="census_has_a_figure",
                        violation_error_message="Give a count, a share of young or a coverage.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ColourCombination",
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
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.scheme",
                    ),
                ),
                ("worn_from", models.DateField(editable=False)),
                ("worn_until", models.DateField(editable=False, null=True)),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="combinations",
                        to="ringing.bird",
                    ),
                ),
                ("code", models.CharField(max_length=200)),
                ("fitted_when_young", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["worn_from", "code"],
                "indexes": [models.Index(fields=["scheme", "code"], name="combination_by_code")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("worn_until__gte", models.F("worn_from"))),
                        name="ringing_colourcombination_worn_until_in_order",
                        violation_error_message="Worn until is before worn from.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("code", ""), _negated=True),
                        name="combination_has_a_code",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Confusion",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="confusions",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "observer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="habits",
                        to="ringing.observer",
                    ),
                ),
                ("kind", models.CharField(max_length=10)),
                ("worn", models.CharField(max_length=10)),
                ("read", models.CharField(max_length=10)),
                ("count", models.FloatField()),
            ],
        ),
        migrations.CreateModel(
            name="Covariate",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(help_text="Such as winter severity.", max_length=100)),
                (
                    "season",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the season starts."
                    ),
                ),
                ("value", models.FloatField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_covariate_stored_once",
                    ),
                    models.UniqueConstraint(
                        fields=("scheme", "name", "season"), name="covariate_once"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sighting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("accept", "accepted"),
                            ("correct", "corrected"),
                            ("reject", "rejected"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="ringing.bird",
                    ),
                ),
                ("corrected_reading", models.CharField(blank=True, max_length=200)),
                ("reason", models.TextField(blank=True)),
                (
                    "curator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("made", models.DateTimeField(auto_now_add=True)),
                (
                    "fitted",
                    models.ForeignKey(
                        help_text="The bird the reading named.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "overruled",
                    models.JSONField(default=list, help_text="Findings against the chosen bird."),
                ),
                (
                    "slip",
                    models.CharField(
                        blank=True,
                        help_text="The one slip that was put right: kind, worn, read.",
                        max_length=40,
                    ),
                ),
                (
                    "batch",
                    models.UUIDField(
                        db_index=True, help_text="Shared by rulings made at once.", null=True
                    ),
                ),
                ("undone", models.DateTimeField(null=True)),
                (
                    "undone_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("action__in", ["accept", "correct", "reject"])),
                        name="ringing_decision_known_action",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("action", "reject"), ("bird__isnull", True)),
                            models.Q(
                                models.Q(("action", "reject"), _negated=True),
                                ("bird__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="decision_names_a_bird_unless_it_rejects",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Find",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                ("ring", models.CharField(blank=True, max_length=100)),
                ("reading", models.CharField(blank=True, max_length=200)),
                (
                    "condition",
                    models.CharField(
                        choices=[
                            ("fresh", "Dead for less than a week"),
                            ("not fresh", "Dead for longer"),
                            ("dead", "Dead, I cannot tell how long"),
                            ("ring only", "Only the ring"),
                        ],
                        max_length=10,
                    ),
                ),
                ("cause", models.CharField(blank=True, max_length=200)),
                (
                    "finder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="finds",
                        to="ringing.observer",
                    ),
                ),
                ("photo", models.FileField(blank=True, editable=False, upload_to="photos")),
                ("token", models.UUIDField(editable=False, null=True, unique=True)),
                ("received", models.DateTimeField(auto_now_add=True)),
                (
                    "bird",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="finds",
                        to="ringing.bird",
                    ),
                ),
                ("decided", models.DateTimeField(editable=False, null=True)),
                (
                    "carcass",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="ringing.carcass",
                    ),
                ),
            ],
            options={
                "verbose_name": "reported dead bird",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_find_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude__isnull", True), ("longitude__isnull", True)),
                            models.Q(
                                ("latitude__isnull", False),
                                ("latitude__range", (-90, 90)),
                                ("longitude__isnull", False),
                                ("longitude__range", (-180, 180)),
                            ),
                            _connector="OR",
                        ),
                        name="ringing_find_on_the_globe",
                        violation_error_message="Give both a latitude (-90 to 90) and a longitude (-180 to 180), or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_find_known_date_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("condition__in", ["fresh", "not fresh", "dead", "ring only"])
                        ),
                        name="ringing_find_known_condition",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sighting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("impossible_combination", "impossible combination"),
                            ("unissued_combination", "unissued combination"),
                            ("left_right_reversal", "left-right reversal"),
                            ("posthumous", "posthumous"),
                            ("before_ringing", "before ringing"),
                            ("ambiguous", "ambiguous"),
                            ("partial_reading", "partial reading"),
                            ("lost_ring", "lost ring"),
                            ("duplicate", "duplicate"),
                            ("implausible_movement", "implausible movement"),
                            ("unexpected_mate", "unexpected mate"),
                            ("long_gap", "long gap"),
                            ("doubtful_death", "doubtful death"),
                            ("observer_habit", "observer's habit"),
                            ("reopened", "reopened"),
                        ],
                        max_length=30,
                    ),
                ),
                ("message", models.TextField()),
            ],
            options={
                "ordering": ["id"],
                "indexes": [models.Index(fields=["kind"], name="finding_by_kind")],
                "constraints": [
                    models.UniqueConstraint(fields=("sighting", "kind"), name="finding_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="ImportJob",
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
                        related_name="+",
                        to="ringing.scheme",
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("file", models.FileField(blank=True, upload_to="uploads")),
                ("file_name", models.CharField(max_length=255)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        blank=True,
                        choices=[("dry-run", "Dry Run"), ("import", "Import"), ("undo", "Undo")],
                        max_length=10,
                    ),
                ),
                ("settings", models.JSONField(default=dict, help_text="The mapping of this file.")),
                ("result", models.JSONField(default=dict, help_text="What a dry run found.")),
                (
                    "record",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Measurement",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "species",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.species"
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="measurements",
                        to="ringing.bird",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[("live", "a live bird"), ("carcass", "a carcass")],
                        default="live",
                        max_length=10,
                    ),
                ),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                (
                    "name",
                    models.CharField(help_text="What was measured, such as wing.", max_length=100),
                ),
                ("value", models.FloatField()),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("yearling", "yearling: hatched the season before"),
                            ("older", "Older"),
                        ],
                        help_text="Only for a reference bird, which shows what each age measures.",
                        max_length=10,
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_measurement_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("source__in", ["live", "carcass"])),
                        name="ringing_measurement_known_source",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_measurement_known_date_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("age__in", ["", "yearling", "older"])),
                        name="ringing_measurement_known_age",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["", "F", "M"])),
                        name="ringing_measurement_known_sex",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Pair",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pairs",
                        to="ringing.bird",
                    ),
                ),
                (
                    "mate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pairs_as_mate",
                        to="ringing.bird",
                    ),
                ),
                (
                    "evidence",
                    models.CharField(
                        choices=[
                            ("nest", "bred together"),
                            ("sightings", "seen together"),
                            ("other", "Other"),
                        ],
                        default="other",
                        max_length=10,
                    ),
                ),
                ("first_date", models.DateField()),
                ("last_date", models.DateField(blank=True, null=True)),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.site",
                    ),
                ),
                ("young", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The nest or family.", max_length=100),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_pair_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("last_date__gte", models.F("first_date"))),
                        name="ringing_pair_last_date_in_order",
                        violation_error_message="Last date is before first date.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("evidence__in", ["nest", "sightings", "other"])),
                        name="ringing_pair_known_evidence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                [
                                    "day",
                                    "1 day",
                                    "3 days",
                                    "1 week",
                                    "2 weeks",
                                    "6 weeks",
                                    "3 months",
                                    "6 months",
                                    "years",
                                    "unknown",
                                    "month",
                                    "year",
                                ],
                            )
                        ),
                        name="ringing_pair_known_date_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("bird", models.F("mate")), _negated=True),
                        name="pair_is_two_birds",
                        violation_error_message="A bird cannot be its own mate.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sighting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="questions",
                        to="ringing.sighting",
                    ),
                ),
                ("text", models.TextField()),
                (
                    "curator",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="questions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("asked", models.DateTimeField(auto_now_add=True)),
                ("answer", models.TextField(blank=True)),
                ("answered", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="QueueEntry",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="queue",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "sighting",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="queue_entry",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "priority",
                    models.FloatField(
                        default=0, help_text="How much survival estimates depend on it."
                    ),
                ),
                (
                    "stake",
                    models.CharField(blank=True, help_text="The same, in words.", max_length=200),
                ),
            ],
            options={
                "verbose_name_plural": "queue entries",
            },
        ),
        migrations.CreateModel(
            name="RingStock",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ring_stock",
                        to="ringing.scheme",
                    ),
                ),
                ("first", models.CharField(max_length=60, verbose_name="first ring")),
                ("last", models.CharField(max_length=60, verbose_name="last ring")),
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ring_stock",
                        to="ringing.observer",
                    ),
                ),
                ("notes", models.TextField(blank=True)),
            ],
            options={
                "verbose_name_plural": "ring stock",
                "ordering": ["first"],
            },
        ),
        migrations.CreateModel(
            name="Suggestion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sighting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="suggestions",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                ("rank", models.PositiveSmallIntegerField()),
                ("probability", models.FloatField()),
                ("reason", models.TextField()),
            ],
            options={
                "ordering": ["rank"],
                "constraints": [
                    models.UniqueConstraint(fields=("sighting", "rank"), name="rank_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Track",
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
                        on_delete=django.db.models.deletion.PROTECT, to="ringing.scheme"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="ringing.import",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "bird",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tracks",
                        to="ringing.bird",
                    ),
                ),
                ("start", models.DateField()),
                ("end", models.DateField()),
                (
                    "fate",
                    models.CharField(
                        choices=[("alive", "Alive"), ("dead", "Dead"), ("lost", "signal lost")],
                        max_length=10,
                    ),
                ),
                (
                    "cause",
                    models.CharField(blank=True, max_length=200, verbose_name="cause of death"),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("fingerprint", ""), _negated=True),
                        fields=("scheme", "fingerprint", "occurrence"),
                        name="ringing_track_stored_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("end__gte", models.F("start"))),
                        name="ringing_track_end_in_order",
                        violation_error_message="End is before start.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fate__in", ["alive", "dead", "lost"])),
                        name="ringing_track_known_fate",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAllotment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "series",
                    models.CharField(
                        help_text="A mark with ? for each colour or symbol that may vary: Y?W?.",
                        max_length=100,
                    ),
                ),
                ("codes", models.TextField(editable=False, help_text="One to a line.")),
                ("notes", models.TextField(blank=True)),
                ("made", models.DateTimeField(blank=True, editable=False)),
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
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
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
                "verbose_name": "historical code allotment",
                "verbose_name_plural": "historical code allotments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBird",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="The scheme's own name for a bird with no metal ring.",
                        max_length=100,
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                (
                    "label",
                    models.CharField(
                        db_index=True, editable=False, max_length=100, verbose_name="ring"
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
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.species",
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
                "verbose_name": "historical bird",
                "verbose_name_plural": "historical birds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapture",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "mark",
                    models.CharField(
                        blank=True, help_text="Blank if it did not change.", max_length=100
                    ),
                ),
                (
                    "mark_until",
                    models.DateField(
                        blank=True,
                        help_text="When the mark was lost, if no later capture tells.",
                        null=True,
                    ),
                ),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[("chick", "Chick"), ("juvenile", "Juvenile"), ("adult", "Adult")],
                        max_length=10,
                    ),
                ),
                (
                    "euring_age",
                    models.CharField(blank=True, max_length=1, verbose_name="EURING age"),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "ring",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.ring",
                    ),
                ),
                (
                    "ringer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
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
                "verbose_name": "historical capture",
                "verbose_name_plural": "historical captures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCarcass",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("ring", models.CharField(blank=True, max_length=100)),
                ("reading", models.CharField(blank=True, max_length=200)),
                ("date_died", models.DateField(blank=True, null=True)),
                (
                    "date_died_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("date_reported", models.DateField(blank=True, null=True)),
                ("condition", models.CharField(blank=True, max_length=200)),
                ("cause", models.CharField(blank=True, max_length=200)),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[("chick", "Chick"), ("juvenile", "Juvenile"), ("adult", "Adult")],
                        max_length=10,
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
                    ),
                ),
                (
                    "died_in_nest",
                    models.BooleanField(default=False, help_text="Never entered the population."),
                ),
                ("found_by_radio", models.BooleanField(default=False)),
                (
                    "withdrawn",
                    models.BooleanField(
                        default=False, help_text="The record is wrong. Say why in the notes."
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
                    ),
                ),
                (
                    "finder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If it is unringed.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.species",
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
                "verbose_name": "historical carcass",
                "verbose_name_plural": "historical carcasses",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCensus",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the season starts."
                    ),
                ),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="Blank for the whole population.", max_length=200
                    ),
                ),
                ("date", models.DateField(blank=True, null=True)),
                ("count", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "young_share",
                    models.FloatField(blank=True, help_text="First-year birds, 0 to 1.", null=True),
                ),
                (
                    "aged",
                    models.PositiveIntegerField(
                        blank=True, help_text="How many birds that share rests on.", null=True
                    ),
                ),
                (
                    "coverage",
                    models.FloatField(
                        blank=True,
                        help_text="The share of the counted males that was caught, 0 to 1.",
                        null=True,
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.species",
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
                "verbose_name": "historical census",
                "verbose_name_plural": "historical censuses",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCovariate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(help_text="Such as winter severity.", max_length=100)),
                (
                    "season",
                    models.PositiveSmallIntegerField(
                        help_text="The year in which the season starts."
                    ),
                ),
                ("value", models.FloatField()),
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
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
                "verbose_name": "historical covariate",
                "verbose_name_plural": "historical covariates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFind",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("ring", models.CharField(blank=True, max_length=100)),
                ("reading", models.CharField(blank=True, max_length=200)),
                (
                    "condition",
                    models.CharField(
                        choices=[
                            ("fresh", "Dead for less than a week"),
                            ("not fresh", "Dead for longer"),
                            ("dead", "Dead, I cannot tell how long"),
                            ("ring only", "Only the ring"),
                        ],
                        max_length=10,
                    ),
                ),
                ("cause", models.CharField(blank=True, max_length=200)),
                ("photo", models.TextField(blank=True, editable=False, max_length=100)),
                ("token", models.UUIDField(db_index=True, editable=False, null=True)),
                ("received", models.DateTimeField(blank=True, editable=False)),
                ("decided", models.DateTimeField(editable=False, null=True)),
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
                    ),
                ),
                (
                    "finder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "carcass",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.carcass",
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
                "verbose_name": "historical reported dead bird",
                "verbose_name_plural": "historical reported dead birds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMeasurement",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "source",
                    models.CharField(
                        choices=[("live", "a live bird"), ("carcass", "a carcass")],
                        default="live",
                        max_length=10,
                    ),
                ),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                (
                    "name",
                    models.CharField(help_text="What was measured, such as wing.", max_length=100),
                ),
                ("value", models.FloatField()),
                (
                    "age",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("yearling", "yearling: hatched the season before"),
                            ("older", "Older"),
                        ],
                        help_text="Only for a reference bird, which shows what each age measures.",
                        max_length=10,
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "female"), ("M", "male")], max_length=1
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.species",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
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
                "verbose_name": "historical measurement",
                "verbose_name_plural": "historical measurements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalObserver",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("key", models.CharField(editable=False, max_length=600)),
                ("email", models.EmailField(blank=True, max_length=254)),
                (
                    "may_be_named",
                    models.BooleanField(
                        default=False,
                        help_text="Has agreed to be named in reports and to other observers.",
                    ),
                ),
                (
                    "wants_news",
                    models.BooleanField(
                        default=True,
                        help_text="Is sent mail about their birds and their sightings.",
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
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                "verbose_name": "historical observer",
                "verbose_name_plural": "historical observers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPair",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "evidence",
                    models.CharField(
                        choices=[
                            ("nest", "bred together"),
                            ("sightings", "seen together"),
                            ("other", "Other"),
                        ],
                        default="other",
                        max_length=10,
                    ),
                ),
                ("first_date", models.DateField()),
                ("last_date", models.DateField(blank=True, null=True)),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("young", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The nest or family.", max_length=100),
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "mate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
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
                "verbose_name": "historical pair",
                "verbose_name_plural": "historical pairs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalQuestion",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("asked", models.DateTimeField(blank=True, editable=False)),
                ("answer", models.TextField(blank=True)),
                ("answered", models.DateTimeField(blank=True, null=True)),
                (
                    "sighting",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.sighting",
                    ),
                ),
                (
                    "curator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                "verbose_name": "historical question",
                "verbose_name_plural": "historical questions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRing",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "centre",
                    models.CharField(
                        blank=True, help_text="EURING code, such as NLA.", max_length=20
                    ),
                ),
                ("number", models.CharField(max_length=60)),
                ("key", models.CharField(editable=False, max_length=200)),
                (
                    "scheme",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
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
                "verbose_name": "historical ring",
                "verbose_name_plural": "historical rings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRingStock",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("first", models.CharField(max_length=60, verbose_name="first ring")),
                ("last", models.CharField(max_length=60, verbose_name="last ring")),
                ("notes", models.TextField(blank=True)),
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
                (
                    "holder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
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
                "verbose_name": "historical ring stock",
                "verbose_name_plural": "historical ring stock",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScheme",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField()),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                (
                    "credit",
                    models.TextField(
                        blank=True, help_text="Whose data these are, and their licence."
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(default=False, help_text="Pages and reports then say so."),
                ),
                (
                    "season_start",
                    models.CharField(help_text="Month and day, such as 09-01.", max_length=5),
                ),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                (
                    "marks",
                    models.JSONField(help_text="The [marks] table of a scheme file, as JSON."),
                ),
                (
                    "imports",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text="The [imports] table of a scheme file, as JSON.",
                    ),
                ),
                (
                    "checks",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text="The [checks] table of a scheme file, as JSON.",
                    ),
                ),
                (
                    "open_histories",
                    models.BooleanField(
                        default=False,
                        help_text="Anyone may see a bird's life history, not only its observers.",
                    ),
                ),
                (
                    "date_order",
                    models.CharField(
                        blank=True,
                        choices=[("day-first", "Day First"), ("month-first", "Month First")],
                        help_text="For files whose dates could be read either way.",
                        max_length=12,
                    ),
                ),
                (
                    "code_page",
                    models.CharField(
                        default="cp1252",
                        help_text="For text files that are not Unicode.",
                        max_length=20,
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
                "verbose_name": "historical scheme",
                "verbose_name_plural": "historical schemes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScheme_curators",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.scheme",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="ringing.historicalscheme",
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
            ],
            options={
                "verbose_name": "HistoricalScheme_curators",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSighting",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("date", models.DateField()),
                (
                    "date_precision",
                    models.CharField(
                        choices=[
                            ("day", "the day"),
                            ("1 day", "within a day"),
                            ("3 days", "within 3 days"),
                            ("1 week", "within a week"),
                            ("2 weeks", "within 2 weeks"),
                            ("6 weeks", "within 6 weeks"),
                            ("3 months", "within 3 months"),
                            ("6 months", "within 6 months"),
                            ("years", "within some years"),
                            ("unknown", "unknown: on or before this date"),
                            ("month", "the month"),
                            ("year", "the year"),
                        ],
                        default="day",
                        max_length=10,
                    ),
                ),
                ("reading", models.CharField(max_length=200)),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "mate",
                    models.CharField(
                        blank=True, help_text="The partner's mark, as typed.", max_length=200
                    ),
                ),
                ("young", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("flock_size", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "certainty",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("certain", "certain"),
                            ("probable", "probable"),
                            ("unsure", "unsure"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "co_observers",
                    models.CharField(blank=True, max_length=200, verbose_name="co-observers"),
                ),
                ("photo", models.TextField(blank=True, editable=False, max_length=100)),
                (
                    "first_reading",
                    models.CharField(
                        blank=True,
                        editable=False,
                        help_text="If the observer changed it.",
                        max_length=200,
                    ),
                ),
                (
                    "prompted",
                    models.BooleanField(
                        default=False,
                        editable=False,
                        help_text="Read anew after the checks had answered.",
                    ),
                ),
                (
                    "token",
                    models.UUIDField(
                        editable=False,
                        help_text="Lets a form be sent twice, harmlessly.",
                        null=True,
                    ),
                ),
                ("received", models.DateTimeField(blank=True, editable=False)),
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.site",
                    ),
                ),
                (
                    "observer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.observer",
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
                "verbose_name": "historical sighting",
                "verbose_name_plural": "historical sightings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSite",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("name", models.CharField(max_length=200)),
                ("key", models.CharField(editable=False, max_length=600)),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="The wider area, as censuses name it.", max_length=200
                    ),
                ),
                (
                    "sensitive",
                    models.BooleanField(
                        default=False, help_text="A nest site, say: for curators only."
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
                "verbose_name": "historical site",
                "verbose_name_plural": "historical sites",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSpecies",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="scientific name")),
                (
                    "euring_code",
                    models.CharField(blank=True, max_length=5, verbose_name="EURING code"),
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
                "verbose_name": "historical species",
                "verbose_name_plural": "historical species",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTrack",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("notes", models.TextField(blank=True)),
                ("extra", models.JSONField(blank=True, default=dict, verbose_name="other columns")),
                ("fingerprint", models.CharField(blank=True, editable=False, max_length=32)),
                ("occurrence", models.PositiveIntegerField(default=1, editable=False)),
                ("start", models.DateField()),
                ("end", models.DateField()),
                (
                    "fate",
                    models.CharField(
                        choices=[("alive", "Alive"), ("dead", "Dead"), ("lost", "signal lost")],
                        max_length=10,
                    ),
                ),
                (
                    "cause",
                    models.CharField(blank=True, max_length=200, verbose_name="cause of death"),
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
                (
                    "imported_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.import",
                    ),
                ),
                (
                    "bird",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="ringing.bird",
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
                "verbose_name": "historical track",
                "verbose_name_plural": "historical tracks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
