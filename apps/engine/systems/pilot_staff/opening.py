"""Checks a scenario's pilot staff setup, and lays it out."""

from copy import deepcopy
from dataclasses import asdict
from typing import Final

from apps.engine.errors import SpecError
from apps.engine.kit.phrases import Closed
from apps.engine.spec.base import require_known
from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.circuits.spec import Signalling, require_on_line
from apps.engine.systems.circuits.state import Circuits
from apps.engine.systems.paperwork.papers import write
from apps.engine.systems.pilot_staff import phrases, sheets, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, PilotBooks, Post, Sign, control_book
from apps.engine.systems.pilot_staff.limits import Limits, Plan
from apps.engine.systems.pilot_staff.lineside import SHUNTING_LIMIT, WORKSITE, put_up
from apps.engine.systems.pilot_staff.spec import (
    Equipment,
    InForceSpec,
    Situation,
    StretchSpec,
    issued,
)
from apps.engine.systems.pilot_staff.staffs import Marks, Piece, PilotStaffs, work_the_locks
from apps.engine.units import METRE, from_km
from apps.engine.world import rolling
from apps.engine.world.board import Area
from apps.engine.world.events import Began
from apps.engine.world.lineside import Marker
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import MAIN
from apps.engine.world.world import World

AREA: Final = "pilot_staff"
_SITE: Final = 100 * METRE
_PATH: Final = ("setup", "pilot_staff")


@system.check
def equipment_fits(world: World) -> None:
    line, equipment = world.line, world.features(Equipment)
    for section in equipment.half_staffs:
        require_known(section, line.sections, "section for half-staffs called", "layout")
    for staff in equipment.large_staffs:
        require_known(staff.kept_at, line.locations, "place to keep a staff called", "layout")
    for limit in equipment.shunting_limits:
        require_on_line(line, limit.road, limit.km, "layout")
    if len({staff.number for staff in equipment.large_staffs}) < len(equipment.large_staffs):
        raise SpecError("two large pilot staffs have the same number", "layout")


def _check_stretch(world: World, stretch: StretchSpec, *path: str | int) -> None:
    staff = getattr(stretch, "staff", "")
    named = {"line": stretch.line, "start": stretch.start, "end": stretch.end}
    if isinstance(stretch, InForceSpec):
        named |= {"entry": stretch.entry, "exit": stretch.exit, "staff": staff}
    call = (phrases.ProposeWorking if "entry" in named else phrases.WarnOfWorking).read(named)
    if cause := call.unknown(world) or call.nonsense(world):
        raise SpecError(cause.rstrip("."), *path)
    plan = Plan(stretch.line, stretch.start, stretch.end, staff=staff)
    if plan.is_on_halves and len(Limits(world.line, plan).halves(world.features(Equipment))) != 2:
        raise SpecError("half-staffs work one section, which must have a pair", *path, "staff")


@system.check
def situation_fits(world: World) -> None:
    situation, officers = world.setup(Situation), world.in_role("protection_officer")
    for key, stretch in (("task", situation.task), ("in_force", situation.in_force)):
        if stretch:
            _check_stretch(world, stretch, *_PATH, key)
    for index, other in enumerate(situation.adjoining):
        _check_stretch(world, other, *_PATH, "adjoining", index)
        require_known(other.staff, issued(world), "staff", *_PATH, "adjoining", index, "staff")
    for index, site in enumerate(situation.worksites):
        require_known(site.holder, officers, "Protection Officer", *_PATH, "worksites", index)
        require_on_line(world.line, site.road, site.km, *_PATH, "worksites", index)
    for index, held in enumerate(situation.possessions):
        require_known(held.holder, officers, "Protection Officer", *_PATH, "possessions", index)
        require_known(held.location, world.line.locations, "location", *_PATH, "possessions", index)
    if running := situation.in_force:
        path, workers = (*_PATH, "in_force"), world.in_role("handsignaller")
        ends = (running.start, running.end)
        require_known(running.staff_at or running.start, ends, "end", *path, "staff_at")
        for index, post in enumerate(running.posts):
            require_known(post.worker, workers, "handsignaller", *path, "posts", index)
        for index, sign in enumerate(running.signs):
            require_known(sign.worker, workers, "handsignaller", *path, "signs", index)
            require_on_line(world.line, sign.line, sign.km, *path, "signs", index)


@system.reaction
def lay_out(world: World, _event: Began) -> None:
    situation, pieces, line = world.setup(Situation), world.part(PilotStaffs).pieces, world.line
    elsewhere = [other.staff for other in situation.adjoining]
    for staff in issued(world).values():
        pieces[staff.id] = Piece(staff.id, "secured", "" if staff.id in elsewhere else staff.home)
        if staff.section:
            marks = Marks(*line.sections[staff.section].ends, MAIN)
            pieces[staff.id] = Piece(staff.id, "lock", staff.home, marks, staff.section)
    for index, limit in enumerate(world.features(Equipment).shunting_limits, start=1):
        name, what = f"shunting-limit-{index}", "the shunting limit sign"
        at = from_km(limit.km)
        world.place(Marker(name, SHUNTING_LIMIT, what, at, limit.road, limit.facing, charted=True))
    _open_works(world, situation)
    book = Book(staff_at={piece.id: piece.at for piece in pieces.values()})
    writers = _take_over(world, situation.in_force, book) if situation.in_force else []
    world.part(PilotBooks).by_seat = {seat: deepcopy(book) for seat in world.seats}
    if book.plan:
        for seat in writers:
            write(world, seat, sheets.PilotIntroduction.read(asdict(book.plan)))
    _chart(world)


