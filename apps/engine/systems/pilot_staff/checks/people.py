"""Who attends the section, and what is in it."""

from collections.abc import Iterable

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Described, Diagram
from apps.engine.systems.circuits.reading import trains_on
from apps.engine.systems.circuits.routes import Interlocking
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.pilot_staff.book import Book, Post
from apps.engine.systems.pilot_staff.limits import Limits, Plan
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.terms import END_JOBS
from apps.engine.units import Mm, Ms, from_metres


def working_limits(view: View) -> Limits | None:
    plan = view[Book].working
    return Limits(view.line, plan) if plan else None


def target_limits(view: View) -> Limits | None:
    """Those that are being prepared for, or else those in force, or else the task's."""
    book = view[Book]
    plan, is_begun = book.target, view.role == "controller" or book.times_asked > 0
    if plan is None and book.status == "none" and is_begun and (task := view[Circumstances].task):
        plan = Plan(task.line, task.start, task.end)
    return Limits(view.line, plan) if plan else None


def metres(view: View, figure: str) -> Mm:
    return from_metres(view.figure(figure))


def is_at(view: View, post: Post, at: Mm) -> bool:
    return abs(post.at - at) <= metres(view, "at_post_m")


def attendant(view: View, location: str) -> tuple[str, Post] | None:
    place, posts = view.line.locations[location], view[Book].posts.items()
    found = ((w, p) for w, p in posts if p.job in END_JOBS and place.lo <= p.at <= place.hi)
    return next(((worker, post) for worker, post in found if post.ready), None)


def issuer(view: View, location: str) -> str | None:
    """Who issues and collects authorities at a place."""
    posted = attendant(view, location)
    return view.signaller(location) or (posted[0] if posted else None)


def operator(view: View, location: str) -> str | None:
    """Who works a station's signals, as far as this seat has heard."""
    posted, remote = attendant(view, location), view.features(Signalling).remote_at(location)
    local = posted[0] if posted and posted[1].job == "signaller" else None
    return (
        view.signaller(location)
        or local
        or (view.signaller(remote.worked_from) if remote else None)
    )


def unique(seats: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(seat for seat in seats if seat))


def issuers(view: View, limits: Limits) -> list[str]:
    return unique(issuer(view, end) for end in limits.ends)


def boxes_within(view: View, limits: Limits) -> list[str]:
    return unique(view.signaller(place.id) for place in limits.within if place.is_station)


def signallers(view: View, limits: Limits) -> list[str]:
    ends = (who(view, end) for end in limits.ends for who in (operator, issuer))
    return unique((*ends, *boxes_within(view, limits)))


def officers(view: View, limits: Limits) -> list[str]:
    """Those in charge of work on the affected track."""
    known, inside = view[Circumstances], [place.id for place in limits.within]
    sites = (s.holder for s in known.worksites if s.road == limits.road.id and limits.has(s.at))
    return unique((*sites, *(held.holder for held in known.possessions if held.location in inside)))


def workers(view: View, limits: Limits) -> list[str]:
    book = view[Book]
    posted = (worker for worker in book.posts if worker not in book.leaving)
    return unique((*signallers(view, limits), *posted, *officers(view, limits)))


def untold(view: View, news: str, seats: Iterable[str], since: Ms) -> list[str]:
    return [s for s in seats if s != view.seat and not view[Book].was_told(news, s, since)]


def without_telling(view: View, news: str, seats: Iterable[str], since: Ms) -> str | None:
    missed = untold(view, news, seats, since)
    return f"without {view.call_sign(missed[0])} having been told" if missed else None


def trains_within(view: View, limits: Limits) -> list[Described]:
    return trains_on(view, frozenset(view[Interlocking].under([limits.span])), None)


def occupation(view: View, limits: Limits, *, or_to_come: bool = True) -> str | None:
    if inside := trains_within(view, limits):
        return f"with {inside[0].number} in the section"
    waiting = [move for move in view[Book].outstanding if move.entered_at is None]
    return f"with {waiting[0].train} authorised to enter" if waiting and or_to_come else None


def open_gate(view: View, limits: Limits, end: str) -> str | None:
    """An entry signal that is cleared, or that a train has leave to pass."""
    diagram = view[Diagram]
    given = {*diagram.keyed, *(stop for _, stop in diagram.allowed)}
    return next((gate.id for gate in limits.gates(end) if gate.id in given), None)
