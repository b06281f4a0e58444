"""Every document here is invented."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.accounts import audit
from apps.rules.catalogue import Duty
from apps.rules.models import Copy
from apps.rules.wording import matching

NAMED = """Lamp Room Rules

Trimming the station lamps

Porter

- 1. Fetch the *oil*:
 - from the shed.
- 2. Cut the wick.

Stationmaster

- 3. Inspect the flame.

Trimming hedges

Hedges along the platform are cut each spring, and in any wet year by the
Porter On Duty
at the end of summer as well.

NOTE

Mind the nests.

Feeding the cat

Twice a day.
"""
MARKDOWN = """# Lamp Room Rules
### Lighting
Light them at dusk.
#### In fog
Light them at noon.
# Lamp Room Rules
Never use a taper.
#### Dousing
Douse them at dawn.
# Lamp Room Rules
"""
NUMBERED = """CONTENTS
1 LAMPS\t1.1
1.1 Oil.....\t1.1
2 CATS

1 LAMPS
1.1 Oil
The porter **SHALL**:
- (a) Buy it.
- (b) Store it:
 - (i) in a can;
 - (ii) in the shade.
Continued ▶
- (c) Strain it.
- (d) Weigh it.
- (e) Smell it.
- (f) Warm it.
- (g) Pour it.
- (h) Wipe up:
 - (i) the bench;
 - (ii) the floor.
- (i) Wash.
1.2 Wicks
1.2.1 Flat
1. Cut them square.
1.2.2 Round
Cut them level.
1.10 Glasses
Polish them.
2 CATS
Feed them.
"""
OURS = "System Description\n\nShow the <b>brass</b> rod & <script>wave</script>.\n"
PAGE = "/rules/documents/otsy-506/"


def matched(text, *wheres):
    duties = [Duty(where, "Lamps", where, (), "engine", False, "", "") for where in wheres]
    return matching.match(text, duties)


def wording(text, where):
    return [passage.text for passage in matched(text, where).passages.get(where, [])]


@pytest.mark.parametrize(
    ("text", "where", "expected"),
    [
        (NAMED, "Trimming lamps, step 1", ["Porter\n1. Fetch the oil:\n    • from the shed."]),
        (
            NAMED,
            "Trimming lamps, steps 2 to 3",
            ["Porter\n2. Cut the wick.\nStationmaster\n3. Inspect the flame."],
        ),
        (NAMED, "Trimming lamps, steps 3 and 4", []),
        (NAMED, "Feeding the cat; Grooming the cat", ["Twice a day."]),
        (NAMED, "Station lamps", []),
        (MARKDOWN, "Dousing", ["Douse them at dawn."]),
        (NUMBERED, "1.1(c) to (d)", ["The porter SHALL:\n(c) Strain it.\n(d) Weigh it."]),
        (NUMBERED, "1.1(a), (i)", ["The porter SHALL:\n(a) Buy it.\n(i) Wash."]),
        (
            NUMBERED,
            "1.1(b)(ii)",
            ["The porter SHALL:\n(b) Store it:\n    (i) in a can;\n    (ii) in the shade."],
        ),
        (NUMBERED, "1.1(k)", []),
        (NUMBERED, "1.2", ["1. Cut them square.", "Cut them level."]),
        (NUMBERED, "1.2.2 to 1.10; 2", ["Cut them level.", "Polish them.", "Feed them."]),
    ],
)
def test_a_citation_finds_its_words(text, where, expected):
    assert wording(text, where) == expected


def test_a_clause_runs_on_through_wrapped_lines_and_notes():
    assert wording(NAMED, "Trimming hedges")[0].endswith("as well.\nNOTE\nMind the nests.")


def test_a_markdown_clause_keeps_its_subheadings_and_crosses_a_page():
    found = matched(MARKDOWN, "Lighting", "Dousing").passages["Lighting"]

    assert found[0].text == "Light them at dusk.\nIn fog\nLight them at noon.\nNever use a taper."


def test_a_shortened_heading_leaves_alone_one_that_another_duty_names():
    text = "Trimming hedges\n\nWith shears.\n\nTrimming lamps\n\nWith scissors."

    assert matched(text, "Trimming", "Trimming hedges").passages["Trimming"][0].text == (
        "With scissors."
    )


def test_what_is_unmatched_is_listed_both_ways():
    found = matched(NUMBERED, "1.1", "1.2; 3.1")

    assert [(duty.id, clause) for duty, clause in found.missing] == [("1.2; 3.1", "3.1")]
    assert found.uncited == ["1.10 Glasses", "2 CATS"]


def load(client, content, name="ours.txt"):
    return client.post(PAGE, {"file": SimpleUploadedFile(name, content)}, follow=True)


def test_a_copy_shows_beside_its_duties_to_its_own_organisation_alone(
    client_for, administrator, trainee, outsider
):
    report = load(client_for(administrator), OURS.encode()).text
    duty = reverse("rules:duty", args=["ST-04"])

    assert "System Principle, cited by" in report
    assert "Show the brass rod &amp; &lt;script&gt;wave" in client_for(trainee).get(duty).text
    assert "was not found in it" in client_for(trainee).get("/rules/duties/ST-01/").text
    assert "brass rod" not in client_for(outsider).get(duty).text
    assert "ours.txt" not in client_for(outsider).get(PAGE).text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_copy_may_come_from_windows(client_for, administrator, encoding):
    load(client_for(administrator), "System Description\r\n\r\nThe driver’s rod.".encode(encoding))

    assert Copy.objects.get().text == "System Description\n\nThe driver’s rod."


def test_a_copy_is_replaced_and_removed_on_the_record(client_for, administrator):
    client = client_for(administrator)
    load(client, OURS.encode())
    load(client, OURS.encode(), "newer.md")
    assert Copy.objects.get().file_name == "newer.md"

    client.post(f"{PAGE}remove/")

    assert not Copy.objects.exists()
    assert [entry.action for entry in audit.entries()[:3]] == [
        "rule_document.removed",
        *["rule_document.loaded"] * 2,
    ]


ANOTHER = "\n\nWords.\n\n".join(
    ["Principle", "Instruction signs", "Speaking to Signallers", "Condition of the block ahead", ""]
)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "file is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"PK\x03\x04", "is a Word document"),
        (b"\x89PNG\0\0", "is not text"),
        (b"x" * 1_000_001, "limit of 1 MB"),
        (b"x\n" * 20_001, "limit of 20,000 lines"),
        (b"A shopping list", "No clause of OTSY 506 was found"),
        (ANOTHER.encode(), "looks like OTSG 608"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_will_not_do_is_refused_and_the_old_copy_kept(
    client_for, administrator, content, cause
):
    client = client_for(administrator)
    load(client, OURS.encode())

    assert cause in load(client, content, "other.txt").text
    assert Copy.objects.get().file_name == "ours.txt"
