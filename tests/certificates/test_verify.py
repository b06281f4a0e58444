from datetime import date

import pytest

from apps.certificates import codes
from apps.certificates.actions import reissue, revoke
from apps.competency.actions.records import change_standing

pytestmark = pytest.mark.usefixtures("undrawn")


@pytest.fixture
def verdict(client):
    def look_up(certificate):
        page = client.get(f"/certificates/verify/{certificate.spaced_code}/")
        assert "Private reason" not in page.text
        label = page.context["standing"].label
        assert f"<h1>{label}</h1>" in page.text
        return label

    return look_up


def test_the_page_exposes_an_edited_pdf_and_tells_nothing_more(
    client, issue, hold, learner, set_clock
):
    set_clock("2024-05-10T02:00Z")
    learner.email, learner.worker_id = "lee@example.org", "W-7781"
    learner.save()
    certificate = issue(hold(learner))
    page = client.get(f"/certificates/verify/{certificate.spaced_code}/")
    shown = ["Lee Learner", "Safeworking as a Driver", "OTHR-DRIVER", "10 May 2024", "9 May 2027"]
    assert [fact for fact in [*shown, certificate.number] if fact not in page.text] == []
    private = [learner.usi, learner.email, learner.worker_id, "Asha", "Adam", str(certificate.pk)]
    assert [fact for fact in private if fact in page.text] == []
    assert "noindex" in page["X-Robots-Tag"]
    assert "no-store" in page["Cache-Control"]


def test_the_page_follows_the_calendar(issue, hold, trainee, verdict, set_clock):
    set_clock("2024-05-10T02:00Z")
    certificate, seen = issue(hold(trainee)), []
    for moment in ("2024-05-11T02:00Z", "2027-05-09T13:59Z", "2027-05-09T14:00Z"):
        set_clock(moment)
        seen.append(verdict(certificate))
    assert seen == ["Current", "Current, expiring soon", "Expired"]


def test_the_page_says_revoked_or_replaced(issue, hold, trainee, registrar, verdict):
    first = issue(hold(trainee))
    second = reissue(first, "Private reason", by=registrar)
    assert (verdict(first), verdict(second)) == ("Replaced", "Current")
    revoke(second, "Private reason", by=registrar)
    assert verdict(second) == "Revoked"


def test_the_page_follows_the_record_and_what_it_rests_on(issue, hold, trainee, registrar, verdict):
    hold(trainee, "ORA-CODE")
    base = hold(trainee, "ORA-ADDENDUM")
    certificates, seen = [issue(base), issue(hold(trainee, "ORA-SAFEWORKING"))], []
    for kind in ("suspended", "withdrawn", "reinstated"):
        day = base.assessed_on
        change_standing(base, kind, by=registrar, effective_on=day, reason="Private reason")
        seen.append(tuple(map(verdict, certificates)))
    assert seen == [
        ("Suspended", "Not in force"),
        ("Withdrawn", "Not in force"),
        ("Current", "Current"),
    ]


def test_a_unit_never_expires(issue, hold, learner, verdict):
    assert verdict(issue(hold(learner, "TLIC3017", assessed_on=date(2001, 1, 1)))) == "Current"


def test_a_code_is_found_however_it_is_typed(client, client_for, outsider, issue, hold, trainee):
    certificate = issue(hold(trainee))
    code = certificate.spaced_code
    for typed in (code.lower(), f" {code.replace('-', ' ')}\n", code.replace("-", "–")):
        assert "Tess Trainee" in client.get("/certificates/verify/", {"code": typed}).text
    assert "Tess Trainee" in client_for(outsider).get(f"/certificates/verify/{code}/").text
    assert codes.read("oO-iIlL") == "001111"
    for wrong in (codes.new_code(), code[:-1], certificate.number, "\0" * 20, "é" * 20, "-"):
        reply = client.get("/certificates/verify/", {"code": wrong})
        assert (reply.status_code, "No certificate has that code" in reply.text) == (404, True)
