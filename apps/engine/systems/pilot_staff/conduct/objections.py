"""What a signaller will not accept from the controller."""

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.limits import Limits


def _train_inside(view: View, limits: Limits | None) -> str | None:
    inside = people.trains_within(view, limits) if limits and view.get(Diagram) else []
    return f"Your diagram shows {inside[0].number} in the section." if inside else None


@system.objection
def not_over_a_train(view: View, call: phrases.IntroduceWorking) -> str | None:
    is_new = call.plan != view[Book].working
    return _train_inside(view, Limits(view.line, call.plan)) if is_new else None


@system.objection
def not_with_a_train_inside(
    view: View, _call: phrases.SuspendWorking | phrases.EndWorking
) -> str | None:
    return _train_inside(view, people.working_limits(view))


@system.objection
def only_while_in_force(view: View, _call: phrases.AuthoriseMovement) -> str | None:
    return None if view[Book].status == "in_force" else "Pilot staff working is not in force."
