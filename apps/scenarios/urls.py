from django.urls import path

from apps.scenarios.views import editing, files, publishing

app_name = "author"
urlpatterns = [
    path("", editing.home, name="home"),
    path("new/", editing.begin, name="begin"),
    path("import/", files.import_file, name="import"),
    path("schema/scenario.json", files.schema, {"kind": "scenario"}, name="scenario_schema"),
    path("schema/layout.json", files.schema, {"kind": "layout"}, name="layout_schema"),
    path("<uuid:draft_id>/", editing.edit, name="edit"),
    path("<uuid:draft_id>/save/", editing.save, name="save"),
    path("<uuid:draft_id>/scenario.yaml", files.export, name="export"),
    path("<uuid:draft_id>/layout.yaml", files.export, {"line_only": True}, name="export_line"),
    path("<uuid:draft_id>/versions/<int:version>.yaml", files.export, name="export_version"),
    path("<uuid:draft_id>/check/", publishing.check, name="check"),
    path("<uuid:draft_id>/publish/", publishing.act, name="act"),
]
