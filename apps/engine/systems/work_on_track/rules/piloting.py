"""A pilot over slow track: arranged, in attendance, in contact, and ready to stop the train."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Phrase, Said, Told
from apps.engine.systems.ground.travel import SetOff
from apps.engine.systems.work_on_track import pilots
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.phrases.access import ReportTrackClear
from apps.engine.systems.work_on_track.pilots import CREW, Crossing, passage_of, place_marked
from apps.engine.systems.work_on_track.spec import officers
from apps.engine.systems.work_on_track.traffic import traffic
from apps.engine.systems.worksites.panels import charges_of
from apps.engine.world import events
from apps.engine.world.world import World


def _officer(crossing: Crossing) -> str | None:
    return None if crossing.pilot == CREW else crossing.pilot


def _owes_contact(world: World, officer: str, train: str) -> Owed:
    message = f"{world.person(officer)}, piloting {train}, did not keep in contact with its crew."
    return Owed(officer, f"pilot {train}:contact", message, world.period("pilot_contact_s"))


@system.rule("WT-14")
def is_piloted_onto_it(world: World, event: events.MarkerReached) -> Findings:
    if event.kind != pilots.ENTRY:
        return
    place, driver = place_marked(world, event.marker), world.driver(event.train)
    crossing = place.crossings.get(event.train) or Crossing()
    is_new = place.since > 0 and world.now - place.since < world.period("promptly_s")
    if is_new and not (crossing.arranged or crossing.pilot):
        return
    slow = f"a restriction of {place.kmh} km/h"
    fault = None if crossing.pilot else f"{event.train} ran onto {slow} with no pilot."
    yield judged(driver, fault, f"{event.train} waited for a pilot before {slow}.")
    if officer := _officer(crossing):
        yield _owes_contact(world, officer, event.train)
    is_expected = any(
        t.train == event.train and t.claims(world.line, place.track) for t in traffic(world)
    )
    for controller in world.in_role("controller"):
        if crossing.arranged:
            yield Kept(controller, f"Train Control arranged a pilot for {event.train} over {slow}.")
        elif is_expected and driver not in world.state.radio.dead:
            yield Broken(
                controller, f"Train Control sent {event.train} over {slow} with no pilot arranged."
            )


@system.rule("WT-14")
def pilots_from_the_site(world: World, told: Told[pilots.PilotCallsOn]) -> Findings:
    if passage := passage_of(world, world.train_of(told.receiver)):
        (place, crossing), train = passage, world.call_sign(told.receiver)
        called = f"{world.person(told.sender)} called {train} on"
        if not place.has(world.spot_of(told.sender)):
            yield Broken(told.sender, f"{called} from where its wheels could not be watched.")
        elif crossing.danger:
            yield Broken(told.sender, f"{called} over track that was giving way.")


@system.rule("WT-14")
def stays_to_watch(world: World, event: SetOff) -> Findings:
    for place in world.part(pilots.Pilotage).places.values():
        for train, crossing in place.crossings.items():
            if crossing.pilot == event.seat and not crossing.stopped and not place.has(event.to):
                yield Broken(
                    event.seat, f"{world.person(event.seat)} left before {train} was over."
                )
                yield Excused(f"pilot {train}")


@system.rule("WT-14")
def keeps_talking(world: World, said: Said[Phrase]) -> Findings:
    if said.sender not in officers(world) or world.role(said.receiver) != "driver":
        return
    train = world.train_of(said.receiver)
    passage = passage_of(world, train)
    if passage and passage[1].entered and passage[1].pilot == said.sender and train.moving:
        yield _owes_contact(world, said.sender, train.number)
    if isinstance(said.phrase, pilots.PilotStops):
        stopped = f"{world.person(said.sender)} stopped {train.number} when a wheel lifted."
        yield Done(f"pilot {train.number}:stop", stopped)


@system.rule("WT-14")
def need_not_talk_to_a_standing_train(world: World, event: events.Stopped) -> Findings:
    yield Excused(f"pilot {event.train}:contact")


@system.rule("WT-14")
def moves_only_when_called_on(world: World, event: events.Started) -> Findings:
    passage = passage_of(world, world.state.trains[event.train])
    if passage and passage[1].entered:
        if passage[1].stopped:
            yield Broken(
                world.driver(event.train), f"{event.train} moved against its pilot's stop."
            )
        elif officer := _officer(passage[1]):
            yield _owes_contact(world, officer, event.train)


@system.rule("WT-14")
def owes_a_stop(world: World, event: pilots.WheelLifted) -> Findings:
    place = world.part(pilots.Pilotage).places[event.place]
    crossing = place.crossings[event.train]
    officer = _officer(crossing)
    if officer and place.has(world.spot_of(officer)) and not crossing.stopped:
        message = f"{world.person(officer)} saw a wheel of {event.train} lift, and did not stop it."
        yield Owed(officer, f"pilot {event.train}:stop", message, world.period("pilot_reaction_s"))


@system.rule("WT-14")
def stops_when_told(world: World, event: events.MarkerReached) -> Findings:
    if event.kind == pilots.DERAILS and event.marker.endswith(f":{event.train}"):
        yield Missed(f"pilot {event.train}:stop")
        crossing = place_marked(world, event.marker).crossings[event.train]
        if crossing.stopped and world.now - crossing.spoke_at >= world.period("call_reaction_s"):
            yield Broken(world.driver(event.train), f"{event.train} ran on after its pilot's stop.")


@system.rule("WT-14")
def sees_it_over(world: World, event: events.MarkerCleared) -> Findings:
    if event.kind == pilots.EXIT:
        crossing = place_marked(world, event.marker).crossings.get(event.train) or Crossing()
        if officer := _officer(crossing):
            message = f"{world.person(officer)} watched {event.train} over, and kept in contact."
            yield Done(f"pilot {event.train}:contact", message)
        yield Excused(f"pilot {event.train}")


@system.rule("WT-14")
def tells_control_that_a_pilot_is_needed(world: World, told: Told[ReportTrackClear]) -> Findings:
    """Nobody can arrange a pilot for a restriction that they were never told of."""
    most, given = world.figure("pilot_at_or_below_kmh"), told.phrase.restriction_kmh
    for site in charges_of(world, told.sender).sites:
        if site.restriction_kmh and site.restriction_kmh <= most and (given or most + 1) > most:
            message = (
                f"{world.person(told.sender)} handed back track fit for {site.restriction_kmh} km/h"
            )
            yield Broken(told.sender, f"{message}, and did not say so.", f"restriction {site.id}")
