"""Beginning, saving, importing and exporting a draft."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.scenarios import documents, library
from apps.scenarios.authoring import drafts, review
from apps.scenarios.models import Draft
from tests.authoring import copied

BOMB = "layout: oberon\na0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.fixture
def client(client_for, assessor):
    return client_for(assessor)


@pytest.fixture
def draft(assessor):
    return copied(assessor)


def save(client, draft, body, revision=1, kind="json"):
    address = f"{reverse('author:save', args=[draft.pk])}?revision={revision}"
    text = body if isinstance(body, str) else json.dumps(body)
    return client.post(address, text, content_type=f"application/{kind}").json()


def upload(client, raw):
    file = SimpleUploadedFile("ours.yaml", raw if isinstance(raw, bytes) else raw.encode())
    reply = client.post(reverse("author:import"), {"file": file}, follow=True)
    return " ".join(str(message) for message in reply.context["messages"])


def test_every_shipped_drill_can_be_copied_and_goes_through_yaml_unchanged():
    for pack in library.all_shipped():
        data = drafts.copy_of(pack.documents["scenario"])
        again = drafts.from_document(documents.parse(documents.dump(data), "copy"))
        assert drafts.as_text(again) == drafts.as_text(data)
        assert review.problem_in(again) is None, pack.outline.slug


def test_every_shipped_line_is_drawn_before_it_has_a_train():
    for slug, layout in library.layouts().items():
        seen = review.review(drafts.on_line(layout))
        assert seen["problem"]["path"] == ("trains",), slug
        assert seen["preview"]["setting"]["line"]["name"] == layout["name"]


def test_a_drill_can_begin_on_the_line_of_another(client, draft):
    client.post(reverse("author:begin"), {"from": f"line {draft.slug}"})
    begun = Draft.objects.exclude(pk=draft.pk).get().data
    assert (begun["layout"], begun["trains"]) == (draft.data["layout"], [])


def test_another_organisations_drill_cannot_be_copied(client_for, outsider, draft):
    reply = client_for(outsider).post(reverse("author:begin"), {"from": f"drill {draft.slug}"})
    assert reply.url == reverse("author:home")


def test_a_mistake_is_saved_and_named_while_the_diagram_and_lists_stay(client, draft):
    data = draft.data
    data["trains"][0]["length_m"] = "long"
    reply = save(client, draft, data)
    assert reply["problem"]["path"] == ["trains", 0, "length_m"]
    assert "signal_fails" in reply["preview"]["faults"]
    assert Draft.objects.get().data == data


@pytest.mark.parametrize("key", ["layout", "rulebook", "trains", "seats", "vary", "setup", "title"])
@pytest.mark.parametrize("value", [None, 7, [[]], {"a": {"one_of": 1}}])
def test_a_part_of_the_wrong_shape_is_a_named_problem(key, value):
    data = drafts.copy_of(library.shipped("first-trip").documents["scenario"]) | {key: value}
    assert review.review(data)["problem"]["path"][0] == key


def test_a_save_from_a_stale_window_is_refused_but_a_repeated_one_is_not(client, draft):
    first = draft.data | {"title": "First"}
    assert save(client, draft, first)["revision"] == save(client, draft, first)["revision"] == 2
    assert save(client, draft, draft.data | {"title": "Second"})["overtaken_by"] == 2
    assert Draft.objects.get().title == "First"


@pytest.mark.parametrize(
    ("body", "kind", "cause"),
    [
        ("[" * 100_000, "json", "not a drill"),
        ('{"a":' * 30 + "1" + "}" * 30, "json", "nested more than 20"),
        ('{"title": "a\\u0000"}', "json", "Title: this holds a control character"),
        ('{"starts": NaN}', "json", "too large"),
        (" " * 3_000_000, "json", "limit of 1 MB"),
        ("seats: []\ntrains: [", "yaml", "line 3"),
    ],
    ids=range(6),
)
def test_what_cannot_be_stored_is_refused_with_the_cause(client, draft, body, kind, cause):
    assert cause in save(client, draft, body, kind=kind)["refusal"]
    assert Draft.objects.get().text == draft.text


def test_a_layout_pasted_as_yaml_replaces_only_the_line(client, draft):
    line = draft.data["layout"] | {"name": "Renamed"}
    reply = save(client, draft, documents.dump(line), kind="yaml")
    assert reply["data"] == draft.data | {"layout": line}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#" * 1_100_000, "larger than the limit of 1 MB"),
        (BOMB, "aliases that repeat more than"),
        (f"seats: [&a {'x' * 500_000}{', *a' * 10_000}]", "larger than the limit of 1 MB"),
        ("seats: " + "[" * 50 + "]" * 50, "nested more than 20"),
        ("seats: " + "[" * 500_000, "nest"),
        ("locations: [" + "{}," * 201 + "]", "line 1: there are 201 locations"),
        ("format: 1\ntrains: [" + "{}," * 101 + "]", "line 2: there are 101 trains"),
        ("seats: !!python/object/apply:os.getcwd []", "uses a YAML tag"),
        ("format: 2\nseats: []", "only 'format: 1'"),
        ("shopping: [milk]", "neither a scenario"),
    ],
    ids=range(10),
)
def test_an_import_past_a_limit_is_refused_with_the_cause(client, text, cause):
    assert cause in upload(client, text)
    assert not Draft.objects.exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_export_imports_as_the_same_drill(client, draft, encoding):
    text = client.get(reverse("author:export", args=[draft.pk])).content.decode()
    assert "as a new draft" in upload(client, text.replace("\n", "\r\n").encode(encoding))
    assert [each.text for each in Draft.objects.all()] == [draft.text] * 2


def test_an_import_with_a_mistake_is_kept_and_its_line_named(client, draft):
    text = client.get(reverse("author:export_line", args=[draft.pk])).content.decode()
    said = upload(client, text.replace("line_kmh: 40", "line_kmh: 400"))
    assert f"ours.yaml, line {text[: text.index('line_kmh')].count(chr(10)) + 1}" in said
    assert Draft.objects.count() == 2


def test_a_drill_may_not_carry_its_own_figures():
    problem = review.problem_in(library.written_out(library.shipped("first-trip")))
    assert "no figures of its own" in problem.cause


@pytest.mark.parametrize(
    "vary",
    [
        {f"v{n}": {"one_of": list(range(50))} for n in range(5)},
        {"big": {"one_of": [["x"] * 20_000]}},
    ],
    ids=["many", "long"],
)
def test_variation_that_would_take_too_long_to_try_is_refused(draft, vary):
    problem = review.problem_in(draft.data | {"vary": vary, "exercises": ["$big"] * 500})
    assert problem.path == ("vary",)
