from django.urls import path

from apps.drills.study import views

app_name = "study"
urlpatterns = [
    path("duties/<slug:duty_id>/<slug:case>/", views.example, name="example"),
    path("rulebooks/<slug:rulebook>/issue/", views.issue, name="issue"),
    path("rulebooks/<slug:rulebook>/changed/", views.changed, name="changed"),
]
