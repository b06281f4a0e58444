"""Who may take a seat, and who may see the truth. In an assessment, nobody does both."""

from django.db.models import Q

from apps.accounts.models import Person, Role
from apps.drills.models import TRUTH, Classroom, Drill, Insight, Seat


def bar_to_seat(drill: Drill, person: Person, key: str) -> str | None:
    """Why a person may not work this seat as a trainee, were it free."""
    held = Seat.objects.filter(holder=person)
    if held.filter(drill=drill).exists():
        return "You already hold a seat in this drill. Leave it first."
    if not drill.is_assessment:
        return None
    seen = Insight.objects.filter(_together_with(drill), person=person)
    if seen.filter(seat=TRUTH).exists():
        return "You have seen behind the scenes of this assessment, so cannot be assessed in it."
    if held.filter(_together_with(drill)).exists():
        return "You already hold a seat in another room of this assessment."
    if seen.exclude(drill=drill, seat=key).exists():
        return "You have already sat in another seat of this assessment."
    return None


def bar_to_truth(drill: Drill, person: Person, *, at_desk: bool) -> str | None:
    """Why a person may not use the desk, or observe."""
    if not drill.is_shared:
        return "Nobody can look in on a drill that is played alone."
    if at_desk and not person.is_assessor:
        return "The desk is for assessors."
    if not at_desk and drill.seats.filter(holder=person).exists():
        return "You cannot observe while you hold a seat."
    if not drill.is_assessment:
        return None
    if not person.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR]):
        return "Only assessors and administrators can observe an assessment."
    seen = Insight.objects.filter(_together_with(drill), person=person)
    if seen.filter(seat=TRUTH).exists():
        return None
    theirs = Seat.objects.filter(_together_with(drill), Q(holder=person) | Q(person=person))
    if seen.exists() or theirs.exists():
        return "You are a candidate in this assessment, so cannot see behind its scenes."
    return None


def is_embargoed(drill: Drill, person: Person) -> bool:
    """Whether a room's debrief would give away an assessment that other rooms are still sitting."""
    if not drill.is_assessment or drill.classroom_id is None:
        return False
    alike = Drill.objects.filter(classroom=drill.classroom_id, seed=drill.seed)
    knows = Insight.objects.filter(_together_with(drill), person=person, seat=TRUTH)
    return alike.filter(status=Drill.Status.RUNNING).exists() and not knows.exists()


def lock_class(drill: Drill) -> None:
    """These rules span a class, and a drill's own lock covers only one room of it."""
    if drill.is_assessment and drill.classroom_id:
        Classroom.objects.select_for_update(no_key=True).get(pk=drill.classroom_id)


def note_insight(drill: Drill, person: Person, seat: str) -> None:
    Insight.objects.bulk_create(
        [Insight(drill=drill, person=person, seat=seat)], ignore_conflicts=True
    )


def _together_with(drill: Drill) -> Q:
    # The rooms of a class may share a seed, and then to see one is to see them all.
    return Q(drill__classroom=drill.classroom_id) if drill.classroom_id else Q(drill=drill)
