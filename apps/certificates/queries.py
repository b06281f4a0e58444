from dataclasses import dataclass

from django.db.models import Count, Max, Prefetch, Q, QuerySet
from django_scopes import scopes_disabled

from apps.accounts.models import Organisation
from apps.certificates import codes
from apps.certificates.models import Batch, Certificate, Issuer, Job
from apps.competency.models import Record
from apps.competency.queries.records import records


def issuer(organisation: Organisation) -> Issuer:
    """Blank and unsaved, until a setting has been made."""
    found = Issuer.objects.filter(organisation=organisation).first() or Issuer()
    found.organisation = organisation
    return found


def awaiting_certificate(organisation: Organisation, *, entered: bool = False) -> QuerySet[Record]:
    """Those decided here or, with `entered`, those imported or entered from paper. Oldest first."""
    return (
        records()
        .filter(lines=None, governs=True, annulled_on=None, decision__isnull=entered)
        .exclude(valid_through__lt=organisation.today())
        .exclude(hold="withdrawn")
        .exclude(basis=Record.Basis.CREDIT_TRANSFER)
        .order_by("assessed_on", "made_at", "pk")
    )


def register(search: str = "") -> QuerySet[Certificate]:
    """Newest first, keeping those whose number, holder or competency code has every word."""
    listed = records().select_related("person__employer").order_by("code")
    found = (
        Certificate.objects.defer("pdf", "replacement__pdf")
        .select_related("organisation", "revocation", "replacement")
        .prefetch_related(Prefetch("records", listed))
        .order_by("-serial")
    )
    if search and (by_code := found.filter(code=codes.read(search))):
        return by_code
    for word in search.split():
        found = found.filter(
            Q(number__icontains=word)
            | Q(holder_name__icontains=word)
            | Q(pk__in=Record.objects.filter(code__icontains=word).values("certificates"))
        )
    return found


def certificate_for(record: Record) -> Certificate | None:
    """The latest, if it has been reissued."""
    return register().filter(records=record).first()


def issuer_of(code: str) -> Organisation | None:
    """The one query that crosses organisations. Knowing the code is the right to ask."""
    with scopes_disabled():
        return Organisation.objects.filter(certificates__code=code).first()


def last_serial(organisation: Organisation) -> int:
    issued = Certificate.objects.filter(organisation=organisation)
    last: int = issued.aggregate(last=Max("serial", default=0))["last"]
    return last


@dataclass(frozen=True)
class Progress:
    total: int
    issued: int
    refused: int

    @property
    def done(self) -> int:
        return self.issued + self.refused


def progress(batch: Batch) -> Progress:
    refused = Count("pk", filter=~Q(refusal=""))
    return Progress(
        **batch.jobs.aggregate(total=Count("pk"), issued=Count("certificate"), refused=refused)
    )


def jobs_done(batch: Batch) -> QuerySet[Job]:
    """Refusals first."""
    done = batch.jobs.exclude(certificate=None, refusal="").defer("certificate__pdf")
    return done.select_related("record__person", "certificate").order_by("-refusal", "pk")


def batches() -> QuerySet[Batch]:
    return Batch.objects.order_by("finished", "-requested_at")
