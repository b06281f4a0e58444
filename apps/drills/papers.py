"""The forms filled in during a drill, read back from its stored events."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Final

from apps.drills.clock_face import time_of_day
from apps.drills.models import Drill, Event


@dataclass(slots=True)
class FilledForm:
    number: int
    """That of the event which began it."""
    title: str
    by: str
    lines: list[tuple[str, str]]
    code: str = ""
    endorsed: str | None = None
    history: list[Event] = field(default_factory=list)


class _Clipboard:
    """Staff and Ticket's tickets, registers and dictated authorities have events of their own."""

    def __init__(self, drill: Drill) -> None:
        self.drill = drill
        self.line: dict[str, Any] = drill.setting.get("line", {})
        self.signs = {seat["id"]: seat["call_sign"] for seat in drill.setting.get("seats", ())}
        self.forms: dict[str, FilledForm] = {}

    def _begin(self, key: str, event: Event, title: str, seat: str) -> FilledForm:
        return self.forms.setdefault(key, FilledForm(event.seq, title, self.signs[seat], []))

    def _place(self, location: str) -> str:
        return str(self.line["locations"][location]["name"])

    def sheet(self, event: Event) -> FilledForm:
        data = event.data
        form = self._begin(data["paper"], event, data["title"], data["seat"])
        form.code, form.lines, form.endorsed = data["code"], data["lines"], data["endorsed"]
        return form

    def ticket(self, event: Event) -> FilledForm:
        data = event.data
        form = self._begin(data["token"], event, "Staff ticket", data["seat"])
        section = self.line["sections"][data["section"]]
        to = next(end for end in section["ends"] if end != data["location"])
        form.lines = [
            ("Train", "".join(re.findall(r"for (\w+)\.$", event.text))),
            ("Section", section["name"]),
            ("From", self._place(data["location"])),
            ("To", self._place(to)),
        ]
        return form

    def ticket_fulfilled(self, event: Event) -> FilledForm | None:
        if form := self.forms.get(event.data["token"]):
            form.endorsed = "fulfilled"
        return form

    def register(self, event: Event) -> FilledForm | None:
        data = event.data
        title = f"Train Register Book, {self._place(data['location'])}"
        form = self._begin(title, event, title, data["seat"])
        token = {"spa": "Special Proceed Authority", "none": "no token"}.get(data["token"])
        entry = f"{data['train']} {data['movement']}: {token or data['token']}"
        form.lines.append((time_of_day(self.drill, event.at_ms)[:5], entry))
        return None if form.history else form

    def special_authority(self, event: Event) -> FilledForm | None:
        data = event.data
        if data["values"].get("token") != "spa" or data["status"] == "unheard":
            return None
        form = self._begin(
            f"call {data['call']}", event, "Special Proceed Authority", data["sender"]
        )
        form.lines = [("Train", self.signs[data["to"]]), ("As dictated", event.text)]
        return form

    def answer(self, event: Event) -> FilledForm | None:
        return self.forms.get(f"call {event.data['call']}")


_READERS: Final[dict[str, Callable[[_Clipboard, Event], FilledForm | None]]] = {
    **dict.fromkeys(("written", "amended", "endorsed", "delivered", "exhibited"), _Clipboard.sheet),
    **dict.fromkeys(("confirm", "refuse", "withdraw"), _Clipboard.answer),
    "ticket_issued": _Clipboard.ticket,
    "ticket_fulfilled": _Clipboard.ticket_fulfilled,
    "register_written": _Clipboard.register,
    "said": _Clipboard.special_authority,
}


def forms_of(drill: Drill) -> list[FilledForm]:
    clipboard = _Clipboard(drill)
    for event in drill.events.filter(kind__in=_READERS):
        if form := _READERS[event.kind](clipboard, event):
            form.history.append(event)
    return list(clipboard.forms.values())
