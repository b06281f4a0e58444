from django.urls import path

from apps.drills.views import classroom, debrief, lobby, playing

app_name = "drills"
urlpatterns = [
    path("", playing.catalogue, name="catalogue"),
    path("past/", playing.history, name="history"),
    path("start/<slug:slug>/", playing.start, name="start"),
    path("open/<slug:slug>/", lobby.open_room, name="open"),
    path("join/", lobby.join, name="join"),
    path("join/<str:code>/", lobby.join, name="join"),
    path("class/<uuid:classroom_id>/", classroom.classroom, name="class"),
    path("<uuid:drill_id>/lobby/", lobby.lobby, name="lobby"),
    path("<uuid:drill_id>/desk/", lobby.desk, {"observing": False}, name="desk"),
    path("<uuid:drill_id>/watch/", lobby.desk, {"observing": True}, name="watch"),
    path("<uuid:drill_id>/retry/", playing.retry, name="retry"),
    path("<uuid:drill_id>/", playing.console, name="console"),
    path("<uuid:drill_id>/debrief/", debrief.debrief, name="debrief"),
    path("<uuid:drill_id>/forms/<int:number>/", debrief.form, {"as_pdf": False}, name="form"),
    path("<uuid:drill_id>/forms/<int:number>.pdf", debrief.form, {"as_pdf": True}, name="form_pdf"),
    path("<uuid:drill_id>/log/", playing.log, name="log"),
]
