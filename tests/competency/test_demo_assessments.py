from django_scopes import scope

from apps.accounts.demo import load_demo, run_loaders
from apps.accounts.models import Organisation, Person
from apps.competency import assessors
from apps.competency.queries import assessments


def test_the_demo_has_one_to_mark_one_to_hear_and_one_to_read(db, settings, tmp_path):
    settings.TRAINSTAFF_HOME = tmp_path
    settings.DEMO_LOADERS = [
        "apps.accounts.demo_roster.load",
        "apps.competency.demo.assessments.load",
    ]
    load_demo()
    run_loaders()
    with scope(organisation=Organisation.objects.get()):
        assessor = Person.objects.get(user__username="demo-assessor")
        (row,) = assessments.queue(assessor)
        assert assessments.gather(row.candidate, row.competency).suggestion[0] == "competent"
        appealed = assessments.open_appeals().get().decision
        assert [breach.duty for breach in assessments.evidence_behind(appealed).breaches] == [
            "AS-02"
        ]
        assert assessors.bar_to_review(assessor, appealed) is None
        assert assessments.decisions().get(candidate__user__username="demo-trainee").feedback
