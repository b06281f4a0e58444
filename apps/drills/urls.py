from django.urls import path

from apps.drills import views

app_name = "drills"
urlpatterns = [
    path("", views.catalogue, name="catalogue"),
    path("<uuid:drill_id>/debrief/", views.debrief, name="debrief"),
]
