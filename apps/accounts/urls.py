from django.contrib.auth.views import LogoutView
from django.urls import include, path

from apps.accounts.views import groups, office, people, person, signing_in

_person = [
    path("", person.show, name="person"),
    path("edit/", person.edit, name="edit"),
    path("roles/", person.set_roles, name="roles"),
    path("deactivate/", person.set_active, {"active": False}, name="deactivate"),
    path("reactivate/", person.set_active, {"active": True}, name="reactivate"),
    path("usi/", person.verify_usi, name="verify_usi"),
    path("invite/", person.invite, name="invite"),
    path("password/", person.give_password, name="give_password"),
    path("credentials/", person.credential, name="add_credential"),
    path("credentials/<int:credential_id>/", person.credential, name="credential"),
]

app_name = "accounts"
urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("password/", signing_in.ChangePassword.as_view(), name="change_password"),
    path("password/forgotten/", signing_in.forgotten, name="forgotten"),
    path("password/<uidb64>/<token>/", signing_in.SetPassword.as_view(), name="set_password"),
    path("people/", people.people, name="people"),
    path("people/add/", people.add, name="add"),
    path("people/selected/", people.selected, name="selected"),
    path("people/import/", people.import_people, name="import"),
    path("people/export.<slug:kind>", people.export, name="export"),
    path("people/<int:person_id>/", include(_person)),
    path("classes/", groups.classes, name="classes"),
    path("classes/<int:class_id>/", groups.class_group, name="class"),
    path("classes/<int:class_id>/remove/<int:person_id>/", groups.leave_class, name="leave_class"),
    path("employers/", groups.employers, name="employers"),
    path("employers/<int:employer_id>/", groups.rename_employer, name="employer"),
    path("audit/", office.trail, name="audit"),
    path("audit/export.<slug:kind>", office.export_trail, name="export_audit"),
    path("mail/", office.outbox, name="mail"),
]
