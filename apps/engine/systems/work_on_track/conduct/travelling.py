"""The person in charge of a hi-rail behind a train, or of machines in convoy."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.routes import set_route
from apps.engine.systems.general.panels import Yard
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.train_orders.calls import FulfilTrainAuthority, TrainAuthority
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.systems.train_orders.register import Issue
from apps.engine.systems.work_on_track import convoys
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.conduct.needs import Need, goal_under, need_of
from apps.engine.systems.work_on_track.panels import TrackJob
from apps.engine.systems.work_on_track.phrases.access import TrainHasPassed
from apps.engine.systems.work_on_track.terms import Terms
from apps.engine.systems.worksites.conduct import LOOK_AGAIN
from apps.engine.systems.worksites.gangs import ON_SITE
from apps.engine.systems.worksites.panels import Charges
from apps.engine.systems.worksites.vehicles import PutOn, Travel
from apps.engine.units import METRE, Mm, km_words, sign, to_km

_SHORT_BY: Final[Mm] = 30 * METRE


def report_passing(view: View, job: TrackJob, need: Need) -> Step | None:
    for seen in view[Ground].sightings if need.protection == "travel" else ():
        told = job.party.passings.get(seen.train)
        if seen.gone_by and seen.locomotive and (told is None or told.time < seen.time):
            report = TrainHasPassed(
                locomotive=seen.locomotive,
                km=round(to_km(seen.at), 3),
                end_marker="seen" if seen.end_marker else "not_seen",
            )
            why = "Tell Train Control the lead locomotive, and whether you saw the end marker."
            return tell(view, view.controller, report, why, seen.time)
    return None


def travel(view: View, job: TrackJob, need: Need, held: Terms) -> Step | Wait | None:
    lead = need.vehicles[-1]
    if job.broken_down:
        return Wait("Keep together, and wait for the machine to be mended.")
    if any(vehicle.moving for vehicle in need.vehicles):
        return Wait("Keep a lookout, ready to stop short of anything on the line.")
    if off := next((vehicle for vehicle in need.vehicles if not vehicle.on_track), None):
        why = f"You hold the track. Put {off.name} on."
        return report_passing(view, job, need) or Step(PutOn(vehicle=off.id), why)
    to = goal_under(need, held)
    if held.protection == "train_authority":
        copy = view[Journey].crew.in_effect[0]
        to, advice = _next_stop(view, need, copy)
        if advice:
            return advice
    if lead.at != lead.start and view.now < lead.since + LOOK_AGAIN:
        return Wait("Wait a moment before you go on.", lead.since + LOOK_AGAIN)
    if lead.id not in job.machines:
        why = f"Travel to {km_words(to)}, and no further: that is your limit."
        return Step(Travel(vehicle=lead.id, km=to_km(to)), why)
    if view[Ground].riding != lead.id:
        board = Step(convoys.RideMachine(vehicle=lead.id), f"Ride on {lead.name}, which leads.")
        return go_to(view, lead.at, "to the leading machine", ON_SITE) or board
    why = f"Take the machines together to {km_words(to)}"
    is_at_a_gate = any(to in {place.lo, place.hi} for place in view.line.locations.values())
    why += ", the yard limit, where you can see how the points lie." if is_at_a_gate else "."
    return Step(convoys.MoveConvoy(km=to_km(to)), why)


def _next_stop(view: View, need: Need, copy: Issue) -> tuple[Mm, Step | Wait | None]:
    """Where to take the convoy under its authority, unless there is something to do first."""
    line, course, lead = view.line, copy.course, need.vehicles[-1]
    way, place = sign(course.direction), line.locations[course.to or ""]
    end, road = (course.limit(line) or 0) - way * _SHORT_BY, course.road_at(place.id)
    # A machine that was held up may have some way to come after the leader is in.
    queue = len(need.vehicles) * ON_SITE + ON_SITE
    if all(abs(end - vehicle.at) <= queue for vehicle in need.vehicles):
        report = FulfilTrainAuthority(number=copy.number or 0)
        why = "Every machine has arrived. Only now may the Train Authority be fulfilled."
        return end, tell(view, view.controller, report, why, copy.at) or Wait("Keep trying.")
    lies = line.route(place.id, road, course.direction) if road else None
    gate = place.entry(course.direction)
    if lies and (gate - lead.at) * way > ON_SITE:
        return gate, None
    yard = view.get(Yard)
    ahead = {p: lie for p, lie in (lies or {}).items() if (line.points[p].at - lead.at) * way > 0}
    is_there = yard is not None and yard.location == place.id
    return end, set_route(
        yard, ahead, "for the line in your authority"
    ) if yard and is_there else None


@system.conduct(Priority.BRAKE, "protection_officer")
def hold_together(view: View) -> Step | None:
    job = view.get(TrackJob)
    if job is None or not job.broken_down:
        return None
    machines = [vehicle for vehicle in view[Charges].vehicles if vehicle.id in job.machines]
    if any(machine.moving and not machine.stopping for machine in machines):
        return Step(convoys.StopConvoy(), "A machine has dropped out. Stop, and stay in a group.")
    for machine in machines if job.held else ():
        if machine.id in job.broken_down and not machine.moving:
            report = convoys.ReportConvoyDelay(km=round(to_km(machine.at), 1), machine=machine.id)
            why = "Tell Train Control promptly of the delay, and why."
            return tell(view, view.controller, report, why, job.broken_down[machine.id])
    return None


@system.objection
def unfit_for_the_machines(view: View, authority: TrainAuthority) -> str | None:
    job, journey = view.get(TrackJob), view.get(Journey)
    if job is None:
        return None
    if journey is None or job.held or (need := need_of(view)) is None or not job.convoy_to:
        return "You have no use for a Train Authority just now."
    if {name.lower() for name in authority.machines} != set(job.machines):
        return "It does not list every machine."
    if authority.number is None or authority.train != journey.movement or not authority.location:
        return "Its address is wrong, or not complete."
    line, lead = view.line, need.vehicles[-1]
    way = line.direction(authority.location, job.convoy_to)
    course, start = (
        authority.course(line, authority.location, way),
        line.locations[authority.location],
    )
    is_from_here = start.lo - 5 * ON_SITE <= lead.at <= start.hi + 5 * ON_SITE
    limit, last = course.limit(line), line.locations[job.convoy_to].entry(course.direction)
    is_towards = limit is not None and (limit - lead.at) * (need.end - lead.at) > 0
    is_beyond = course.to != job.convoy_to and ((limit or 0) - last) * sign(course.direction) > 0
    if course.start != start.id or not is_from_here or not is_towards or is_beyond or course.after:
        return "It does not lead from here to where the machines are going."
    on_the_way = (course.road_at(place) for place in course.places(line)[1:-1])
    if course.meets or any(road != "main" for road in on_the_way):
        return "The machines can be worked only straight through on the main line."
    return None
