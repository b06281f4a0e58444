"""A driver's and a signaller's reports to Train Control."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.driving import Couple
from apps.engine.systems.general.base import system
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Cab, Heard, Yard
from apps.engine.units import MINUTE, Ms, to_km
from apps.engine.world.state import Passage


def has_settled(view: View) -> bool:
    """The train has finished arriving, or has stood foul for so long that it will not."""
    cab = view[Cab]
    return cab.standing is not None and (cab.standing != "foul" or view.now - cab.since >= MINUTE)


def latest_arrival(cab: Cab) -> Passage | None:
    """The arrival that brought a train to the yard that it is in, unless it is leaving again."""
    arrived, departed = cab.passage(cab.location, "arrived"), cab.passage(cab.location, "departed")
    return arrived if arrived and not (departed and departed.at > arrived.at) else None


def _asked_since(view: View, since: Ms) -> Ms:
    asks = (
        call.at for call, _ in view[Heard].of(phrases.AskPosition, since) if call.to == view.seat
    )
    return next(asks, since)


@system.conduct(Priority.REPORT, "driver", under=BY_AUTHORITY)
def report_arrival(view: View) -> Step | None:
    cab = view[Cab]
    if cab.hauled_by or not cab.location or not cab.standing or not has_settled(view):
        return None
    arrival, place = latest_arrival(cab), view.line.locations[cab.location]
    stabled = (
        cab.authority
        and cab.authority.to == place.id
        and cab.road == "siding"
        and not place.is_station
    )
    if not (arrival or stabled) or (cab.departing and cab.standing == "foul"):
        return None
    report = phrases.Arrived(
        train=cab.train,
        location=place.id,
        road=cab.road,
        standing=cab.standing,
        section="not_clear" if cab.sections else "clear",
    )
    why = "Report your arrival: the road, how you stand, and whether the section is clear."
    return tell(
        view, view.controller, report, why, _asked_since(view, arrival.at if arrival else cab.since)
    )


@system.conduct(Priority.REPORT, "driver", under=BY_AUTHORITY)
def report_leaving(view: View) -> Step | None:
    cab = view[Cab]
    last = cab.passages[-1] if cab.passages else None
    if last and last.movement == "departed" and last.complete and not view.signaller(last.location):
        why = "Your last vehicle is out of an unattended yard. Report your departure."
        return tell(
            view,
            view.controller,
            phrases.Departed(train=cab.train, location=last.location),
            why,
            last.at,
        )
    return None


@system.conduct(Priority.REPORT, "driver")
def report_position(view: View) -> Step | None:
    cab = view[Cab]
    if cab.moving or cab.hauled_by:
        return None
    km, held = round(to_km(cab.head), 1), cab.authority
    since = _asked_since(view, cab.since)
    if cab.disabled:
        why = "Tell Train Control that you have failed, and where."
        return tell(view, view.controller, phrases.Disabled(train=cab.train, km=km), why, since)
    if cab.hauling and held and held.kind == "assist":
        why = "Tell Train Control that you are coupled, and wait for authority to return."
        return ask(view, view.controller, phrases.CoupledUp(train=cab.hauling), why, held.given_at)
    at_turn = held and held.turn_at and cab.distance_to(held.turn_at) <= view.line.sighting
    if cab.location is None and (at_turn or since > cab.since):
        why = "Tell Train Control where you are standing."
        return tell(view, view.controller, phrases.Position(train=cab.train, km=km), why, since)
    return None


@system.conduct(Priority.REPORT, "driver")
def meet_a_train(view: View) -> Step | None:
    cab = view[Cab]
    other = next((thing for thing in cab.ahead if thing.kind == "train"), None)
    if other is None or cab.authority is None or cab.hauled_by:
        return None
    if cab.authority.kind == "assist" and cab.authority.other_train == other.id:
        is_ready = cab.within_reach == other.id and cab.can_couple
        return Step(Couple(), f"Couple to {other.id}.") if is_ready else None
    if cab.location or cab.outside or cab.moving or view.line.section_at(other.at) is None:
        return None
    call = phrases.Emergency(what="train_ahead", km=round(to_km(cab.head), 1))
    return tell(
        view,
        view.controller,
        call,
        "Another train is in your section. Make an emergency call.",
        cab.since,
    )


@system.conduct(Priority.ASK, "driver", under=BY_AUTHORITY)
def request_authority(view: View) -> Step | Wait | None:
    cab = view[Cab]
    work, held = view.timetable(cab.train).work, cab.authority
    if cab.moving or cab.disabled or cab.hauled_by or cab.leg >= len(work):
        return None
    if held and not held.admitted and held.to and cab.outside == held.to:
        return Wait("Wait here until Train Control authorises you to enter the yard.")
    if (
        held
        and cab.distance_to(cab.limit) > view.line.sighting
        and not (held.to == cab.location and cab.in_berth)
    ):
        return None
    if (due := work[cab.leg].due) > view.now:
        return Wait("You are not due to leave yet. Wait for your time.", due)
    waiting = Wait("Wait for Train Control to give you an authority.")
    spoken = next(
        (c.at for c in reversed(view[Heard].calls) if view.seat in {c.sender, c.to}), -MINUTE
    )
    if view.now - spoken < MINUTE and spoken >= due:
        return waiting
    why = "Call Train Control, and ask for authority."
    return (
        ask(view, view.controller, phrases.Ready(train=cab.train), why, max(cab.since, due))
        or waiting
    )


@system.conduct(Priority.REPORT, "signaller")
def report_departures(view: View) -> Step | None:
    yard = view[Yard]
    for seen in yard.passages:
        # A train that has since come back must not be reported gone again.
        returned = any(p.train == seen.train and p.at > seen.at for p in yard.passages)
        if (
            seen.movement == "departed"
            and seen.complete
            and not returned
            and view.now - seen.at < 15 * MINUTE
        ):
            report = phrases.Departed(train=seen.train, location=yard.location)
            if step := tell(
                view,
                view.controller,
                report,
                f"Tell Train Control that {seen.train} has gone.",
                seen.at,
            ):
                return step
    return None
