"""An organisation's own drill, at each stage of its life."""

from apps.scenarios import library
from apps.scenarios.actions import checking, writing
from apps.scenarios.authoring import drafts


def copied(by, slug="first-trip", **changes):
    return writing.begin(
        drafts.copy_of(library.shipped(slug).documents["scenario"]) | changes, by=by
    )


def checked(draft, by):
    check = checking.request_check(draft, by=by)
    checking.work_check(str(check.pk))
    check.refresh_from_db()
    return check


def published(by, for_assessment=False, **changes):
    draft = copied(by, **changes)
    checked(draft, by)
    return writing.publish(draft, for_assessment=for_assessment, by=by)
