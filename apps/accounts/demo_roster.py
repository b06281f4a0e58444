"""The demo's workers. Every name, employer and number here is invented."""

from datetime import date, timedelta
from typing import Final

from stdnum import luhn

from apps.accounts import audit
from apps.accounts.models import ClassGroup, Credential, Employer, Organisation, Person
from apps.accounts.validators import USI_ALPHABET

# By the letters that begin their workers' IDs.
EMPLOYERS: Final = {
    "EH": "Example Heritage Railway",
    "SF": "Sample Plains Freight",
    "MT": "Mockford Track Services",
}
WORKERS: Final = {
    "EH-101": ("Alex", "Example"),
    "EH-102": ("Bronwyn", "Placeholder"),
    "EH-103": ("Col", "Standin"),
    "EH-104": ("Dimitra", "Mockett"),
    "EH-105": ("Eric", "Notreal"),
    "EH-106": ("Fiona", "Fable"),
    "EH-107": ("Graeme", "Madeup"),
    "EH-108": ("Hemi", "Tauira"),
    "EH-109": ("Ingrid", "Exempel"),
    "EH-110": ("Jarrah", ""),
    "SF-201": ("Kylie", "Pretend"),
    "SF-202": ("Luca", "Esempio"),
    "SF-203": ("Mei", "Figment"),
    "SF-204": ("Noel", "Nobody"),
    "SF-205": ("Olivia", "O’Sample"),
    "SF-206": ("Priya", "Proxy"),
    "SF-207": ("Quentin", "Dummett"),
    "SF-208": ("Renée", "Modèle"),
    "MT-301": ("Stavros", "Template"),
    "MT-302": ("Thảo", "Ví Dụ"),
    "MT-303": ("Uma", "Unreal"),
    "MT-304": ("Vince", "Invented"),
    "MT-305": ("Wendy", "Whatsit"),
    "MT-306": ("Yusuf", "Örnek"),
}
CLASSES: Final = {
    "Heritage drivers": ("EH-101", "EH-102", "EH-103", "EH-104", "EH-105", "EH-106"),
    "Freight safeworking refresher": ("SF-201", "SF-202", "SF-203", "SF-204", "SF-205"),
    "Protection officers": ("MT-301", "MT-302", "MT-303", "MT-304", "EH-108"),
}
_WITHOUT_EMAIL: Final = {"EH-103", "EH-107", "EH-110"}
_WITHOUT_USI: Final = {"EH-107", "EH-110"}
_USI_UNVERIFIED: Final = {"SF-204", "MT-304"}
_DAYS_TO_HEALTH_REVIEW: Final = {"EH-105": -12, "SF-203": 24}


def load(organisation: Organisation) -> None:
    """Only the three demo sign-ins can sign in: hashing more passwords would slow the start."""
    today = organisation.today()
    registrar = Person.objects.get(user__username="demo-admin")
    employers = {
        letters: Employer.objects.get_or_create(organisation=organisation, name=name)[0]
        for letters, name in EMPLOYERS.items()
    }
    people = {}
    for number, (worker_id, (given, family)) in enumerate(WORKERS.items()):
        person = people[worker_id] = (
            Person(organisation=organisation, given_name=given, family_name=family, is_trainee=True)
            if number
            else Person.objects.get(user__username="demo-trainee")
        )
        person.worker_id, person.employer = worker_id, employers[worker_id[:2]]
        _fill_in(person, number, today, registrar)
        person.save()
    for name, members in CLASSES.items():
        group, _ = ClassGroup.objects.get_or_create(organisation=organisation, name=name)
        group.members.add(*(people[worker_id] for worker_id in members))
    _add_staff(organisation, registrar, today)
    changes = [
        audit.Change("person.added", person, {"worker_id": worker_id, "employer": person.employer})
        for worker_id, person in people.items()
    ]
    audit.record_all(organisation, registrar, changes)


def _fill_in(person: Person, number: int, today: date, registrar: Person) -> None:
    worker_id = person.worker_id
    person.date_of_birth = date(1958 + number * 17 % 44, 1 + number * 5 % 12, 1 + number * 11 % 28)
    person.health_category = "2" if worker_id.startswith("MT") else "1"
    days = _DAYS_TO_HEALTH_REVIEW.get(worker_id, 140 + number * 53 % 900)
    person.health_review_on = today + timedelta(days)
    if not worker_id.startswith("EH"):
        person.riw_number = f"00-000{worker_id[3:]}"
    if worker_id not in _WITHOUT_EMAIL:
        person.email = f"{worker_id.lower()}@example.org"
    if worker_id in _WITHOUT_USI:
        return
    stem = f"XAMPLE22{USI_ALPHABET[number]}"
    person.usi = stem + luhn.calc_check_digit(stem, USI_ALPHABET)
    if worker_id not in _USI_UNVERIFIED:
        person.usi_verified_by, person.usi_verified_on = registrar, today - timedelta(1300 + number)


def _add_staff(organisation: Organisation, registrar: Person, today: date) -> None:
    Person.objects.filter(pk=registrar.pk, email="").update(email="office@example.org")
    lapsed = Person.objects.create(
        organisation=organisation,
        given_name="Lee",
        family_name="Likeness",
        email="lee.likeness@example.org",
        is_assessor=True,
    )
    assessor = Person.objects.get(user__username="demo-assessor")
    for person, code, days_left in [(assessor, "TAE40122", 1500), (lapsed, "TAE40110", -40)]:
        Credential.objects.create(
            person=person,
            code=code,
            title="Certificate IV in Training and Assessment",
            valid_from=today - timedelta(1500),
            valid_through=today + timedelta(days_left),
        )
