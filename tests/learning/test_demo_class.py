from django.urls import reverse
from django_scopes import scope

from apps.accounts import demo
from apps.accounts.models import Organisation, Person


def test_the_demo_class_has_a_path_and_troubles_to_show(db, settings, tmp_path, client_for):
    settings.TRAINSTAFF_HOME = tmp_path
    settings.DEMO_LOADERS = ["apps.accounts.demo_roster.load", "apps.learning.demo.load"]
    demo.load_demo()
    demo.run_loaders()
    with scope(organisation=Organisation.objects.get()):
        trainee, assessor = (
            client_for(Person.objects.get(user__username=f"demo-{role}"))
            for role in ("trainee", "assessor")
        )

    assert "Start here" in trainee.get(reverse("learning:home")).text
    assert assessor.get(reverse("learning:troubles")).context["rows"][0].missed_by > 1
