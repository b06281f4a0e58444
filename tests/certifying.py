"""An RTO that is ready to issue."""

from io import BytesIO

from django_scopes import scope
from PIL import Image

from apps.certificates import actions, images

ADDRESS = "https://training.example.org"
WORDING = "The sentence that the RTO has entered."


def picture(colour="navy", size=(300, 100), form="PNG"):
    saved = BytesIO()
    Image.new("RGB", size, colour).save(saved, form)
    saved.seek(0)
    saved.name = f"{colour}.{form.lower()}"
    return saved


def set_up(administrator):
    values = {
        "public_address": ADDRESS,
        "statement_wording": WORDING,
        "logo": images.prepare(picture().read()),
        "nrt_logo": images.prepare(picture("green").read()),
    }
    with scope(organisation=administrator.organisation):
        actions.change_settings(values, by=administrator)


def certified(record, administrator):
    """The record's certificate, issued once the RTO's settings are complete."""
    set_up(administrator)
    with scope(organisation=administrator.organisation):
        return actions.issue_certificate(record, issued_by=administrator)
