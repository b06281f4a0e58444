"""What the controller must see to before introducing pilot staff working, or changing it."""

from apps.engine.kit.view import View
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import assurances, people
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict, verdict
from apps.engine.systems.pilot_staff.limits import A_SIGN, Limits
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import ENTRY_HALF, JOBS, Job
from apps.engine.units import METRE, Mm, opposite, sign
from apps.engine.world.track import Signal

INTRODUCING = Checklist[Limits]()


def _along(limits: Limits) -> list[Signal]:
    """The signals of the line itself, in the order that a train from the start meets them."""
    signals = limits.line.signals.values()
    own = (s for s in signals if (s.road, s.direction) == (limits.road.id, limits.direction))
    running = (signal for signal in own if signal.designation != "distant")
    return sorted(running, key=lambda signal: signal.at * sign(limits.direction))


def _points_used(limits: Limits) -> Mm:
    start = limits.line.locations[limits.plan.start]
    points = limits.points_at(start.id)
    return points[-1].at if points else start.entry(opposite(limits.direction))


def proper_entries(view: View, limits: Limits) -> list[str]:
    """The signals that may control entry. With none, it takes a STOP sign."""
    gates = limits.gates(limits.plan.start)
    if limits.road.runs is None:
        return [gate.id for gate in gates if gate.designation == "starting"]
    if starting := [g.id for g in gates if (g.designation, g.road) == ("starting", limits.road.id)]:
        return starting
    points, way = _points_used(limits), sign(limits.direction)
    before = [signal for signal in _along(limits) if (points - signal.at) * way >= 0]
    reach = people.metres(view, "entry_signal_within_m")
    return [signal.id for signal in before[-1:] if (points - signal.at) * way <= reach]


def proper_exits(limits: Limits) -> list[str]:
    end = limits.line.locations[limits.plan.end]
    if limits.road.runs is None:
        return [gate.id for gate in limits.gates(end.id) if gate.designation == "starting"]
    return [signal.id for signal in _along(limits) if end.lo <= signal.at <= end.hi]


def _has_sign(view: View, limits: Limits, near: str) -> bool:
    place, reach = view.line.locations[near], people.metres(view, "entry_signal_within_m")
    wanted = ("stop_sign", limits.road.id, limits.direction)
    signs = (s for s in view[Book].signs if (s.kind, s.line, s.facing) == wanted and s.up)
    return any(0 <= (place.at - s.at) * sign(limits.direction) <= reach for s in signs)


def _misplaced(view: View, limits: Limits) -> str | None:
    plan, fault = limits.plan, None
    if limits.is_wrong_way(limits.direction):
        fault = "with its limits given against the right running direction"
    elif limits.road.runs is None:
        if plan.entry not in proper_entries(view, limits) or plan.exit not in proper_exits(limits):
            fault = "with limits other than the opposing starting signals at its ends"
    elif not (
        _has_sign(view, limits, plan.start)
        if plan.entry == A_SIGN
        else any(s.id == plan.entry and not _is_inside(limits, s) for s in _along(limits))
    ):
        fault = "with no signal or STOP sign of that line at its entry"
    elif not (
        _has_sign(view, limits, plan.end)
        if plan.exit == A_SIGN
        else plan.exit in proper_exits(limits)
    ):
        fault = "with no signal or STOP sign of that line at its exit"
    return fault


@INTRODUCING("PS-05")
def runs_between_proper_limits(view: View, limits: Limits) -> Verdict:
    return verdict(_misplaced(view, limits), "between a proper entry and a proper exit")


def _is_inside(limits: Limits, signal: Signal) -> bool:
    boundary = limits.lo if limits.direction == "down" else limits.hi
    return (signal.at - boundary) * sign(limits.direction) > 0


@INTRODUCING("PS-06")
def enters_at_the_right_signal(view: View, limits: Limits) -> Verdict | None:
    if limits.road.runs is None or _misplaced(view, limits):
        return None
    entry, proper = limits.plan.entry, proper_entries(view, limits)
    is_starting = any(view.line.signals[name].designation == "starting" for name in proper)
    if entry in proper or (entry == A_SIGN and not is_starting):
        return Verdict(True, "with entry controlled from the right place")
    named = "a STOP sign" if entry == A_SIGN else entry
    if proper:
        return Verdict(False, f"with entry at {named}, where {proper[0]} should control it")
    reach = people.metres(view, "entry_signal_within_m") // METRE
    return Verdict(False, f"with entry at {named}, more than {reach} m before the points")


@INTRODUCING("PS-07")
def spans_sections_with_a_large_staff(view: View, limits: Limits) -> Verdict | None:
    if len(limits.sections) < 2:
        return None
    if limits.plan.is_on_halves:
        return Verdict(False, "over more than one section without a large staff")
    fault = assurances.without_assurance(view, assurances.for_idle_halves(view, limits))
    return verdict(fault, "over several sections with a large staff, and no half-staff in a lock")


