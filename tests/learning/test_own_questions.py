from django.urls import reverse
from django_scopes import scope

from apps.learning import bank
from apps.learning.actions import sittings
from apps.rules.models import Version
from tests.learning.answering import posted, quiz

WRITTEN = {
    "duty": "ST-01",
    "kind": "single",
    "ask": "Who has the <b>Oberon</b> staff?",
    "right": "The driver\r\n",
    "wrong": "The guard\r\n\r\nThe cook",
    "steps": "Left over from another kind",
    "why": "Local practice.",
}


def asks(organisation, duty):
    return [question.ask for question in bank.by_duty(organisation).get(duty, [])]


def test_a_trainers_question_is_asked_in_their_organisation_alone(
    organisation, other_organisation, assessor, trainee, outsider, client_for
):
    reply = client_for(assessor).post(reverse("learning:add_question"), WRITTEN, follow=True)
    assert "&lt;b&gt;Oberon" in reply.text

    own = quiz(trainee, "ST-01").asked.get(key__startswith="own-")
    assert own.question.options == ("The driver", "The guard", "The cook")
    with scope(organisation=other_organisation):
        assert WRITTEN["ask"] not in asks(other_organisation, "ST-01")
    address = reverse("learning:edit_question", args=[own.key])
    assert client_for(outsider).get(address).status_code == 404


def test_a_faulty_question_is_explained_and_nothing_typed_is_lost(assessor, client_for):
    client = client_for(assessor)
    for change, errors in [
        ({"right": "A\nB"}, {"right": ["Give just one right answer."]}),
        ({"wrong": "the driver"}, {"wrong": ["Two options say the same thing."]}),
        ({"wrong": "x" * 301}, {"wrong": ["Keep each line to 300 characters."]}),
        ({"kind": "picture"}, {"picture": ["This kind of question needs this."]}),
    ]:
        reply = client.post(reverse("learning:add_question"), WRITTEN | change)
        assert reply.context["form"].errors == errors
        assert "Local practice." in reply.text


def test_a_question_keeps_the_wording_and_answer_that_were_asked(
    organisation, assessor, trainee, client_for
):
    sitting = quiz(trainee, "ST-01")
    asked = sitting.asked.get()
    client_for(assessor).post(reverse("learning:edit_question", args=["st-01-a"]), WRITTEN)

    assert asks(organisation, "ST-01") == [WRITTEN["ask"]]
    assert sittings.answer(sitting, 1, posted(asked)).is_right
    assert sitting.asked.get().question == bank.shipped()["st-01-a"]


def test_a_withdrawn_question_is_not_asked_until_it_is_restored(
    organisation, assessor, trainee, client_for
):
    address = reverse("learning:withdraw_question", args=["st-01-a"])
    client_for(assessor).post(address)
    reply = client_for(trainee).post(reverse("learning:practise"), {"duty": "ST-01"}, follow=True)
    assert "There are no questions on these duties" in reply.text

    client_for(assessor).post(address, {"restore": ""})
    assert len(asks(organisation, "ST-01")) == 1


def test_a_shipped_figure_is_not_asked_once_the_rulebook_has_another(
    organisation, administrator, client_for
):
    Version.objects.create(
        organisation=organisation,
        rulebook="othr",
        number=1,
        effective_on=organisation.today(),
        figures={"permissive_extra_s": 120},
        issued_by=administrator,
    )
    assert asks(organisation, "SG-12") == []
    client = client_for(administrator)
    listed = client.get(reverse("learning:questions"), {"show": "unused"}).context["page"]
    assert [entry.question.id for entry in listed] == ["sg-12-a"]

    ours = bank.shipped()["sg-12-a"].as_written() | {"answer": "120"}
    client.post(reverse("learning:edit_question", args=["sg-12-a"]), ours)
    assert [question.answer for question in bank.by_duty(organisation)["SG-12"]] == [120]
