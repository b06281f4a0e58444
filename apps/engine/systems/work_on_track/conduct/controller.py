"""The controller: giving track to a work party."""

from dataclasses import replace
from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Withdraw
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.general.phrases import StandBy
from apps.engine.systems.paperwork.actions import FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.clauses import Clause
from apps.engine.systems.train_orders.panels import OrderDesk
from apps.engine.systems.work_on_track import records, vetting
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.conduct.advising import in_force
from apps.engine.systems.work_on_track.conduct.clerical import write_up
from apps.engine.systems.work_on_track.forms import TrainNotice
from apps.engine.systems.work_on_track.granting import POSITION_AGES
from apps.engine.systems.work_on_track.panels import Entry, TrackDesk
from apps.engine.systems.work_on_track.phrases import access as calls
from apps.engine.systems.work_on_track.phrases import crews
from apps.engine.systems.work_on_track.state import Request
from apps.engine.systems.work_on_track.terms import Terms
from apps.engine.systems.work_on_track.traffic import Traffic
from apps.engine.units import METRE, MINUTE, Mm, Ms, from_kmh, sign, to_km

AHEAD_OF_A_TRAIN: Final = system.slip(
    "informs_ahead_of_train",
    ("controller",),
    "Gives running information before the train has gone by.",
    "WT-04",
    "WT-05",
)
TOO_LITTLE: Final = system.slip(
    "gives_too_little",
    ("controller",),
    "Gives running information for work that needs more.",
    "WT-08",
    "GN-03",
)

_HALF_HOUR: Final[Ms] = 30 * MINUTE
_WELL_AHEAD: Final[Mm] = 1000 * METRE


@system.conduct(Priority.BRAKE, "controller")
def withdraw_an_overtaken_grant(view: View) -> Step | None:
    desk = view.get(TrackDesk)
    for call in view[RadioPanel].open_calls if desk else ():
        said, entry = view[Heard].phrase(call), desk and desk.entry(call.to)
        if not (desk and entry and isinstance(said, calls.AccessGrant)):
            continue
        fault = vetting.first_fault(vetting.vet(view.line, desk, entry, said.terms(view)))
        if fault and not any(map(view.slip_made, (AHEAD_OF_A_TRAIN, TOO_LITTLE))):
            return Step(Withdraw(call=call.id), f"That would be given {fault}. Withdraw it.")
    return None


@system.conduct(Priority.FINISH, "controller")
def keep_the_papers(view: View) -> Step | None:
    desk = view.get(TrackDesk)
    for entry in desk.entries if desk else ():
        if step := write_up(view, entry.party):
            return step
    for access in (one for one in in_force(view) if one.terms.protection == "possession"):
        terms = access.terms
        notices = (one for paper, one in view[Clipboard].of(TrainNotice) if not paper.endorsed)
        if not any(records.gives_notice(view, notice, terms) for notice in notices):
            notice = TrainNotice(
                start=to_km(terms.start),
                end=to_km(terms.end),
                holder=access.officer,
                until=view.time_of_day(terms.clear_by or 0),
                conditions="closed",
            )
            return Step(
                FillIn.of(notice), "Crews learn of a possession by Train Notice. Issue one."
            )
    return None


@system.conduct(Priority.PREPARE, "controller")
def answer_work_parties(view: View) -> Step | Wait | None:
    desk, waiting = view.get(TrackDesk), None
    for entry in desk.entries if desk else ():
        advice = _answer(view, desk, entry) if desk else None
        if isinstance(advice, Step):
            return advice
        waiting = waiting or advice
    return waiting


def _answer(view: View, desk: TrackDesk, entry: Entry) -> Step | Wait | None:
    party, officer = entry.party, entry.officer
    if party.mobile and party.emergency_number != desk.emergency_number:
        why = "You have their contacts. Give them the dedicated emergency number."
        return ask(view, officer, calls.EmergencyNumber(number=desk.emergency_number), why, 0)
    if party.more_time is not None and party.access:
        until = view.time_of_day(max(party.more_time, view.now + 15 * MINUTE))
        why = "They need longer. Give a new clearance time, and keep trains out until then."
        return ask(view, officer, calls.NewClearanceTime(clear_by=until), why, party.access.since)
    if (request := party.request) is None:
        return None
    if party.mobile is None:
        why = "Get their contact details before you give any access."
        return tell(view, officer, calls.AskContacts(), why, request.at)
    if any(call.sender == view.seat for call in view[RadioPanel].open_calls):
        return None
    return _grant(view, desk, entry, request)


