from django.urls import include, path

from config import health, home

urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", health.healthz, name="healthz"),
    path("", include("apps.accounts.urls")),
    path("drills/", include("apps.drills.urls")),
    path("author/", include("apps.scenarios.urls")),
    path("rules/", include("apps.rules.urls")),
    path("rules/", include("apps.drills.study.urls")),
    path("learn/", include("apps.learning.urls")),
    path("", include("apps.competency.urls")),
    path("certificates/", include("apps.certificates.urls")),
]
