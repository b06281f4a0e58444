import pytest

from apps.engine.kit.registry import kit_for
from apps.engine.pack import Pack
from apps.engine.spec.rulebook import RulebookSpec
from apps.rules import catalogue
from apps.scenarios import coverage, headless, logs


@pytest.mark.parametrize("slug", catalogue.rulebooks())
def test_every_duty_in_force_has_a_rule(slug):
    rulebook = RulebookSpec.read(catalogue.rulebooks()[slug])

    assert kit_for(rulebook).duties == set(rulebook.duties)


@pytest.mark.parametrize(
    ("slug", "prefixes"),
    [
        ("othr", "ST SG TO"),
        ("nsw", "PS SG"),
        ("ora", "TA CX PT LS WT YA SH TP LX DR GN"),
    ],
)
def test_one_railways_rules_are_never_loaded_for_another(slug, prefixes):
    rulebook = RulebookSpec.read(catalogue.rulebooks()[slug])
    everything = dict.fromkeys(catalogue.duties(), "minor")

    kit = kit_for(rulebook.model_copy(update={"duties": everything}))

    assert {duty[:2] for duty in kit.duties} == {"AS", *prefixes.split()}


def test_a_borrowed_document_is_named_as_a_stand_in():
    duty = catalogue.duties()["SG-01"]

    assert duty.reference_under("othr") == duty.reference
    assert duty.reference_under("nsw") == f"{duty.reference} (standing in for NSG 608)"


def test_assumed_practice_is_never_cited_as_a_clause():
    duties = catalogue.duties()

    assert duties["AS-01"].reference == "Assumed practice"
    assert duties["ST-04"].reference == "OTSY 506, System Description"


def test_a_duty_that_is_switched_off_is_not_judged():
    log = logs.read(coverage.example("ST-04", "broken"))
    parts = log.pack.documents
    duties = {duty: v for duty, v in parts["rulebook"]["duties"].items() if duty != "ST-04"}
    without = Pack(parts["scenario"], parts["layout"], parts["rulebook"] | {"duties": duties})

    def broken(pack):
        outcome = headless.replay(logs.Log("", pack, log.seed, log.entries))
        return {breach["duty"] for breach in outcome.result()["breaches"]}

    assert broken(log.pack) - broken(without) == {"ST-04"}
