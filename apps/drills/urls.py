from django.urls import path

from apps.drills.views import debrief, playing

app_name = "drills"
urlpatterns = [
    path("", playing.catalogue, name="catalogue"),
    path("past/", playing.history, name="history"),
    path("start/<slug:slug>/", playing.start, name="start"),
    path("<uuid:drill_id>/", playing.console, name="console"),
    path("<uuid:drill_id>/debrief/", debrief.debrief, name="debrief"),
    path("<uuid:drill_id>/log/", playing.log, name="log"),
]
