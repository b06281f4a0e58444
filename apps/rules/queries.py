"""The shipped rules, as one organisation has them."""

from dataclasses import dataclass

from apps.accounts.models import Organisation
from apps.rules import catalogue, figures, versions
from apps.rules.catalogue import Duty
from apps.rules.figures import Figure
from apps.rules.models import Copy, Version
from apps.rules.wording import matching
from apps.rules.wording.matching import Matching


@dataclass(frozen=True, slots=True)
class Setting:
    figure: Figure
    value: float

    @property
    def is_local(self) -> bool:
        return self.value != self.figure.shipped

    @property
    def now(self) -> str:
        return self.figure.spell(self.value)

    @property
    def shipped(self) -> str:
        return self.figure.spell(self.figure.shipped)


@dataclass(frozen=True, slots=True)
class Rulebook:
    slug: str
    version: Version | None
    """The organisation's own, if one is in force."""

    @property
    def name(self) -> str:
        return str(catalogue.rulebooks()[self.slug]["name"])

    @property
    def shipped_version(self) -> str:
        return str(catalogue.rulebooks()[self.slug]["version"])

    @property
    def switched_off(self) -> list[str]:
        return list(versions.terms_of(self.version).switched_off)

    @property
    def settings(self) -> list[Setting]:
        own = versions.terms_of(self.version).figures
        return [Setting(f, own.get(name, f.shipped)) for name, f in figures.of(self.slug).items()]


@dataclass(frozen=True, slots=True)
class Standing:
    """How one duty stands in one rulebook."""

    rulebook: Rulebook
    is_off: bool
    settings: list[Setting]
    stands_in_for: str


@dataclass(frozen=True, slots=True)
class Issue:
    """A version, with what it changed."""

    version: Version
    state: str
    changes: list[versions.Change]


def rulebooks(organisation: Organisation) -> dict[str, Rulebook]:
    own = versions.in_force(organisation)
    return {slug: Rulebook(slug, own.get(slug)) for slug in catalogue.rulebooks()}


def standings(organisation: Organisation, duty: Duty) -> list[Standing]:
    return [
        Standing(
            book,
            duty.id in book.switched_off,
            [setting for setting in book.settings if duty.id in setting.figure.duties],
            catalogue.STAND_INS.get((slug, duty.document), ""),
        )
        for slug, book in rulebooks(organisation).items()
        if duty.id in catalogue.duties_of(slug)
    ]


def history(organisation: Organisation, rulebook: str) -> list[Issue]:
    """Newest first."""
    issues: list[Issue] = []
    for version in versions.issued(organisation).filter(rulebook=rulebook):
        later = min((issue.version.effective_on for issue in issues), default=None)
        today = organisation.today()
        if later and later <= max(today, version.effective_on):
            state = "Replaced"
        else:
            state = "In force" if version.effective_on <= today else "To come"
        issues.append(Issue(version, state, changes_made_by(version)))
    return issues


def changes_made_by(version: Version) -> list[versions.Change]:
    before = versions.terms_of(versions.replaced_by(version))
    return versions.changes(version.rulebook, before, versions.terms_of(version))


def copy_of(document: str) -> Copy | None:
    return Copy.objects.filter(document=document).select_related("loaded_by").first()


def matching_of(copy: Copy) -> Matching:
    return matching.of_document(copy.document, copy.text)
