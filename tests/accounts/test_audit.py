import json
from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.db.models import F

from apps.accounts import audit
from apps.accounts.models import AuditEntry, AuditHead
from apps.accounts.write_once import WriteOnceError
from tests.racing import at_once


@pytest.fixture
def trail(organisation, administrator):
    """Four entries, of which the first adds the administrator."""
    for number in range(3):
        audit.record(
            organisation, administrator, "record.granted", f"Zoë {number}", on=date(2026, 2, 1)
        )
    return AuditEntry.objects.all()


def test_each_organisation_has_its_own_chain(organisation, trail, outsider):
    verdicts = [audit.verify(each) for each in (organisation, outsider.organisation)]
    assert [(verdict.entries, verdict.problems) for verdict in verdicts] == [(4, []), (1, [])]


def test_an_entry_cannot_be_saved_again_or_deleted(trail):
    for change in (trail[0].save, trail[0].delete):
        with pytest.raises(WriteOnceError):
            change()


def test_a_change_that_is_rolled_back_leaves_no_gap(organisation, trail):
    with transaction.atomic():
        audit.record(organisation, None, "record.granted", "Never")
        transaction.set_rollback(True)
    assert audit.record(organisation, None, "record.granted", "Next").number == 5
    assert audit.verify(organisation).problems == []


@pytest.mark.parametrize(
    "edit",
    [
        {"at": F("at") + timedelta(days=1)},
        {"actor": None},
        *({name: "x"} for name in ("actor_name", "action", "facts_json", "digest")),
        *({f"subject_{name}": "x"} for name in ("type", "id", "name")),
    ],
)
def test_an_edit_to_any_field_is_found(organisation, trail, edit):
    trail.filter(number=2).update(**edit)
    assert audit.verify(organisation).problems[0].startswith("Entry 2 has been altered")


@pytest.mark.parametrize(
    ("numbers", "problem"),
    [
        ([1], "Entry 1 is missing."),
        ([2, 3], "Entries 2 to 3 are missing."),
        ([4], "Entry 4 is missing."),
        ([1, 2, 3, 4], "Entries 1 to 4 are missing."),
    ],
)
def test_a_deletion_is_found(organisation, trail, numbers, problem):
    trail.filter(number__in=numbers).delete()
    assert audit.verify(organisation).problems == [problem]


def test_only_an_anchor_exposes_a_trail_that_is_rewritten_whole(organisation, trail):
    anchor = audit.read_anchor(audit.verify(organisation).anchor)
    audit.record(organisation, None, "record.granted", "Later")
    assert audit.verify(organisation, [anchor]).problems == []

    trail.delete()
    AuditHead.objects.all().delete()
    audit.record_all(organisation, None, [audit.Change("record.granted", "Forged", {})] * 5)
    assert audit.verify(organisation).problems == []
    assert "rewritten" in audit.verify(organisation, [anchor]).problems[0]


@pytest.mark.django_db(transaction=True)
def test_writers_at_once_make_one_unbroken_chain(organisation):
    def write():
        for _ in range(5):
            audit.record(organisation, None, "record.granted", "Someone")
        return audit.verify(organisation).problems

    assert at_once(*[write] * 4) == [[]] * 4
    assert audit.verify(organisation).entries == 20


def test_the_command_gives_an_anchor_and_its_limits_and_fails_on_damage(trail, capsys):
    call_command("verify_audit")
    printed = capsys.readouterr().out
    assert f"4:{trail.get(number=4).digest}" in printed
    assert audit.LIMITS in printed

    trail.filter(number=3).delete()
    with pytest.raises(CommandError, match="does not verify for: ranges"):
        call_command("verify_audit", "--json")
    assert json.loads(capsys.readouterr().out)[0]["problems"] == ["Entry 3 is missing."]
    with pytest.raises(CommandError, match="An anchor is"):
        call_command("verify_audit", "--org=ranges", "--anchor=4")


def test_the_page_searches_and_verifies_even_when_damaged(client_for, administrator, trail):
    client = client_for(administrator)
    found = client.get("/audit/", {"q": "granted Adam", "since": "2020-01-01"})
    assert [entry.number for entry in found.context["page"]] == [4, 3, 2]
    assert "01/02/2026" in found.text
    assert "intact: 4 entries" in client.post("/audit/").text
    trail.filter(number=2).update(facts_json="{")
    assert "Entry 2 has been altered" in client.post("/audit/").text
