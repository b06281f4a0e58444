"""Fetching, checking and putting away tokens, for a signaller and for a crew."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import TRY_AGAIN, ask, tell
from apps.engine.systems.general.conduct.reporting import has_settled
from apps.engine.systems.general.conduct.routes import pause_on_leaving
from apps.engine.systems.general.panels import Cab, Heard, Orders, Yard
from apps.engine.systems.staff_ticket import handling, phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.panels import StaffSeen, TokenMemory, TokensPanel
from apps.engine.world.authority import Authority
from apps.engine.world.tokens import Ticket

WRONG_STAFF = system.slip(
    "wrong_staff", ("signaller",), "Hands over the staff of another section.", "AS-12"
)
NO_STAFF = system.slip(
    "ticket_without_staff",
    ("signaller",),
    "Issues a ticket from a box left open.",
    "ST-05",
    "ST-22",
)


def _needs(view: View) -> list[tuple[str, Authority]]:
    """The trains here that are waiting to leave on a staff or a ticket."""
    if cab := view.get(Cab):
        waiting = (
            [(cab.train, cab.departing)] if cab.departing and not view[TokenMemory].voided else []
        )
    else:
        yard = view[Yard]
        here = {
            train.number
            for train in yard.trains
            if train.in_berth or (train.in_yard and not train.moving and not train.in_section)
        }
        waiting = [
            (n, held)
            for n, held in view[Orders].authorities.items()
            if n in here and held.origin == yard.location
        ]
    return [(train, held) for train, held in waiting if held.token in {"staff", "ticket"}]


def _ticket_for(view: View, train: str, held: Authority, holder: str) -> Ticket | None:
    tickets = view[TokensPanel].tickets_of(holder)
    return next(
        (
            t
            for t in tickets
            if (t.section, t.origin, t.train) == (held.section, held.origin, train)
        ),
        None,
    )


def _staff_for(view: View, section: str) -> StaffSeen | None:
    return next((s for s in view[TokensPanel].staffs if section in {s.section, s.bracket}), None)


def _is_usable(view: View, staff: StaffSeen) -> bool:
    damaged = staff.engraving is not None and staff.engraving.damaged
    return not damaged and (staff.section or staff.bracket) not in view[TokenMemory].reported_lost


def _is_supplied(view: View, train: str, held: Authority) -> bool:
    driver = view.driver(train)
    if held.token == "ticket":
        return _ticket_for(view, train, held, driver) is not None
    carried = view[TokensPanel].held_by(driver)
    if (
        view.slip_made(WRONG_STAFF)
        and carried
        and not any(s.id in view[TokenMemory].spent for s in carried)
    ):
        return True
    return any(
        s.section == held.section and _is_usable(view, s) and s.id not in view[TokenMemory].spent
        for s in carried
    )


@system.restraint
def no_token(view: View) -> Iterator[Restraint]:
    if view.role == "signaller":
        for train, held in _needs(view):
            if not _is_supplied(view, train, held):
                yield Restraint("token", f"{train} has no token yet.", train=train)
    elif (cab := view.get(Cab)) and (why := _why_not_leave(view, cab)):
        yield Restraint("token", why, cab.head)


def _why_not_leave(view: View, cab: Cab) -> str | None:
    held, memory = cab.departing, view[TokenMemory]
    if held is None or held.token in {"spa", "none"}:
        return None
    if memory.voided:
        return "Your token was lost before you left. Wait for a new authority."
    if held.token == "manual_block" or not _is_supplied(view, cab.train, held):
        return "Do not leave without the token that your authority names."
    if held.token == "ticket" and held.section not in memory.sighted:
        return "Do not leave on a ticket until you have seen the staff."
    if held.token == "ticket" and any(
        s.section == held.section for s in view[TokensPanel].held_by(view.seat)
    ):
        return "You are authorised on a ticket, so the staff stays here."
    return None


@system.restraint
def pause_to_give_up(view: View) -> Iterator[Restraint]:
    """A train longer than its yard is still in the last section until it has drawn forward."""
    cab = view.get(Cab)
    if cab is None or cab.authority is None or (pause := pause_on_leaving(view)) is None:
        return
    tokens = view[TokensPanel]
    sections = [s.section for s in tokens.held_by(view.seat)] + [
        t.section for t in tokens.tickets_of(view.seat)
    ]
    if (
        any(section not in {None, cab.authority.section} for section in sections)
        and cab.distance_to(pause) > 0
    ):
        yield Restraint(
            "chore", "Stop with your rear inside the yard, to give up the old token.", pause
        )


@system.conduct(Priority.FINISH, "driver", "signaller")
def read_what_is_held(view: View) -> Step | None:
    unread = [staff for staff in view[TokensPanel].held_by(view.seat) if staff.engraving is None]
    if unread and not (view.slip_due(WRONG_STAFF) and _needs(view)):
        return Step(
            handling.ReadStaff(staff=unread[0].id),
            "Read the staff in your hand. Never assume which it is.",
        )
    return None


@system.conduct(Priority.FINISH, "driver", "signaller")
def put_away(view: View) -> Step | None:
    tokens, memory, cab = view[TokensPanel], view[TokenMemory], view.get(Cab)
    if tokens.location is None or (
        cab and not has_settled(view) and not cab.departing and pause_on_leaving(view) is None
    ):
        return None
    travelling, needs = cab.sections if cab else [], _needs(view)
    signaller = view.signaller(tokens.location) if cab else None
    for ticket in tokens.tickets_of(view.seat):
        wanted = any(
            held.token == "ticket" and _ticket_for(view, train, held, view.seat) is ticket
            for train, held in needs
        )
        if ticket.section not in travelling and (ticket.id in memory.spent or not wanted):
            return Step(
                handling.FulfilTicket(ticket=ticket.id), "That ticket is finished with. Fulfil it."
            )
    for staff in tokens.held_by(view.seat):
        if staff.section in memory.reported_lost and staff.section not in travelling:
            return Step(
                handling.SecureStaff(staff=staff.id), "That staff was reported lost. Lock it away."
            )
        if staff.section in travelling or (
            staff.id not in memory.spent and _is_wanted(view, staff, needs)
        ):
            continue
        if signaller:
            return Step(
                handling.HandOver(item=staff.id, to=signaller),
                "That staff is not for your next move. Hand it to the signaller.",
            )
        if view.line.locations[tokens.location].is_station or all(
            p.lie == "normal" for p in view[Yard].points.values()
        ):
            return Step(handling.ReturnStaff(staff=staff.id), "Put the staff in its place.")
    return None


def _is_wanted(view: View, staff: StaffSeen, needs: list[tuple[str, Authority]]) -> bool:
    for train, held in needs:
        if view.slip_due(WRONG_STAFF) and held.token == "staff":
            return True
        if staff.section == held.section and _is_usable(view, staff):
            unissued = not any(
                _ticket_for(view, train, held, seat) for seat in (view.seat, view.driver(train))
            )
            is_issuer = view.signaller(held.origin or "") in {None, view.seat}
            return held.token == "staff" or (unissued and is_issuer)
    return False


@system.conduct(Priority.FINISH, "driver", "signaller")
def supply_tokens(view: View) -> Step | Wait | None:
    location = view[TokensPanel].location
    for train, held in _needs(view):
        if location != held.origin or location is None:
            continue
        signaller = view.signaller(location)
        if _is_supplied(view, train, held):
            if (
                view.role == "driver"
                and held.token == "ticket"
                and held.section not in view[TokenMemory].sighted
            ):
                return _look_for_staff(view, held) or _sight(view, held)
        elif signaller not in {None, view.seat}:
            return _look_for_staff(view, held) or _await_token(view, held, signaller)
        elif view.driver(train) in view[Yard].people and (advice := _fetch(view, train, held)):
            return advice
    return None


def _sight(view: View, held: Authority) -> Step | None:
    staff = _staff_for(view, held.section)
    why = "A ticket is good only if the staff is here. Read the staff for yourself."
    return Step(handling.ReadStaff(staff=staff.id), why) if staff else None


def _await_token(view: View, held: Authority, signaller: str | None) -> Step | Wait:
    waiting = Wait("Wait for the signaller to give you your token.", held.given_at + TRY_AGAIN)
    if view.now - held.given_at < TRY_AGAIN:
        return waiting
    return (
        ask(
            view,
            signaller,
            phrases.AskToken(section=held.section),
            "Ask the signaller for your token.",
            held.given_at,
        )
        or waiting
    )


def _look_for_staff(view: View, held: Authority) -> Step | Wait | None:
    """None if a usable staff is here. Otherwise, how to find out or whom to tell."""
    staff = _staff_for(view, held.section)
    if staff and _is_usable(view, staff):
        return None
    unknown = [s for s in view[TokensPanel].staffs if s.section is None and s.bracket is None]
    if staff is None and unknown:
        return Step(handling.ReadStaff(staff=unknown[0].id), "Find out which staff that is.")
    is_damaged = staff is not None and staff.engraving is not None and staff.engraving.damaged
    report = phrases.TokenTrouble(
        section=held.section, token="staff", trouble="damaged" if is_damaged else "missing"
    )
    waiting = Wait("There is no staff to go on. Wait for Train Control.")
    if any(
        heard == report and call.delivered and call.to == view.controller
        for call, heard in view[Heard].of(phrases.TokenTrouble, held.given_at)
    ):
        return waiting
    state = "damaged" if is_damaged else "not here"
    why = f"The {view.line.name_of(held.section)} staff is {state}. Tell Train Control at once."
    return tell(view, view.controller, report, why, held.given_at) or waiting


def _fetch(view: View, train: str, held: Authority) -> Step | Wait | None:
    tokens, driver = view[TokensPanel], view.driver(train)
    bracket, name = tokens.bracket(held.section), view.line.name_of(held.section)
    if ticket := _ticket_for(view, train, held, view.seat) if held.token == "ticket" else None:
        return Step(handling.HandOver(item=ticket.id, to=driver), f"Hand the ticket to {train}.")
    if step := _slip(view, train, held):
        return step
    if advice := _look_for_staff(view, held):
        return advice
    staff = _staff_for(view, held.section)
    if staff is None or bracket is None or (held.token == "ticket" and not bracket.has_box):
        return None
    if staff.holder is None:
        return Step(handling.TakeStaff(staff=staff.id), f"Take the {name} staff from its bracket.")
    if staff.holder != view.seat:
        return Wait(f"{view.call_sign(staff.holder)} has yet to give up the {name} staff.")
    if held.token == "staff":
        return Step(
            handling.HandOver(item=staff.id, to=driver), f"Hand the {name} staff to {train}."
        )
    if bracket.covered:
        return Step(
            handling.CoverBox(section=held.section, on=False),
            "The staff is back in use. Uncover its box.",
        )
    if bracket.opened_by_staff:
        return Step(
            handling.IssueTicket(section=held.section, train=train),
            f"Make out a ticket for {train}.",
        )
    return Step(
        handling.UnlockBox(section=held.section, staff=staff.id),
        "Unlock the box with its own staff.",
    )


def _slip(view: View, train: str, held: Authority) -> Step | None:
    tokens = view[TokensPanel]
    bracket = tokens.bracket(held.section)
    if (
        held.token == "ticket"
        and view.slip_due(NO_STAFF)
        and bracket
        and bracket.open
        and not _staff_for(view, held.section)
    ):
        return Step(
            handling.IssueTicket(section=held.section, train=train), "Issue a ticket.", NO_STAFF
        )
    if held.token == "staff" and view.slip_due(WRONG_STAFF):
        for staff in tokens.staffs:
            if held.section not in {staff.section, staff.bracket} and staff.holder == view.seat:
                return Step(
                    handling.HandOver(item=staff.id, to=view.driver(train)),
                    "Hand it over.",
                    WRONG_STAFF,
                )
            if held.section not in {staff.section, staff.bracket} and staff.holder is None:
                return Step(handling.TakeStaff(staff=staff.id), "Take a staff.")
    return None
