"""The Celery application: `celery -A ringing.site worker`, and likewise `beat`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ringing.site.settings")

app = Celery("resight")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["ringing", "reports"])
app.set_default()
