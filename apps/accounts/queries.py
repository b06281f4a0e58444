from collections.abc import Callable
from datetime import date, timedelta
from itertools import count

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Coalesce, Lower, NullIf
from django.utils.text import slugify
from django_scopes import scopes_disabled

from apps.accounts.models import ClassGroup, Credential, Employer, Organisation, Person, User

HEALTH_NOTICE = timedelta(days=90)


def person_for(user: AbstractBaseUser | AnonymousUser) -> Person | None:
    """Who is signed in. This read is unscoped because it is how the scope is found."""
    if not user.is_authenticated:
        return None
    with scopes_disabled():
        return Person.objects.select_related("organisation").filter(user_id=user.pk).first()


def users_known_as(name: str) -> QuerySet[User]:
    """Sign-ins with this username or email. One email may be in several organisations."""
    name = name.strip().lower()
    if not name:
        return User.objects.none()
    return User.objects.filter(Q(username=name) | Q(person__email=name)).order_by("pk")


def people() -> QuerySet[Person]:
    filed_under = Coalesce(NullIf("family_name", Value("")), "given_name")
    return Person.objects.select_related("user", "employer").order_by(
        Lower(filed_under), Lower("given_name"), "pk"
    )


def matching(found: QuerySet[Person], words: str) -> QuerySet[Person]:
    """Those in whose name, email or numbers every one of the words appears."""
    fields = ("given_name", "family_name", "email", "worker_id", "riw_number", "user__username")
    for word in words.split():
        # SQLite ignores the case of ASCII letters only.
        spellings = {word, word.lower(), word.capitalize()}
        tests = [(f"{name}__icontains", spelling) for name in fields for spelling in spellings]
        found = found.filter(Q(*tests, _connector=Q.OR))
    return found


def with_unsettled_usi(found: QuerySet[Person]) -> QuerySet[Person]:
    return found.filter(is_trainee=True, usi_exemption="", usi_verified_on=None)


def due_for_health_review(found: QuerySet[Person], today: date) -> QuerySet[Person]:
    return found.filter(health_review_on__lte=today + HEALTH_NOTICE)


def without_credential(found: QuerySet[Person], day: date) -> QuerySet[Person]:
    current = Credential.objects.filter(valid_from__lte=day).exclude(valid_through__lt=day)
    return found.filter(is_assessor=True).exclude(pk__in=current.values("person"))


def administrators() -> QuerySet[Person]:
    return people().filter(is_administrator=True, is_active=True)


def employers() -> QuerySet[Employer]:
    return Employer.objects.order_by(Lower("name"))


def classes() -> QuerySet[ClassGroup]:
    return ClassGroup.objects.order_by(Lower("name"))


def credential_on(person: Person, day: date) -> Credential | None:
    """The newest assessor's credential that the person held on that day."""
    return next((held for held in person.credentials.all() if held.covers(day)), None)


def free_username(name: str) -> str:
    stem = slugify(name).replace("-", ".")[:50] or "worker"
    return _first_free(stem, lambda username: User.objects.filter(username=username).exists())


def free_slug(stem: str) -> str:
    return _first_free(stem, lambda slug: Organisation.objects.filter(slug=slug).exists())


def _first_free(stem: str, taken: Callable[[str], bool]) -> str:
    candidates = (stem if number == 1 else f"{stem}{number}" for number in count(1))
    return next(candidate for candidate in candidates if not taken(candidate))
