from django.db.models import Max, Q, QuerySet

from apps.accounts.models import Organisation
from apps.certificates.models import Certificate
from apps.competency.models import Record
from apps.competency.queries.records import records


def awaiting_certificate(organisation: Organisation) -> QuerySet[Record]:
    return (
        records()
        .filter(certificates__isnull=True, valid_through__gte=organisation.today())
        .order_by("decision__decided_at")
    )


def register(search: str = "") -> QuerySet[Certificate]:
    """Newest first, keeping those whose number, holder or competency code has every word."""
    found = Certificate.objects.defer("pdf").select_related(
        "record__organisation", "record__decision__seat"
    )
    for word in search.split():
        found = found.filter(
            Q(number__icontains=word)
            | Q(holder_name__icontains=word)
            | Q(record__code__icontains=word)
        )
    return found.order_by("-serial")


def certificate_for(record: Record) -> Certificate | None:
    return register().filter(record=record).first()


def last_serial(organisation: Organisation) -> int:
    issued = Certificate.objects.filter(organisation=organisation)
    last: int = issued.aggregate(last=Max("serial", default=0))["last"]
    return last
