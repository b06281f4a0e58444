from django_scopes import scope

from apps.accounts.demo import load_demo
from apps.accounts.models import Organisation
from apps.competency.queries.assessments import awaiting_decision
from apps.drills.demo import load_demo_drills


def test_the_demo_gives_its_assessor_three_runs_once(db, settings, tmp_path):
    settings.TRAINSTAFF_HOME = tmp_path
    load_demo()
    load_demo_drills()
    load_demo_drills()
    with scope(organisation=Organisation.objects.get()):
        assert [
            (seat.suggested, list(seat.findings.filter(kept=False).values_list("duty", "slip")))
            for seat in awaiting_decision()
        ] == [("competent", []), ("not_yet_competent", [("AS-02", False)]), ("competent", [])]
