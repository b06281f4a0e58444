"""Calls between a Protection Officer and Train Control."""

from abc import ABC, abstractmethod
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import Km, Number, TimeOfDay, TrainId, one_of
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.train_orders.clauses import Unit
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.spec import OnTrackOnly
from apps.engine.systems.work_on_track.terms import Clock, Protection, Stretch, Terms
from apps.engine.units import Ms, from_km
from apps.engine.world.track import Line
from apps.engine.world.world import World


class FromOfficer(OnTrackOnly, Phrase):
    group = "Work on track"
    senders: ClassVar[Roles] = ("protection_officer",)
    receivers: ClassVar[Roles] = ("controller",)


class ToOfficer(OnTrackOnly, Phrase):
    group = "Work on track"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = ("protection_officer",)


class Limited(Phrase, ABC):
    """A call about the track between two kilometres."""

    start: Km = Field(title="From (km)")
    end: Km = Field(title="To (km)")

    @property
    def limits(self) -> Stretch:
        return Stretch.between(from_km(self.start), from_km(self.end))

    def nonsense(self, world: World) -> str | None:
        return "The two limits must differ." if self.start == self.end else None

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"end": round((self.start + self.end) / 2, 2)}


class AccessGrant(ToOfficer, ABC):
    needs_read_back = True

    @abstractmethod
    def terms(self, world: Clock) -> Terms: ...


def moment(world: Clock, time: str | None) -> Ms | None:
    return None if time is None else world.when(time)


class Timed(Limited, AccessGrant, ABC):
    road: blanks.OneLine | None = Field(None, title="On one line only")
    vehicles: blanks.Vehicles = ()
    behind: TrainId | None = Field(None, title="Behind train")
    next_train: TrainId | None = None
    expected: TimeOfDay | None = Field(None, title="Next train expected at")
    report_by: TimeOfDay | None = Field(None, title="Report, without clearing, by")
    clear_by: TimeOfDay = Field(title="Report clear by")

    def for_protection(self, world: Clock, protection: Protection) -> Terms:
        return Terms(
            protection,
            from_km(self.start),
            from_km(self.end),
            world.when(self.clear_by),
            self.road,
            tuple(sorted(self.vehicles)),
            moment(world, self.report_by),
            self.behind,
            self.next_train,
            moment(world, self.expected),
        )


_CONDITIONS = (
    " between {start} and {end}[, on the {road} only][, with {vehicles}][, behind {behind}]"
    "[. The next train is {next_train}][, expected at {expected}]"
    "[. Report without clearing by {report_by}]. Report clear by {clear_by}"
)


class _Purpose(Phrase, ABC):
    purpose: blanks.InformationChoice = Field(title="Permission for")


class _Kind(Phrase, ABC):
    kind: blanks.OccupancyChoice = Field(title="Authority")


@system.phrase
class GiveContacts(FromOfficer):
    title = "Contact details"
    says = (
        "My own number is {mobile}, and our emergency contact is {emergency_contact}."
        " Request your emergency number"
    )

    mobile: blanks.PhoneChoice = Field(title="Your own number")
    emergency_contact: blanks.PhoneChoice = Field(title="Your organisation's emergency contact")


@system.phrase
class AskContacts(ToOfficer):
    title = "Ask for contact details"
    says = "Give me your contact details first"


@system.phrase
class EmergencyNumber(ToOfficer):
    title = "Our emergency number"
    says = "Our emergency number is {number}"

    number: blanks.PhoneChoice


@system.phrase
class RequestTrackAccess(Limited, FromOfficer):
    title = "Request access"
    says = (
        "Request {protection}, for {nature}, between {start} and {end}[, on the {road} only]"
        "[, with {vehicles}][, until {until}]"
    )

    protection: blanks.ProtectionChoice
    nature: blanks.NatureChoice = Field(title="Nature of work")
    road: blanks.OneLine | None = Field(None, title="On one line only")
    vehicles: blanks.Vehicles = ()
    until: TimeOfDay | None = None

    def terms(self, world: Clock) -> Terms:
        ends, until = (from_km(self.start), from_km(self.end)), moment(world, self.until)
        return Terms(self.protection, *ends, until, self.road, tuple(sorted(self.vehicles)))


@system.phrase
class TrainHasPassed(FromOfficer):
    title = "A train has passed"
    says = "A train led by locomotive {locomotive} has passed me at {km}, and {end_marker}"

    locomotive: Unit = Field(title="Lead locomotive")
    km: Km = Field(title="Passed you at (km)")
    end_marker: Annotated[
        Literal["seen", "not_seen"],
        one_of(seen="I saw its end marker", not_seen="I saw no end marker"),
    ]


@system.phrase
class RunningInformation(Timed, _Purpose):
    title = "Train Running Information"
    says = "You have permission for {purpose}" + _CONDITIONS

    def terms(self, world: Clock) -> Terms:
        return self.for_protection(world, self.purpose)


@system.phrase
class GrantOccupancy(Timed, _Kind):
    title = "TOA, TWA or possession"
    says = "You hold a {kind}" + _CONDITIONS

    def terms(self, world: Clock) -> Terms:
        return self.for_protection(world, self.kind)


@system.phrase
class ReportWithoutClearing(FromOfficer):
    title = "Report without clearing"
    says = "Reporting without clearing from {km}. All is well"

    km: Km = Field(title="You are at (km)")


@system.phrase
class RequestMoreTime(FromOfficer):
    title = "Request more time"
    says = "We need longer. Request a clearance time of {until}"

    until: TimeOfDay


@system.phrase
class NewClearanceTime(ToOfficer):
    title = "New clearance time"
    says = "Your clearance time is now {clear_by}"
    needs_read_back = True

    clear_by: TimeOfDay = Field(title="Report clear by")


@system.phrase
class ReportTrackClear(FromOfficer):
    title = "Report clear"
    says = (
        "All people, vehicles and equipment are clear of the track at {km}"
        "[, and trains are restricted to {restriction_kmh} km/h over the work]"
    )

    km: Km = Field(title="Clear at (km)")
    restriction_kmh: Number | None = Field(None, title="Speed restriction (km/h)")

    def nonsense(self, world: World) -> str | None:
        is_a_speed = self.restriction_kmh is None or 5 <= self.restriction_kmh <= 160
        return None if is_a_speed else "A speed restriction is from 5 to 160 km/h."


@system.phrase
class YouAreOverdue(ToOfficer):
    title = "Call an overdue worker"
    says = "You are overdue. Report now"
