"""What the running information form and the briefing should say, and where they do not."""

from typing import Any, Final

from apps.engine.kit.papers import Paper
from apps.engine.systems.work_on_track.forms import RunningInformationForm, TrainNotice
from apps.engine.systems.work_on_track.state import Access, Briefing, Party
from apps.engine.systems.work_on_track.terms import LEEWAY, Clock, Stretch, Terms
from apps.engine.units import METRE, MINUTE, Mm, Ms, to_km

CLOCKS_DIFFER: Final[Ms] = 3 * MINUTE
"""A time that someone notes for themselves may be this far out."""
NEAR_THE_SITE: Final[Mm] = 1000 * METRE
A_YARD: Final[Mm] = 3000 * METRE


def entries(clock: Clock, access: Access, terms: Terms, party: Party, seat: str) -> dict[str, Any]:
    """The blanks that a permission fills, as one end of the call has it."""

    def time(at: Ms | None) -> str | None:
        return None if at is None else clock.time_of_day(at)

    is_cleared = access.cleared_at is not None
    return {
        "date": access.date,
        "worker": access.officer,
        "contact": party.mobile,
        "purpose": terms.protection,
        "nature": access.nature,
        "vehicles": list(terms.vehicles) or None,
        "start": to_km(terms.start),
        "end": to_km(terms.end),
        "road": terms.road,
        "given_at": time(access.since),
        "behind": terms.behind,
        "next_train": terms.next_train,
        "expected": time(terms.expected),
        "report_by": time(terms.report_by),
        "clear_by": time(terms.clear_by),
        "cleared_km": to_km(access.cleared_at or 0) if is_cleared else None,
        "cleared_at": time(access.ended) if is_cleared else None,
        "initials": "TC" if is_cleared and seat != access.officer else None,
    }


def wrong_blanks(clock: Clock, paper: Paper, wanted: dict[str, Any]) -> list[str]:
    """What was never said may be written or left out."""

    def agrees(name: str, value: Any) -> bool:
        written = paper.values.get(name)
        if name == "clear_by":
            written = paper.values.get("updated_to", written)
        if value is None or written is None:
            return value is None
        if name == "initials":
            return True  # A person writes their own.
        if name in {"given_at", "cleared_at"}:
            return abs(clock.when(written) - clock.when(value)) <= CLOCKS_DIFFER
        if name in {"start", "end"}:
            ends = paper.values.get("start"), paper.values.get("end")
            return written == value or ends == (wanted["end"], wanted["start"])
        return bool(sorted(written) == value if name == "vehicles" else written == value)

    return [name for name, value in wanted.items() if not agrees(name, value)]


def nearest_form(
    clock: Clock, papers: list[Paper], wanted: dict[str, Any]
) -> tuple[Paper | None, list[str]]:
    """The form that comes closest to saying this, and the blanks on which it does not."""
    forms = [
        (paper, wrong_blanks(clock, paper, wanted))
        for paper in reversed(papers)
        if paper.sheet == RunningInformationForm.name and paper.endorsed != "cancelled"
    ]
    return min(forms, key=lambda form: len(form[1]), default=(None, list(wanted)))


def gives_notice(clock: Clock, notice: TrainNotice, terms: Terms) -> bool:
    lasts = notice.until is not None and clock.when(notice.until) >= (terms.clear_by or 0)
    return lasts and notice.conditions == "closed" and notice.limits.holds(terms.limits)


def briefing_fault(briefing: Briefing | None, held: Terms) -> str | None:
    if briefing is None:
        return "had not briefed the group"
    around = Stretch(held.limits.lo - NEAR_THE_SITE, held.limits.hi + NEAR_THE_SITE)
    spot = briefing.measure_at
    # A Train Authority runs from yard to yard, so any kilometre in each will do.
    leeway = A_YARD if held.protection == "train_authority" else LEEWAY
    checks = {
        "the protection": briefing.protection == held.protection,
        "the limits": briefing.limits.holds(held.limits, leeway)
        and held.limits.holds(briefing.limits, leeway)
        and briefing.road == held.road,
        "the clearance time": briefing.clear_by == held.clear_by,
        "the site protection": briefing.measure is not None
        and (briefing.measure == "handsignals" or held.protection != "twa"),
        "where the site protection is": spot is not None and around.lo <= spot <= around.hi,
        "the next train": held.next_train in {None, briefing.next_train},
    }
    wrong = [what for what, is_right in checks.items() if not is_right]
    return f"had not told the group, as things stood, {' or '.join(wrong)}" if wrong else None


def passed_on_number(party: Party) -> bool:
    told = party.briefing.emergency_number if party.briefing else None
    return told is not None and told == party.emergency_number
