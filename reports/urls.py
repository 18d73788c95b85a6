from django.urls import path

from reports.health import health
from reports.mail.leaving import unsubscribe

urlpatterns = [
    path("health/", health, name="health"),
    path("unsubscribe/<uuid:token>/", unsubscribe, name="unsubscribe"),
]
