import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from apps.accounts import actions, audit, roster
from apps.accounts.models import ClassGroup, Employer, Mail, Person, Role, Upload
from tests.racing import at_once

HEAD = "Given name,Family name,Email,Worker ID,Employer,USI\n"
FULL = (
    "Crew list\n\n"
    "SURNAME;First Name;E-mail ;DOB;usi;Staff No.;Company;Class;Medical due;Health cat;Shoe\n"
    "D'Arcy;Chloé; CHLOE@EXAMPLE.ORG ;7 Feb 88;bngh7 c75fn;007;Hill Line;A, 2026; B;1/2/31;Cat 1;\n"
    ";Jarrah;n/a;;INDIV;=8;hill line;b;;;\n"
).replace("A, 2026; B", '"A, 2026; B"')


@pytest.fixture
def bring(organisation):
    return lambda text: roster.IMPORTER.apply(organisation, text.encode(), "a.csv", save=True)


@pytest.fixture
def command(organisation, tmp_path, capsys):
    def run(content, *flags):
        (file := tmp_path / "crew.csv").write_bytes(content)
        call_command("import_people", file, "--org=ranges", "--json", *flags)
        return json.loads(capsys.readouterr().out)

    return run


def everything():
    return [list(model.objects.values()) for model in (Person, Employer, ClassGroup)], [
        *audit.entries()
    ]


def test_the_command_prints_people_and_a_dry_run_saves_nothing(command):
    content = (
        "Surname;Forename;Email;Born;USI\nLê;Zoë;ZOE@example.org;3.4.85;bp6lkb3c7x\n;Al;a@b.au"
    )
    expected = {
        "people": [
            {
                "given_name": "Zoë",
                "family_name": "Lê",
                "email": "zoe@example.org",
                "date_of_birth": "1985-04-03",
                "usi": "BP6LKB3C7X",
            },
            {"given_name": "Al", "email": "a@b.au"}
            | dict.fromkeys(["family_name", "date_of_birth", "usi"]),
        ],
        "errors": [],
    }
    assert (command(content.encode("cp1252"), "--dry-run"), Person.objects.count()) == (expected, 0)
    assert (command(content.encode("cp1252")), Person.objects.count()) == (expected, 2)


def test_the_command_names_file_row_and_cause_and_still_prints_json(command, capsys):
    with pytest.raises(CommandError, match=r"crew\.csv\.\n  Row 3: A person needs a name"):
        command(b"Name,Email\nAl,a@b.au\n,b@b.au")
    assert json.loads(capsys.readouterr().out)["errors"] == [
        {"row": 3, "message": "A person needs a name."}
    ]
    with pytest.raises(CommandError, match=r"nowhere\.csv\.\n  It cannot be read"):
        call_command("import_people", "nowhere.csv", "--org=ranges")


def test_every_detail_is_imported_and_importing_again_changes_nothing(bring):
    assert bring(FULL).summary == "2 new; new employer: Hill Line; new class: A, 2026, B"
    assert [row[:11] for row in roster.export_rows(Person.objects.order_by("pk"))] == [
        [
            *("Chloé", "D'Arcy", "chloe@example.org", "007", Employer.objects.get()),
            *(date(1988, 2, 7), "", "BNGH7C75FN", "", "1", date(2031, 2, 1)),
        ],
        ["Jarrah", "", "", "=8", Employer.objects.get(), None, "", "", "INDIV", "", None],
    ]
    assert [group.members.count() for group in ClassGroup.objects.all()] == [1, 2]
    assert [(p.roles, p.user) for p in Person.objects.all()] == [([Role.TRAINEE], None)] * 2
    before = everything()
    assert bring(FULL).summary == "2 unchanged"
    assert (everything(), Mail.objects.count()) == (before, 0)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_imports_with_no_change(organisation, bring, tmp_path, kind):
    bring(FULL)
    call_command("export_people", file := tmp_path / f"all.{kind}", "--org=ranges")
    outcome = roster.IMPORTER.apply(organisation, file.read_bytes(), file.name, save=True)
    assert (outcome.summary, outcome.errors) == ("2 unchanged", [])


