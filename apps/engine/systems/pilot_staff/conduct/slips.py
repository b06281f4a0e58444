"""Mistakes that a signaller can be given, for someone else to catch."""

from apps.engine.kit.view import View
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book

WRONG_STAFF = system.slip(
    "wrong_pilot_staff",
    ("signaller",),
    "Hands a driver a large staff that is not the section's.",
    "AS-12",
)
HIDES_STAFF = system.slip(
    "keeps_pilot_staff_hidden", ("signaller",), "Issues a ticket without showing the staff."
)
OMITS_NOTICE = system.slip(
    "omits_notice", ("signaller",), "Lets a train in with no Pilot Staff Notice.", "PS-30"
)
ASSURES_UNBLOCKED = system.slip(
    "assures_unblocked",
    ("signaller",),
    "Says that the entry signals are blocked, before they are.",
    "PS-27",
    "AS-09",
)


def is_making(view: View, slip: str) -> bool:
    """A slip lasts until a driver queries it."""
    return view.slip_due(slip) or (view.slip_made(slip) and not view[Book].queries)


def forgets_to_block(view: View) -> bool:
    """Until the controller asks again, or the working begins."""
    book = view[Book]
    is_uncaught = view.slip_made(ASSURES_UNBLOCKED) and book.times_asked < 2
    return book.status == "none" and (view.slip_due(ASSURES_UNBLOCKED) or is_uncaught)