def _open_works(world: World, situation: Situation) -> None:
    areas = world.state.board.areas
    for site in situation.worksites:
        name, at = f"{WORKSITE}-{site.holder}", from_km(site.km)
        label = f"Worksite of {world.call_sign(site.holder)}"
        areas[name] = Area(name, WORKSITE, label, at - _SITE, at, 0, road=site.road)
        if not site.protected:
            rolling.put_on(world, Occupant(name, "workgroup", "a workgroup", at, _SITE, site.road))
    for held in situation.possessions:
        name, place = f"possession-{held.location}", world.line.locations[held.location]
        berth = place.berths.get("siding") or place.berths["main"]
        label = f"Possession of {place.name}"
        areas[name] = Area(name, "possession", label, berth.lo, berth.hi, 0, road=berth.road)


def _take_over(world: World, spec: InForceSpec, book: Book) -> list[str]:
    """Leave things as a careful shift would have. Returns those who hold the introduction form."""
    plan = Plan(spec.line, spec.start, spec.end, spec.entry, spec.exit, spec.staff)
    limits, circuits = Limits(world.line, plan), world.part(Circuits)
    book.status, book.plan = "in_force", plan
    attending = [seat for end in limits.ends if (seat := world.signaller(end))]
    for post in spec.posts:
        book.posts[post.worker] = Post(post.job, world.spot_of(post.worker) or 0, post.facing, True)
        attending += [post.worker] if post.job in terms.END_JOBS else []
        if post.job == "signaller" and (place := world.place_of(post.worker)):
            circuits.local[place] = post.worker
    for one in spec.signs:
        light = terms.LIGHT_OF.get(one.kind, "none")
        sign = Sign(
            one.kind, one.line, from_km(one.km), one.facing, one.side, light, one.worker, True
        )
        book.signs.append(sign)
        put_up(world, deepcopy(sign))
    inside = [place.id for place in limits.within]
    releases = world.features(Signalling).releases
    circuits.blocked += [gate.id for end in limits.ends for gate in limits.gates(end)]
    circuits.blocked += [r.siding for r in releases if r.takes_blocking and r.siding in inside]
    _set_out_staffs(world, limits, spec.staff_at or spec.start, book)
    book.told["introduced"] = dict.fromkeys(attending, 0)
    book.told["warning"] = dict.fromkeys(world.in_role("driver") if spec.drivers_warned else (), 0)
    return [*world.in_role("controller"), *attending]


def _set_out_staffs(world: World, limits: Limits, place: str, book: Book) -> None:
    equipment, pieces, plan = world.features(Equipment), world.part(PilotStaffs).pieces, limits.plan
    in_use = limits.staffs(equipment)
    for half in limits.withdrawn(equipment):
        pieces[half.id].keeping, pieces[half.id].lock = "secured", None
        if half.id not in in_use and (signaller := world.signaller(half.home)):
            book.assured.setdefault("half_secured", {})[signaller] = 0
    for name in in_use:
        pieces[name].at = book.staff_at[name] = place
        pieces[name].marks = pieces[name].marks or Marks(plan.start, plan.end, plan.line)
        pieces[name].joined_to = next((other for other in in_use if other != name), None)
    work_the_locks(world)


def _chart(world: World) -> None:
    """Show the working on Train Control's diagram and graph."""
    book, areas = control_book(world), world.state.board.areas
    state = "suspended" if book.status == "suspended" else "working"
    limits = Limits(world.line, book.working) if book.working else None
    label = f"Pilot staff {state} on {limits.words}" if limits else ""
    current = [area for area in areas.values() if area.kind == AREA and area.ended is None]
    if [area.label for area in current] == [label]:
        return
    for area in current:
        area.ended = world.now
    if limits:
        name = f"{AREA}-{len(areas)}"
        areas[name] = Area(name, AREA, label, limits.lo, limits.hi, world.now, road=limits.road.id)
        areas[name].excludes_trains = book.status == "suspended"


@system.reaction
def chart_changes(
    world: World, _closed: Closed[phrases.IntroduceWorking] | Closed[phrases.Turn]
) -> None:
    _chart(world)


@system.goal
def pilot_working_introduced(world: World, _goal: GoalSpec) -> bool:
    """Over the stretch that the scenario's task names, if it has one."""
    plan, task = control_book(world).working, world.setup(Situation).task
    return plan is not None and (task is None or plan.has_limits_of(task))


@system.goal
def pilot_working_suspended(world: World, _goal: GoalSpec) -> bool:
    return control_book(world).status == "suspended"


@system.goal
def pilot_working_ended(world: World, _goal: GoalSpec) -> bool:
    return control_book(world).status == "ended"