def test_a_row_updates_its_person_and_a_blank_erases_nothing(bring, administrator):
    bring(HEAD + "Sam,Old,sam@example.org,1,Hill Line,BNGH7C75FN")
    sam = Person.objects.get(worker_id="1")
    actions.verify_usi(sam, sam.usi, on=date(2020, 1, 1), by=administrator)

    assert bring(HEAD + "Samuel,New,,1,,").rows[0][1] == "Changes Given name, Family name"
    sam.refresh_from_db()
    assert (sam.name, sam.email, sam.usi_is_settled) == ("Samuel New", "sam@example.org", True)

    bring(HEAD + "Samuel,,sam@example.org,,,BP6LKB3C7X")
    sam.refresh_from_db()
    assert (sam.name, sam.usi, sam.usi_is_settled) == ("Samuel New", "BP6LKB3C7X", False)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('Name,Email\n"van Dam, Jo Anne",a@b.au', ("Jo Anne", "van Dam")),
        ("Name,Email\nJo Anne Dam,Jo <mailto:a@b.au>", ("Jo Anne", "Dam")),
        ("Name,Surname,Email\nJo Anne,Dam,a@b.au", ("Jo Anne", "Dam")),
        ("Name,Surname,Email\nJo van Dam,van Dam,a@b.au", ("Jo", "van Dam")),
        ("First name,Surname,Email\n-,Na,a@b.au", ("", "Na")),
    ],
)
def test_names_in_other_layouts(bring, text, names):
    bring(text)
    assert Person.objects.values_list("given_name", "family_name", "email").get() == (
        *names,
        "a@b.au",
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Di,Dee,,,,", "needs an email or a worker ID"),
        ("Di,Dee,dee@,,,", "Email: “dee@”: Enter a valid email"),
        ("Di,Dee,,9,,BNGH7C75FM", "USI: “BNGH7C75FM” fails"),
        ("Di,Dee,,1.23E+11,,", "rounded"),
        (f"Di,Dee,,9,{'x' * 121},", "Employer: Ensure this value has at most 120"),
        ("Di\u202e,Dee,,9,,", "U+202E"),
        ("Di,Dee,,9,,,more", "more cells"),
        ("Di,Dee,CY@example.org,,,", "email cy@example.org is also in row 2"),
        ("Di,Dee,,5,New Line,", "worker ID 5 is also in row 2"),
        ("Di,Dee,,9,,BNGH7C75FN", "USI BNGH7C75FN belongs to Al Ay"),
        ("Di,Ay,al@example.org,,,", "belongs to Al Ay, not Di Ay"),
        ("Al,Ay,al@example.org,1,Plain Line,", "belongs to Al Ay, but the worker ID to Bo Bee"),
        ("Al,Ay,,1,,", "More than one employer has a worker 1"),
        ("Tess,Trainee,tess@example.org,,,", "Tess Trainee is already here"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_saved(bring, trainee, line, cause):
    bring(HEAD + "Al,Ay,al@example.org,1,Hill Line,BNGH7C75FN\nBo,Bee,,1,Plain Line,")
    before = everything()
    errors = bring(f"{HEAD}Cy,Sea,cy@example.org,5,New Line,\n{line}").errors
    assert [error.row for error in errors] == [3]
    assert cause in errors[0].message
    assert everything() == before


def test_an_unknown_heading_does_not_cost_everyone_half_their_name(bring):
    assert (
        "If “Personal name” is"
        in bring("Personal name,Surname,Email\nA,B,a@b.au").errors[0].message
    )
    assert bring("Surname,Username,Email\nBee,b,a@b.au").summary == "1 new"


def test_another_organisations_people_are_neither_matched_nor_changed(bring, other_organisation):
    actions.enrol(other_organisation, given_name="Zed", email="a@b.au", roles=[Role.TRAINEE])
    assert bring("Name,Email\nAl,a@b.au").summary == "1 new"


@pytest.mark.django_db(transaction=True)
def test_two_imports_at_once_add_each_person_once(bring):
    outcomes = at_once(lambda: bring(FULL), lambda: bring(FULL))
    assert sorted(outcome.summary[:5] for outcome in outcomes) == ["2 new", "2 unc"]


def preview(client, text):
    return client.post("/people/import/", {"file": SimpleUploadedFile("<crew>.csv", text.encode())})


def test_the_page_saves_only_when_its_uploader_confirms(client_for, administrator, make_person):
    client = client_for(administrator)
    shown = preview(client, FULL)
    assert all(words in shown.text for words in ("&lt;crew&gt;.csv", "7 Feb 1988", "out: Shoe"))
    confirm = {"upload": shown.context["upload"].pk}
    client_for(make_person("Ann Other", Role.ADMINISTRATOR)).post("/people/import/", confirm)
    assert Person.objects.count() == 2

    assert "2 new" in client.post("/people/import/", confirm, follow=True).text
    assert "imported already" in client.post("/people/import/", confirm, follow=True).text
    assert (Person.objects.count(), Upload.objects.count()) == (4, 0)
    assert audit.entries().first().actor == administrator


def test_a_preview_that_has_gone_stale_is_checked_again(client_for, administrator, bring):
    client = client_for(administrator)
    upload = preview(client, "Name,Email\nAl,a@b.au\nBo,b@b.au").context["upload"]
    bring("Name,Email\nZed,b@b.au")
    assert "belongs to Zed" in client.post("/people/import/", {"upload": upload.pk}).text
    assert not Person.objects.filter(given_name="Al").exists()
