from django.urls import path

from reports.mail.leaving import unsubscribe

urlpatterns = [path("unsubscribe/<uuid:token>/", unsubscribe, name="unsubscribe")]
