from django.urls import path

from apps.competency.views import records

urlpatterns = [
    path("records/", records.mine, name="mine"),
]
