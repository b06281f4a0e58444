from django.urls import path, re_path

from apps.certificates.views import issuing, public, register, settings

app_name = "certificates"
urlpatterns = [
    path("", register.register, name="register"),
    re_path(r"^(?P<table>register|outcomes)\.(?P<form>csv|xlsx)\Z", register.export, name="export"),
    path("issue/<uuid:record_id>/", issuing.issue, name="issue"),
    path("batches/", issuing.issue_many, name="issue_many"),
    path("batches/<uuid:batch_id>/", issuing.batch, name="batch"),
    path("<uuid:certificate_id>/", register.detail, name="detail"),
    path("<uuid:certificate_id>.pdf", register.download, name="download"),
    path("<uuid:certificate_id>/audit-pack.zip", register.audit_pack, name="audit_pack"),
    path("settings/", settings.rto, name="settings"),
    path("settings/key/", settings.key, name="key"),
    path("settings/key.pem", settings.public_key, name="public_key"),
    # Printed on every certificate, so these two can never change.
    path("verify/", public.verify, name="verify"),
    path("verify/<str:code>/", public.verify, name="verify"),
]
