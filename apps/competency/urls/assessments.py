from django.urls import path

from apps.competency.views import assessments as views

urlpatterns = [
    path("assessments/", views.queue, name="queue"),
    path("assessments/decided/", views.decided, name="decided"),
    path("assessments/<uuid:drill_id>/<slug:seat_key>/", views.assess, name="assess"),
]
