from django.urls import path

from apps.rules.views import keeping, reading

app_name = "rules"
urlpatterns = [
    path("", reading.library, name="library"),
    path("duties/<slug:duty_id>/", reading.duty, name="duty"),
    path("lessons/", reading.contents, name="lessons"),
    path("lessons/<slug:lesson_slug>/", reading.lesson, name="lesson"),
    path("glossary/", reading.terms, name="glossary"),
    path("pictures/", reading.gallery, name="pictures"),
    path("rulebooks/", keeping.rulebooks, name="rulebooks"),
    path("documents/", keeping.documents, name="documents"),
    path("documents/<slug:document_slug>/", keeping.document, name="document"),
    path("documents/<slug:document_slug>/remove/", keeping.remove_document, name="remove_document"),
]
