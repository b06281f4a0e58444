"""Writing up the running information form, at either end of the call."""

from apps.engine.kit.conduct import Step
from apps.engine.kit.view import View
from apps.engine.systems.paperwork.actions import Amend, FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.work_on_track import records
from apps.engine.systems.work_on_track.forms import RunningInformationForm
from apps.engine.systems.work_on_track.state import Party


def write_up(view: View, party: Party) -> Step | None:
    access = party.accesses[-1] if party.accesses else None
    if access is None or not access.terms.is_information:
        return None
    wanted = records.entries(view, access, access.terms, party, view.seat)
    paper, wrong = records.nearest_form(view, view[Clipboard].held, wanted)
    if not wrong:
        return None
    if paper is None or paper.endorsed or paper.written_at < access.since:
        values = {name: value for name, value in wanted.items() if value is not None}
        why = "Record the running information in full on its form, as it was read back."
        return Step(FillIn(sheet=RunningInformationForm.name, values=values), why)
    changes = {name: wanted[name] for name in wrong}
    if "clear_by" in changes and "clear_by" in paper.values:
        changes["updated_to"] = changes.pop("clear_by")
    why = "Bring the running information form up to date."
    if access.cleared_at is not None:
        why = "Write on the running information form where and when the track was reported clear."
        why += " Initial it." * ("initials" in changes)
    return Step(Amend(paper=paper.id, values=changes), why)
