from django.urls import path

from ringing.web import views

urlpatterns = [
    path("", views.home, name="home"),
    path("schemes/<slug:slug>/sightings/new/", views.report_sighting, name="report-sighting"),
]