def remote_job(view: View, end: str) -> Job | None:
    """What a worker must be placed to do at an end that has no signaller of its own."""
    if view.signaller(end):
        return None
    remote = view.features(Signalling).remote_at(end)
    return "issuer" if remote and not remote.safe_place else "signaller"


@INTRODUCING("PS-08")
def attends_remote_points(view: View, limits: Limits) -> Verdict | None:
    ends = [end for end in limits.ends if view.features(Signalling).remote_at(end)]
    jobs = [(end, job) for end in ends if (job := remote_job(view, end))]
    for end, job in jobs:
        posted = people.attendant(view, end)
        if posted is None or posted[1].job != job:
            return Verdict(False, f"with no {JOBS[job]} at {view.line.name_of(end)}")
    return Verdict(True, "with the right worker at the remote points") if jobs else None


def to_be_told(view: View, limits: Limits) -> list[str]:
    on_duty = (s for s in people.signallers(view, limits) if view.roster[s].role == "signaller")
    return [*on_duty, *people.officers(view, limits)]


def yet_to_be_told(view: View, limits: Limits) -> list[str]:
    book = view[Book]
    since = book.proposed_at if limits.plan.has_limits_of(book.proposed) else view.now + 1
    return people.untold(view, "proposal", to_be_told(view, limits), since)


@INTRODUCING("PS-09")
def tells_those_affected(view: View, limits: Limits) -> Verdict:
    missed = yet_to_be_told(view, limits)
    fault = f"without first telling {view.call_sign(missed[0])}" if missed else None
    return verdict(fault, "after telling everyone affected")


@INTRODUCING("PS-11")
def cancels_the_old_form(view: View, _limits: Limits) -> Verdict | None:
    if (old := view[Book].working) is None:
        return None
    forms = [paper for paper, sheet in view[Clipboard].of(PilotIntroduction) if sheet.plan == old]
    marks = {paper.endorsed for paper in forms}
    fault = "as a change, without cancelling the form for the old section"
    is_cancelled = "cancelled" in marks and None not in marks
    return verdict(None if is_cancelled else fault, "as a change, with the old form cancelled")


def neighbouring_apertures(view: View, limits: Limits) -> list[str | None]:
    staffs = view.features(Equipment).staffs(view.line)
    others = view[Circumstances].adjoining
    return [staffs[o.staff].aperture for o in others if {o.start, o.end} & set(limits.ends)]


@INTRODUCING("PS-13")
def differs_from_its_neighbour(view: View, limits: Limits) -> Verdict | None:
    taken = neighbouring_apertures(view, limits)
    if limits.plan.is_on_halves or not taken:
        return None
    shape = view.features(Equipment).staffs(view.line)[limits.plan.staff].aperture
    fault = f"with a {shape} aperture, the same as the adjoining section's staff has"
    return verdict(fault if shape in taken else None, "with an aperture unlike its neighbour's")


@INTRODUCING("PS-25")
def clears_the_way(view: View, limits: Limits) -> Verdict:
    wanted = assurances.for_introducing(view, limits)
    fault = people.occupation(view, limits) or assurances.without_assurance(
        view, wanted, "authorities", "obstructions", "work"
    )
    return verdict(fault, "assured of earlier authorities, obstructions and work on track")


def crossings_within(view: View, limits: Limits) -> list[tuple[str, Mm]]:
    crossings = view.features(Signalling).crossings
    return [(c.name, c.at) for c in crossings if c.automatic and limits.has(c.at)]


def _unready(view: View, limits: Limits) -> str | None:
    posts = view[Book].posts
    for end in limits.ends:
        if people.issuer(view, end) is None:
            return f"with nobody attending {view.line.name_of(end)}"
    for name, at in crossings_within(view, limits):
        if not any(post.ready and people.is_at(view, post, at) for post in posts.values()):
            return f"with {name} level crossing unprotected"
    # An assurance, or a report from a post, is what shows that a worker can be reached.
    heard = {who for given in view[Book].assured.values() for who in given}
    heard |= {worker for worker, post in posts.items() if post.ready}
    silent = [seat for seat in people.signallers(view, limits) if seat not in heard]
    return f"without having heard from {view.call_sign(silent[0])}" if silent else None


@INTRODUCING("PS-26")
def has_everyone_in_place(view: View, limits: Limits) -> Verdict:
    wanted = assurances.for_introducing(view, limits)
    fault = _unready(view, limits) or assurances.without_assurance(view, wanted, "points", "box")
    return verdict(fault, "with both ends attended, and points, boxes and crossings seen to")


@INTRODUCING("PS-27")
def has_traffic_kept_out(view: View, limits: Limits) -> Verdict:
    fault = assurances.without_assurance(view, assurances.for_introducing(view, limits), "signals")
    return verdict(fault, "assured that the entry signals were at STOP and blocked")


@INTRODUCING("PS-42")
def has_the_far_half_secured(view: View, limits: Limits) -> Verdict | None:
    if limits.plan.staff != ENTRY_HALF or len(limits.sections) > 1:
        return None
    fault = assurances.without_assurance(view, assurances.for_idle_halves(view, limits))
    return verdict(fault, "one way, assured that the exit-end half-staff was secured")
