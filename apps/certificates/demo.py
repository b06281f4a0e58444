"""The demo's RTO settings and its first certificates."""

from io import BytesIO

from django.db.models import Q
from PIL import Image, ImageDraw, ImageFont

from apps.accounts.models import Organisation, Person
from apps.certificates import actions, conditions, images, queries
from apps.competency.actions.assessments import Judgement, decide
from apps.competency.actions.evidence import record_checklist
from apps.competency.models import Identity, Outcome
from apps.competency.queries import rubrics
from apps.competency.queries.competencies import catalogue_of

_ISSUED = 8
_ASSESSED = ("SF-201", "SF-202", "SF-204")


def load(organisation: Organisation) -> None:
    """The PDFs are left to a batch, as drawing them here would hold up the first start."""
    registrar = Person.objects.get(user__username="demo-admin")
    issuer = queries.issuer(organisation)
    values: dict[str, str | bytes] = {
        "logo": logo(),
        "nrt_logo": _plate("Your NRT logo", "#e8e6e0", "#545e58"),
        "statement_wording": "Sample wording. Your RTO enters the prescribed sentence here.",
    }
    unset = {name: value for name, value in values.items() if not getattr(issuer, name)}
    actions.change_settings(unset, by=registrar)
    _assess_a_class(organisation)
    waiting = queries.awaiting_certificate(organisation, entered=True).reverse()
    own = Q(person__user__username="demo-trainee")
    ready = [
        r
        for r in (*waiting.filter(own), *waiting.exclude(own)[:_ISSUED])
        if not conditions.of_record(r)
    ]
    if ready:
        actions.queue_batch([r.pk for r in ready[:_ISSUED]], "Past records", by=registrar)


def _assess_a_class(organisation: Organisation) -> None:
    """These are left waiting. One has a USI that nobody has verified, and so will be refused."""
    assessor = Person.objects.get(user__username="demo-assessor")
    unit = catalogue_of(organisation)["TLIF3058"]
    met = {criterion.key: True for criterion in rubrics.current(organisation, unit).criteria}
    judgement = Judgement(
        Outcome.COMPETENT, "Sound work throughout the shift.", identity=Identity.RIW_CARD
    )
    for worker in Person.objects.filter(worker_id__in=_ASSESSED).order_by("worker_id"):
        today, title = organisation.today(), "A shift in the yard"
        record_checklist(worker, unit, by=assessor, title=title, dated=today, met=met)
        decide(worker, unit, judgement, assessor=assessor)


def logo() -> bytes:
    return _plate("EXAMPLE RANGES", "#14352d", "#f8f3e4")


def _plate(words: str, ground: str, ink: str) -> bytes:
    picture, saved = Image.new("RGB", (640, 170), "white"), BytesIO()
    draw = ImageDraw.Draw(picture)
    draw.rounded_rectangle((0, 0, 639, 169), 85, fill=ground)
    draw.rounded_rectangle((12, 12, 627, 157), 73, outline=ink, width=4)
    draw.text((320, 85), words, ink, ImageFont.load_default(58), anchor="mm")
    picture.save(saved, "PNG")
    return images.prepare(saved.getvalue())
