"""Issuing a version of a rulebook, and keeping an organisation's own documents."""

from collections.abc import Collection, Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person
from apps.rules import catalogue, figures, versions
from apps.rules.models import Copy, Version
from apps.rules.wording import matching


def draft_version(
    by: Person,
    rulebook: str,
    *,
    effective_on: date,
    note: str,
    values: Mapping[str, float],
    switched_off: Collection[str],
) -> Version:
    """Checked, numbered and not saved."""
    organisation, known = by.organisation, figures.of(rulebook)
    if effective_on < organisation.today():
        raise ValidationError("A version cannot be backdated: past drills keep the one they used.")
    if unknown := {*values} - {*known} | {*switched_off} - {*catalogue.duties_of(rulebook)}:
        raise ValidationError(f"This rulebook has no {min(unknown):.40}.")
    for name, value in values.items():
        if not (figure := known[name]).least <= value <= figure.most:
            limits = f"from {figure.least:g} to {figure.spell(figure.most)}"
            raise ValidationError(f"{figure.label} must be {limits}.")
    latest = versions.issued(organisation).filter(rulebook=rulebook).first()
    version = Version(
        organisation=organisation,
        rulebook=rulebook,
        number=latest.number + 1 if latest else 1,
        effective_on=effective_on,
        note=note,
        figures={name: value for name, value in values.items() if value != known[name].shipped},
        switched_off=sorted(switched_off),
        issued_by=by,
    )
    brings_forward = latest and effective_on < latest.effective_on
    if not brings_forward and not versions.changes(
        rulebook, versions.terms_of(latest), versions.terms_of(version)
    ):
        raise ValidationError("That changes nothing. Alter a figure, or switch a duty on or off.")
    return version


def issue_version(draft: Version) -> Version:
    with audit.writing(draft.organisation):
        others = versions.issued(draft.organisation).filter(rulebook=draft.rulebook)
        if others.filter(number__gte=draft.number).exists():
            raise ValidationError("Another version has just been issued. Check yours against it.")
        draft.save()
        audit.record(
            draft.organisation,
            draft.issued_by,
            "rulebook.version_issued",
            draft,
            effective_on=draft.effective_on,
            figures=draft.figures,
            switched_off=draft.switched_off,
        )
    return draft


def load_copy(by: Person, document: str, *, file_name: str, text: str) -> Copy:
    """It replaces any earlier copy, unless it seems to be some other document."""
    if other := matching.better_fit(document, text):
        raise ValidationError(f"That file looks like {other}, so nothing was changed.")
    if not matching.of_document(document, text).passages:
        raise ValidationError(
            f"No clause of {document} was found in that file, so nothing was changed. Check that "
            "it is the right document, and that each heading is on a line of its own."
        )
    with audit.writing(by.organisation):
        copy, _ = Copy.objects.update_or_create(
            organisation=by.organisation,
            document=document,
            defaults={
                "file_name": file_name,
                "text": text,
                "loaded_by": by,
                "loaded_at": timezone.now(),
            },
        )
        audit.record(by.organisation, by, "rule_document.loaded", copy, file=file_name)
    return copy


def remove_copy(by: Person, copy: Copy) -> None:
    with audit.writing(by.organisation):
        audit.record(by.organisation, by, "rule_document.removed", copy, file=copy.file_name)
        copy.delete()
