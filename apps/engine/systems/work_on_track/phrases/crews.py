"""Calls to and from train crews about work on track."""

from typing import ClassVar

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import Km, Number
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.phrases.access import Limited
from apps.engine.systems.work_on_track.spec import OnTrackOnly


class ToCrew(OnTrackOnly, Phrase):
    group = "Advice to crews"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = ("driver",)


class FromSite(ToCrew):
    group = "To a train"
    senders: ClassVar[Roles] = ("protection_officer",)


class FromCrew(OnTrackOnly, Phrase):
    group = "Work on track"
    senders: ClassVar[Roles] = ("driver",)
    receivers: ClassVar[Roles] = ("protection_officer",)


@system.phrase
class DelayReason(ToCrew):
    title = "Reason for a delay"
    says = "You are being held because {party} has the track ahead of you"

    party: blanks.Officer = Field(title="Held for")


@system.phrase
class TrackWorkAdvice(Limited, ToCrew):
    title = "Track Work Advice"
    says = (
        "Track Work Advice {number}. A Track Work Authority is in force between {start} and {end}."
        " Enter only on a handsignal"
    )
    needs_read_back = True

    number: Number = Field(title="Advice number")


@system.phrase
class WorkBesideTheLine(Limited, ToCrew):
    title = "Work adjacent to the track"
    says = "Track force is working adjacent to the track between {start} and {end}"


@system.phrase
class AskWhereTrainIs(ToCrew):
    title = "Ask where a train is"
    says = "Where are you now? Track force is waiting to follow you"


@system.phrase
class RunningAt(FromCrew):
    title = "Where we are now"
    receivers = ("controller",)
    says = "Our locomotive is now at {km}"

    km: Km


@system.phrase
class RequestAllClear(FromCrew):
    title = "Call the track force"
    says = "We are about to pass your work. Request the all clear"


@system.phrase
class NotYetClear(FromSite):
    title = "Not yet clear"
    says = "We are not clear yet. Wait for my all clear"


@system.phrase
class AllClear(FromSite):
    title = "All clear"
    says = "Work has stopped and everyone is in a safe place. All clear"
