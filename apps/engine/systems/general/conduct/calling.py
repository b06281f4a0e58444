"""Making a call once, and again only if it went unheard."""

from typing import Final

from apps.engine.kit.conduct import Step
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Say
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.units import MINUTE, Ms

TRY_AGAIN: Final[Ms] = 2 * MINUTE
CHASE: Final[Ms] = 5 * MINUTE
"""How long a bot leaves an unanswered request before it asks again."""


def tell(
    view: View, to: str | None, phrase: Phrase, why: str, since: Ms = 0, slip: str | None = None
) -> Step | None:
    """The call to make, unless it has been made since a given time or the channel is not free."""
    radio = view[RadioPanel]
    if to is None or (radio.emergency_by and not phrase.urgent):
        return None
    if call := view[Heard].last(view.seat, to, phrase, since):
        failed = call.status in {"unheard", "lost", "refused", "withdrawn"}
        was_dead = call.heard_by == [view.seat]
        if not (failed and radio.working and (was_dead or view.now - call.at >= TRY_AGAIN)):
            return None
    if phrase.needs_read_back and any(
        (c.to, c.phrase) == (to, phrase.name) for c in radio.open_calls
    ):
        return None
    return Step(Say.of(to, phrase), why, slip)


def ask(view: View, to: str | None, phrase: Phrase, why: str, since: Ms) -> Step | None:
    """Like `tell`, but repeated every few minutes for as long as the need lasts."""
    return tell(view, to, phrase, why, max(since, view.now - CHASE))
