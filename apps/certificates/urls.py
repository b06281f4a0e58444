from django.urls import path

from apps.certificates import views

app_name = "certificates"
urlpatterns = [
    path("", views.register, name="register"),
    path("issue/<uuid:record_id>/", views.issue, name="issue"),
    path("<uuid:certificate_id>.pdf", views.download, name="download"),
]
