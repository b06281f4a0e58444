from apps.accounts import actions, demo_roster
from apps.accounts.models import Role
from apps.competency.demo import records
from apps.competency.eligibility import Roster
from apps.competency.queries.matrix import FILTERS


def test_the_demo_shows_every_standing(organisation):
    for role, username in zip(Role, ("demo-trainee", "demo-assessor", "demo-admin"), strict=True):
        actions.add_person(organisation, given_name=role.label, roles=[role], username=username)
    demo_roster.load(organisation)
    records.load(organisation)

    people = list(organisation.people.all())
    roster = Roster(organisation, people, organisation.today())
    shown = {answer.standing[0] for person in people for answer in roster.jobs(person)}
    assert shown == FILTERS.keys() - {"none"}
