from typing import Any

from django.core.management.base import BaseCommand, CommandError


class Command(BaseCommand):
    help = "Not used: every sign-in belongs to one organisation."

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError(
            "Trainstaff has no superusers. Use create_org, then add_person --role administrator."
        )
