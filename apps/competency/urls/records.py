from django.urls import path

from apps.competency.views import competencies, matrix, records, reports

_WORKER = "records/workers/<int:person_id>/"

urlpatterns = [
    path("records/", records.mine, name="mine"),
    path("records/matrix/", matrix.matrix, name="matrix"),
    path("records/may-work/", records.ask, name="ask"),
    path("records/statement/", reports.statement, name="statement"),
    path("records/report/", reports.report, name="report"),
    path("records/import/", reports.import_records, name="import_records"),
    path("records/<uuid:record_id>/", records.record, name="record"),
    path(_WORKER, records.worker, name="worker"),
    path(f"{_WORKER}may-work/", records.ask, name="ask_about"),
    path(f"{_WORKER}regulation-30/", reports.regulation_30, name="regulation_30"),
    path(f"{_WORKER}enter/", records.enter, name="enter_record"),
    path(f"{_WORKER}training/", records.add_training, name="add_training"),
    path(f"{_WORKER}supervision/", records.supervise, name="supervise"),
    path(
        "records/training/<uuid:training_id>/remove/",
        records.remove_training,
        name="remove_training",
    ),
    path(
        "records/supervision/<uuid:supervision_id>/stop/",
        records.stop_supervision,
        name="stop_supervision",
    ),
    path("records/competencies/", competencies.catalogue, name="catalogue"),
    path("records/competencies/new/", competencies.edit, name="define"),
    path("records/competencies/periods/", competencies.periods, name="periods"),
    path("records/competencies/<slug:code>/", competencies.edit, name="edit_competency"),
]
