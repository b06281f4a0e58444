from django.urls import include, path

from apps.competency.views import assessments, decisions, evidence, rubrics

_CANDIDATE = [
    path("", assessments.assessment, name="assessment"),
    path("test/", evidence.add_test, name="add_test"),
    path("checklist/", evidence.add_checklist, name="add_checklist"),
    path("upload/", evidence.add_upload, name="add_upload"),
]
_DECISION = [
    path("", decisions.decision, name="decision"),
    path("acknowledge/", decisions.acknowledge, name="acknowledge"),
    path("appeal/", decisions.appeal, name="appeal"),
    path("hearing/", decisions.hearing, name="hearing"),
    path("supersede/", assessments.supersede, name="supersede"),
]

urlpatterns = [
    path("assessments/", assessments.queue, name="queue"),
    path("assessments/decided/", decisions.decided, name="decided"),
    path("assessments/start/", assessments.start, name="start_assessment"),
    path("assessments/candidates/<int:person_id>/<str:code>/", include(_CANDIDATE)),
    path("assessments/decisions/<uuid:decision_id>/", include(_DECISION)),
    path("assessments/prior-learning/", evidence.offer, name="prior_learning"),
    path("assessments/files/<uuid:evidence_id>/", evidence.download, name="evidence_file"),
    path("assessments/rubrics/", rubrics.index, name="rubrics"),
    path("assessments/rubrics/<str:code>/", rubrics.rubric, name="rubric"),
    path("assessments/rubrics/<str:code>/<int:version>/", rubrics.version, name="rubric_version"),
    path("assessments/rubrics/<str:code>/map/<str:source>/", rubrics.mapping, name="map_rubric"),
    path("assessments/<uuid:drill_id>/<slug:seat_key>/", assessments.assess, name="assess"),
]
