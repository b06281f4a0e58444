"""What a console is sent, as JSON data. Distances are in millimetres, times in milliseconds."""

from typing import Any

from apps.engine.kit.conduct import Step
from apps.engine.kit.fields import Form, options
from apps.engine.kit.phrases import Grant
from apps.engine.run import Run
from apps.engine.snapshot import plain
from apps.engine.speech.hearing import understand
from apps.engine.world.picture import picture

_TIMETABLED = {
    "number",
    "name",
    "locomotive",
    "working",
    "length_m",
    "max_kmh",
    "direction",
    "at",
    "work",
}


def setting(run: Run, seat: str | None) -> dict[str, Any]:
    """What does not change: the line, the roster, the timetable, and this seat's forms."""
    world, scenario = run.world, run.world.scenario
    line = plain(world.line)
    del line["marks"]
    common = {
        "title": scenario.title,
        "briefing": scenario.briefing,
        "clock_start": scenario.clock_start,
        "time_limit": scenario.time_limit,
        "reaction": world.period("reaction_s"),
        "line": line,
        "systems": list(world.rulebook.systems),
        "seats": [
            {
                "id": spec.id,
                "role": spec.role,
                "call_sign": world.call_sign(spec.id),
                "train": spec.train,
                "location": spec.location,
                "name": spec.name,
            }
            for spec in scenario.seats
        ],
        "trains": [train.model_dump(mode="json", include=_TIMETABLED) for train in scenario.trains],
    }
    if seat is None:
        return common
    spec = world.seats[seat]
    phrases = sorted(run.kit.phrases.values(), key=lambda kind: not issubclass(kind, Grant))
    return common | {
        "seat": seat,
        "role": spec.role,
        "seat_briefing": spec.briefing,
        "goals": [scenario.goals[goal].text for goal in scenario.goals_of(spec)],
        "actions": {
            kind.name: _blanks(run, kind)
            for kind in run.kit.actions.values()
            if spec.role in kind.roles
        },
        "phrases": {
            kind.name: {
                "title": kind.title,
                "group": kind.group,
                "can_say": spec.role in kind.senders and kind.is_offered(world),
                "needs_read_back": kind.needs_read_back,
                "blanks": _blanks(run, kind),
            }
            for kind in phrases
            if spec.role in (*kind.senders, *kind.receivers)
        },
        "sheets": {
            kind.name: {
                "title": kind.title,
                "code": kind.code,
                "offered": kind.is_offered(world),
                "can_write": spec.role in kind.writers and kind.is_offered(world),
                "blanks": _blanks(run, kind),
            }
            for kind in run.kit.sheets.values()
        },
    }


def view(run: Run, seat: str, drawn: dict[str, Any] | None = None) -> dict[str, Any]:
    """All that a seat knows now, and nothing else. `drawn` is its diagram, if that is to hand."""
    panels = {name: plain(panel) for name, panel in run.view(seat).shown().items()}
    for call in panels["radio"]["open_calls"]:
        # A read-back is taken from the words. Who else heard a call is unknown to its parties.
        del call["values"], call["read_back"], call["heard_by"], call["typed"]
    for record in panels["control"]["board"]["trains"].values() if "control" in panels else ():
        del record["heard_by"]
    state = run.state
    return panels | {
        "now": run.now,
        "picture": drawn or diagram(run, seat),
        "work_done": seat in state.know_work_done,
        "ending": state.ending,
    }


def diagram(run: Run, seat: str | None) -> dict[str, Any]:
    """The line as a seat knows it; with no seat, as it truly is."""
    drawn: dict[str, Any] = plain(picture(run.world, seat))
    return drawn


def coaching(run: Run, seat: str) -> dict[str, Any] | None:
    """The next step for guided mode, with the action that would take it."""
    advice = run.advice(seat)
    if isinstance(advice, Step):
        return {"text": advice.why, "do": advice.action.name, "values": advice.action.filled()}
    owes = any(debt.seat == seat for debt in run.state.ledger.debts)
    if seat in run.state.know_work_done and not owes and not run.over:
        return {"text": "Your work is finished. Sign off.", "do": "sign_off", "values": {}}
    return {"text": advice.why, "do": None, "values": {}} if advice else None


def hear(run: Run, seat: str, text: str, call: int | None = None) -> dict[str, Any]:
    """A typed call as a command, or the questions that stand in the way. It changes nothing."""
    heard: dict[str, Any] = plain(understand(run.world, seat, text, call))
    return heard


def mischief(run: Run) -> dict[str, Any]:
    """The faults that an assessor can inject, and the slips that a bot can be given."""
    faults = (
        kind for kind in run.kit.happenings.values() if kind.title and kind.is_offered(run.world)
    )
    return {
        "faults": {
            kind.name: {"title": kind.title, "blanks": _blanks(run, kind)} for kind in faults
        },
        "slips": {
            slip.name: {"summary": slip.summary, "roles": list(slip.roles)}
            for slip in run.kit.slips.values()
        },
    }


def _blanks(run: Run, form: type[Form]) -> list[dict[str, Any]]:
    return [
        {
            "name": blank.name,
            "label": blank.label,
            "kind": blank.asks.kind,
            "required": blank.required,
            "options": [list(pair) for pair in options(run.world, blank.asks).items()],
        }
        | ({"row": _blanks(run, blank.asks.row)} if blank.asks.row else {})
        for blank in form.blanks()
    ]
