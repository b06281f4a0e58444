"""Writes. Each refuses bad input with a ValidationError, and then changes nothing.

`by` is who did it, for the audit trail. A command leaves it out.
"""

from apps.accounts.actions.groups import (
    add_to_class,
    remove_class,
    remove_from_class,
    rename,
    start_class,
)
from apps.accounts.actions.organisations import create_organisation
from apps.accounts.actions.people import (
    add_person,
    change_person,
    enrol,
    remove_credential,
    save_credential,
    set_active,
    set_roles,
    verify_usi,
)
from apps.accounts.actions.sign_ins import (
    SignIn,
    give_password,
    invite,
    offer_reset,
    reset_password,
)

__all__ = [
    "SignIn",
    "add_person",
    "add_to_class",
    "change_person",
    "create_organisation",
    "enrol",
    "give_password",
    "invite",
    "offer_reset",
    "remove_class",
    "remove_credential",
    "remove_from_class",
    "rename",
    "reset_password",
    "save_credential",
    "set_active",
    "set_roles",
    "start_class",
    "verify_usi",
]
