"""An organisation's own version of a rulebook."""

from datetime import timedelta

from apps.rules import actions


def drafted(by, *, off=(), in_days=0, rulebook="othr", **values):
    day = by.organisation.today() + timedelta(days=in_days)
    return actions.draft_version(
        by, rulebook, effective_on=day, note="Local practice.", values=values, switched_off=off
    )


def issued(by, **terms):
    return actions.issue_version(drafted(by, **terms))
