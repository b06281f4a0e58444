"""Keeping the permanent record, and answering for assurances."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import RadioPanel
from apps.engine.systems.paperwork.actions import Endorse, FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import assurances, people
from apps.engine.systems.pilot_staff.conduct import slips
from apps.engine.systems.pilot_staff.lineside import EndWorksite
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction, PilotRecord
from apps.engine.systems.pilot_staff.terms import RECORDABLE
from apps.engine.units import MINUTE

_GATHERED = 2 * MINUTE
"""Postings come in a run, so they are left this long and written up together."""


@system.conduct(Priority.FINISH, "controller", "signaller", "handsignaller")
def keep_the_record(view: View) -> Step | Wait | None:
    book = view[Book]
    for entry in book.unrecorded:
        if entry.worker in {None, view.seat} or view.now >= entry.at + _GATHERED:
            workers = people.unique(e.worker for e in book.unrecorded if e.what == entry.what)
            record = PilotRecord(what=entry.what, workers=tuple(workers))
            what = RECORDABLE[entry.what]
            return Step(FillIn.of(record), f"Write it in the permanent record: {what.lower()}.")
    if book.status == "none" or not view[Clipboard].held:
        return None
    for paper, form in view[Clipboard].of(PilotIntroduction):
        if paper.endorsed or (view.role == "controller" and book.status != "ended"):
            continue
        if form.plan != book.plan:
            why = "A new form has replaced this one. Cancel it."
            return Step(Endorse(paper=paper.id, mark="cancelled"), why)
        if book.status == "ended":
            return Step(Endorse(paper=paper.id), "The working has ended. Fulfil its form.")
    return None


@system.conduct(Priority.ASK, "signaller", "handsignaller", "protection_officer")
def give_assurances(view: View) -> Step | Wait | None:
    book = view[Book]
    if not book.asked or (limits := people.target_limits(view)) is None:
        return None
    if "work" in book.asked and any(s.protected is False for s in view[Circumstances].worksites):
        return Step(EndWorksite(), "Trains are to use this line. End the work before you answer.")
    others = [seat for seat in people.issuers(view, limits) if seat != view.seat]
    if "consulted" in book.asked and assurances.untruth(view, limits, "consulted"):
        why = "Confer with the other end about the possession's traffic."
        return tell(view, others[0], phrases.Confer(), why, book.staff_moved_at)
    is_careless = view.slip_due(slips.ASSURES_UNBLOCKED) and "signals" in book.asked
    untrue = (assurances.untruth(view, limits, matter) for matter in book.asked)
    if (fault := next(filter(None, untrue), None)) and not is_careless:
        return Wait(f"Give no assurance yet. When you last looked, {fault}.")
    why = "You have checked each of them, and it is so. Give the assurances."
    call, slip = phrases.GiveAssurance(matters=tuple(book.asked)), slips.ASSURES_UNBLOCKED
    lately = view.now if view[RadioPanel].working else view.now - MINUTE
    return tell(view, book.asked_by, call, why, lately, slip if is_careless else None)
