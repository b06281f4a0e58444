"""Who is at a drill, and what each has been shown."""

from django.db import models

from apps.accounts.models import Person
from apps.drills.models.drill import Drill, DrillPart


class Presence(DrillPart):
    """An open socket or lobby page. One that has died is known by `seen_at` falling behind."""

    class Place(models.TextChoices):
        SEAT = "seat"
        DESK = "desk"
        GALLERY = "gallery"
        """Where observers sit."""
        LOBBY = "lobby"

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="presences")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=200, unique=True)
    place = models.CharField(max_length=20, choices=Place, default=Place.SEAT)
    seat = models.SlugField(blank=True, db_index=False)
    """The seat sat in, or the one being watched."""
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.channel


class Insight(DrillPart):
    """A person has been shown a seat's view or, with a blank seat, the truth. It is not unseen."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="insights")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    seat = models.SlugField(blank=True, db_index=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["drill", "person", "seat"], name="one_insight_each")
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.seat or 'the truth'}"
