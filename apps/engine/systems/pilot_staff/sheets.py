"""The method's forms. Their numbers are NSY 516's; their layouts are ours."""

from typing import Annotated

from pydantic import Field

from apps.engine.kit.fields import Km, LocationId, Text, TrainId, YesOrNo, one_of
from apps.engine.kit.papers import Sheet
from apps.engine.systems.pilot_staff import blanks, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.limits import Plan


@system.sheet
class PilotIntroduction(Sheet):
    title = "Pilot Staff Working Introduction"
    code = "NRF 010"
    writers = ("controller",)

    line: blanks.LineChoice = Field(title="1. On the")
    start: blanks.Station = Field(title="2. From")
    end: blanks.Station = Field(title="3. To")
    entry: blanks.LimitChoice = Field(title="4. Beginning at")
    exit: blanks.LimitChoice = Field(title="5. Ending at")
    staff: blanks.StaffChoice = Field(title="6. Worked with")
    reason: Text | None = Field(None, title="7. Reason")

    @property
    def plan(self) -> Plan:
        return Plan(self.line, self.start, self.end, self.entry, self.exit, self.staff)


@system.sheet
class PilotNotice(Sheet):
    title = "Pilot Staff Notice"
    code = "NRF 008"
    writers = ("signaller", "handsignaller")

    train: TrainId = Field(title="1. To the driver of")
    line: blanks.LineChoice = Field(title="2. Pilot staff working applies on the")
    start: blanks.Station = Field(title="2. Between")
    end: blanks.Station = Field(title="2. And")
    to: LocationId = Field(title="3. You are to travel to")
    turn_km: Km | None = Field(None, title="3. After going out to (km)")
    possession: YesOrNo = Field("no", title="4. Possession traffic, with no staff or ticket")
    other_half_secured: YesOrNo = Field("no", title="5. The other half-staff is secured out of use")
    pass_signals: blanks.Signals = Field((), title="6. You may pass these signals at STOP")
    pass_limit_signs: YesOrNo = Field("no", title="7. You may pass shunting limit signs")

    @property
    def plan(self) -> Plan:
        return Plan(self.line, self.start, self.end)


@system.sheet
class PilotTicket(Sheet):
    title = "Pilot Staff Ticket"
    code = "NRF 007"
    writers = ("signaller", "handsignaller")

    train: TrainId = Field(title="To the driver of")
    line: blanks.LineChoice = Field(title="Travel on the")
    origin: LocationId = Field(title="From")
    to: LocationId = Field(title="To")


@system.sheet
class NetworkCondition(Sheet):
    title = "Condition Affecting the Network"
    code = "NRF 004"
    writers = ("signaller", "controller")

    train: TrainId = Field(title="To the driver of")
    siding: LocationId = Field(title="Pilot staff working is in force. Do not move from")


@system.sheet
class PilotRecord(Sheet):
    title = "Permanent record"
    writers = ("controller", "signaller", "handsignaller")

    what: Annotated[terms.Recordable, one_of(**terms.RECORDABLE)] = Field(title="Event")
    workers: blanks.Workers = Field((), title="Workers concerned")
    remarks: Text | None = None