def _offer(view: View, desk: TrackDesk, entry: Entry, request: Request) -> Terms:
    """What was asked for, for as long, and as something stronger if the work needs that."""
    asked = request.terms
    lasts = (
        max((asked.clear_by or 0) - request.at, _HALF_HOUR // 2) if asked.clear_by else _HALF_HOUR
    )
    waited = (view.now - request.at) // (5 * MINUTE) * 5 * MINUTE
    clear_by = view.when(view.time_of_day(request.at + lasts + waited))
    report_by = clear_by - _HALF_HOUR // 3 * 2 if lasts > _HALF_HOUR * 3 // 2 else None
    terms = replace(asked, clear_by=clear_by, report_by=report_by)
    if asked.protection != "adjacent" and vetting.first_fault(
        list(vetting.vet_kind(view.line, desk, entry, terms))
    ):
        terms = replace(terms, protection="toa")
    coming = [
        (_due(view, t, terms), t.train) for t in desk.traffic if t.is_train and _is_next(t, terms)
    ]
    expected, train = min(coming, default=(None, None))
    return replace(terms, next_train=train, expected=expected)


def _is_next(train: Traffic, terms: Terms) -> bool:
    return train.will_cross(terms.limits) and not (train.authorised and train.is_past(terms.start))


def _due(view: View, train: Traffic, terms: Terms) -> Ms:
    speed = from_kmh(min(view.timetable(train.train).max_kmh, view.line.line_kmh))
    sets_out = max(view.now // (5 * MINUTE) * 5 * MINUTE, train.stops[0][1])
    return max(view.now + MINUTE, sets_out + round(abs(terms.start - train.last_known) / speed))


def _grant(view: View, desk: TrackDesk, entry: Entry, request: Request) -> Step | Wait | None:
    line, who = view.line, view.call_sign(entry.officer)
    terms, slip = _offer(view, desk, entry, request), None
    if terms.protection == "train_authority":
        return None
    others = (one.terms for one in in_force(view) if one.officer != entry.officer)
    if terms.protection != "adjacent" and any(
        other.protection != "adjacent" and other.limits.meets(terms.limits) for other in others
    ):
        return Wait(f"Another party has that track. {who} must wait.")
    ahead = vetting.preceding(line, desk, terms) if terms.protection == "travel" else []
    terms = replace(terms, behind=ahead[0].train) if ahead else terms
    if ahead and view.slip_due(AHEAD_OF_A_TRAIN) and not ahead[0].is_past(terms.start):
        slip = AHEAD_OF_A_TRAIN
    elif ahead and (advice := _follow(view, entry, ahead[0], terms)):
        return advice
    elif step := _hold_to_one_line(view, desk, terms):
        return step
    elif fault := vetting.first_fault(vetting.vet(line, desk, entry, terms)):
        return _stand_by(view, entry, f"Nothing can be given yet: it would be {fault}.")
    elif view.slip_due(TOO_LITTLE) and request.nature == "breaking_track":
        terms, slip = replace(terms, protection="work"), TOO_LITTLE
    why = f"Give {who}: {terms.title}, {terms.limits}."
    if terms.protection != request.terms.protection:
        why = f"What they asked for is not enough for this work. {why}"
    elif terms.behind:
        why = (
            f"{terms.behind} is proved to have gone, and is known to be beyond these limits. {why}"
        )
    else:
        why = f"No train's authority stands in the way. {why}"
    return tell(view, entry.officer, _spoken(view, terms), why, request.at, slip)


def _hold_to_one_line(view: View, desk: TrackDesk, terms: Terms) -> Step | None:
    """A train that is standing on the other line needs an authority that notes the work."""
    berth, orders = terms.berth(view.line), view[OrderDesk]
    for train in desk.traffic if berth else ():
        road = berth and train.road_at(berth.location)
        if berth and road and road != berth.kind and train.is_train and not train.authorised:
            authority = TrainAuthority(
                number=orders.next_number,
                train=train.train,
                date=orders.date,
                loco=orders.register.movements[train.train].loco,
                location=berth.location,
                instructions=(Clause(kind="remain_on", road=road, location=berth.location),),
                supporting=(Clause(kind="track_force", road=berth.kind, location=berth.location),),
            )
            why = f"First hold {train.train} to its line, on an authority that notes the work."
            return tell(view, train.seat, authority, why, orders.register.changed_at)
    return None


def _stand_by(view: View, entry: Entry, why: str) -> Step | Wait:
    since = entry.party.request.at if entry.party.request else 0
    return tell(view, entry.officer, StandBy(), f"{why} Tell them to stand by.", since) or Wait(why)


def _follow(view: View, entry: Entry, train: Traffic, terms: Terms) -> Step | Wait | None:
    """What must come first, before a hi-rail may follow a train."""
    name, way = train.train, sign(train.direction)
    if (proved := train.proved.get(entry.officer)) is None:
        return _stand_by(
            view, entry, f"{name} holds that track, and is not yet proved to have gone by."
        )
    if not proved:
        return Wait(f"No end marker was seen on {name}. Nobody follows until it is in complete.")
    if train.comes_back(terms.limits, terms.clear_by) or train.is_past(
        terms.end + way * _WELL_AHEAD
    ):
        return None
    asked = [call.at for call, _ in view[Heard].of(crews.AskWhereTrainIs) if call.to == train.seat]
    why = f"The limits may not go beyond where {name} was last known to be."
    if asked and view.now < asked[0] + POSITION_AGES:
        return Wait(f"{why} Give it time to get further.", asked[0] + POSITION_AGES)
    return tell(view, train.seat, crews.AskWhereTrainIs(), f"{why} Ask where it is.", view.now)


def _spoken(view: View, terms: Terms) -> Phrase:
    times = {"expected": terms.expected, "report_by": terms.report_by, "clear_by": terms.clear_by}
    values = {
        "purpose" if terms.is_information else "kind": terms.protection,
        "start": to_km(terms.start),
        "end": to_km(terms.end),
        "road": terms.road,
        "vehicles": terms.vehicles,
        "behind": terms.behind,
        "next_train": terms.next_train,
    } | {name: view.time_of_day(time) for name, time in times.items() if time is not None}
    return (calls.RunningInformation if terms.is_information else calls.GrantOccupancy).read(values)
