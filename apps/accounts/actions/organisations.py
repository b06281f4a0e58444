from django.db import transaction

from apps.accounts.models import Organisation
from apps.accounts.text import tidy


def create_organisation(
    *,
    slug: str,
    name: str,
    timezone: str,
    rto_code: str = "",
    signatory_name: str = "",
    signatory_title: str = "",
    is_demo: bool = False,
) -> Organisation:
    organisation = Organisation(
        slug=slug.lower(),
        name=tidy(name),
        timezone=timezone,
        rto_code=tidy(rto_code),
        signatory_name=tidy(signatory_name),
        signatory_title=tidy(signatory_title),
        is_demo=is_demo,
    )
    with transaction.atomic():
        organisation.full_clean()
        organisation.save()
    return organisation
