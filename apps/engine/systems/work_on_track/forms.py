"""The forms of work on track."""

from typing import Annotated, Literal

from pydantic import Field

from apps.engine.kit.fields import Km, Number, TimeOfDay, TrainId, one_of
from apps.engine.kit.papers import Sheet
from apps.engine.systems.train_orders.calls import Date
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.spec import OnTrackOnly
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.units import from_km


@system.sheet
class RunningInformationForm(OnTrackOnly, Sheet):
    """One permission to a form, where the printed one has room for four."""

    title = "Train Running Information"
    code = "IN-FRM-051"
    writers = ("controller", "protection_officer")

    date: Date | None = Field(None, title="Date (dd/mm/yyyy)")
    worker: blanks.Worker = Field(title="Requested by")
    contact: blanks.PhoneChoice | None = Field(None, title="Contact number")
    purpose: blanks.InformationChoice | None = Field(None, title="Permission for")
    nature: blanks.NatureChoice | None = Field(None, title="Nature of work")
    vehicles: blanks.Vehicles = ()
    start: Km | None = Field(None, title="From (km)")
    end: Km | None = Field(None, title="To (km)")
    road: blanks.OneLine | None = Field(None, title="On one line only")
    given_at: TimeOfDay | None = None
    behind: TrainId | None = Field(None, title="Behind train")
    next_train: TrainId | None = None
    expected: TimeOfDay | None = Field(None, title="Next train expected at")
    report_by: TimeOfDay | None = Field(None, title="Report, without clearing, by")
    clear_by: TimeOfDay | None = Field(None, title="Report clear by")
    updated_to: TimeOfDay | None = Field(None, title="Clearance time updated to")
    cleared_km: Km | None = Field(None, title="Reported clear at (km)")
    cleared_at: TimeOfDay | None = Field(None, title="Reported clear at (time)")
    initials: blanks.Initials | None = Field(None, title="Controller's initials, once clear")


class Notice(OnTrackOnly, Sheet):
    start: Km = Field(title="From (km)")
    end: Km = Field(title="To (km)")

    @property
    def limits(self) -> Stretch:
        return Stretch.between(from_km(self.start), from_km(self.end))


@system.sheet
class TrainNotice(Notice):
    """Filling one in issues it to every crew."""

    title = "Train Notice of a possession"
    writers = ("controller",)

    holder: blanks.Worker = Field(title="Possession held by")
    until: TimeOfDay | None = None
    conditions: (
        Annotated[
            Literal["closed", "caution"],
            one_of(closed="closed to all but its own traffic", caution="trains pass with caution"),
        ]
        | None
    ) = None


@system.sheet
class TrackWorkAdviceForm(Notice):
    """The driver's read-back of the advice fills it in."""

    title = "Track Work Advice"
    writers = ()

    number: Number = Field(title="Advice number")
