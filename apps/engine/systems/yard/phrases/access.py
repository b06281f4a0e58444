"""The Yard Access Authority: its calls and its form."""

from typing import Any, ClassVar

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import LocationId, Number, TimeOfDay
from apps.engine.kit.papers import Sheet
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases.base import (
    APPLICANTS,
    Contacts,
    Party,
    PhoneNumber,
    PurposeChoice,
    YardCall,
    YardRoad,
    YardRoads,
)
from apps.engine.systems.yard.spec import facility_of, in_use
from apps.engine.world.track import Line
from apps.engine.world.world import World


class ToControl(YardCall):
    group = "Yard access"
    senders: ClassVar[Roles] = APPLICANTS
    receivers: ClassVar[Roles] = ("controller",)


class FromControl(YardCall):
    group = "Yard access"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = APPLICANTS


@system.phrase
class RequestYardAccess(ToControl):
    title = "Request yard access"
    says = (
        "Request yard access at {location}[, to carry out {purpose}][, lasting {hours} hours]"
        "[. My number is {phone}][. Our all-hours emergency number is {emergency_phone}]"
    )

    location: LocationId
    purpose: PurposeChoice | None = Field(None, title="The work")
    hours: Number | None = Field(None, title="For how long (hours)")
    phone: PhoneNumber | None = Field(None, title="Your own number")
    emergency_phone: PhoneNumber | None = Field(None, title="Your all-hours emergency number")


@system.phrase
class GrantYardAccess(FromControl):
    title = "Yard Access Authority"
    needs_read_back = True
    says = (
        "Yard Access Authority number {number} is granted at {location}, to carry out {purpose}. "
        "Report clear within {hours} hours[, and report at {report_at}]"
        "[. Also in the yard: {others}][. Keep off {keep_off}]"
        "[. Our emergency number is {emergency_phone}]"
    )

    number: Number = Field(title="Yard access number")
    location: LocationId
    purpose: PurposeChoice = Field(title="Granted for")
    hours: Number = Field(title="Report clear within (hours)")
    report_at: TimeOfDay | None = Field(None, title="Also report at")
    others: Contacts = Field((), title="Others in the facility")
    keep_off: YardRoad | None = Field(None, title="Restriction: keep off")
    emergency_phone: PhoneNumber | None = Field(None, title="Control’s emergency number")

    def nonsense(self, world: World) -> str | None:
        return super().nonsense(world) or (None if self.hours else "Give at least one hour.")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"number": abs(self.number - 1) if self.number else 1}


@system.phrase
class RefuseYardAccess(FromControl):
    title = "Reject a request for yard access"
    says = "Your request for yard access is rejected"


@system.phrase
class AskAccessDetails(FromControl):
    title = "Ask for a full request"
    says = "Ask again, with the work, how long it will take, and both of your contact numbers"


@system.phrase
class CancelYardAccess(FromControl):
    title = "Cancel yard access"
    needs_read_back = True
    says = "Your Yard Access Authority is cancelled. Make safe, and report clear"


@system.phrase
class YardProgress(ToControl):
    title = "Report as directed"
    group = "Reports"
    says = "Reporting as directed. We are still at work in the yard"


@system.phrase
class FulfilYardAccess(ToControl):
    title = "Fulfil yard access"
    group = "Reports"
    says = "Our work at {location} is over and we are clear. My Yard Access Authority is fulfilled"

    location: LocationId


@system.phrase
class YardIntentions(YardCall):
    """With no roads, the sender needs none any more."""

    title = "Tell another party your intentions"
    group = "Yard access"
    senders = receivers = APPLICANTS
    says = "I have access to this yard, and need no road[ but {roads}]"

    roads: YardRoads = Field((), title="Roads that you need")


@system.sheet
class YardAccessForm(Sheet):
    title = "Yard Access Authority"
    code = "RS-FRM-035"
    writers = (*APPLICANTS, "controller")

    number: Number | None = Field(None, title="Yard access number")
    holder: Party | None = Field(None, title="For")
    location: LocationId | None = None
    purpose: PurposeChoice | None = Field(None, title="Granted for")
    others: Contacts = Field((), title="Others in the facility")
    keep_off: YardRoad | None = Field(None, title="Restriction: keep off")
    hours: Number | None = Field(None, title="Report clear within (hours)")
    report_at: TimeOfDay | None = Field(None, title="Also report at")
    operator_phone: PhoneNumber | None = Field(None, title="Operator’s emergency number")

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return in_use(world)

    @classmethod
    def of(cls, grant: dict[str, Any], holder: str, phone: str | None) -> "YardAccessForm":
        copied = {name: value for name, value in grant.items() if name in cls.model_fields}
        return cls.read(copied | {"holder": holder, "operator_phone": phone})

    def differs(self, grant: dict[str, Any]) -> list[str]:
        """The labels of whatever is not as it was transmitted."""
        written, sent = self.filled(), GrantYardAccess.model_fields
        blanks = (blank for blank in self.blanks() if blank.name in sent)
        return [blank.label for blank in blanks if written.get(blank.name) != grant.get(blank.name)]

    def lines(self, world: World) -> list[tuple[str, str]]:
        printed = facility_of(world).emergency_phone if in_use(world) else ""
        return [("Emergency: Transport Control (fictitious)", printed), *super().lines(world)]
