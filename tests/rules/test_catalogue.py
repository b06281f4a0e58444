from apps.engine.kit.registry import kit_for
from apps.engine.pack import Pack
from apps.engine.spec.rulebook import RulebookSpec
from apps.rules import catalogue
from apps.scenarios import coverage, headless, logs


def test_every_duty_in_force_has_a_rule():
    rulebook = RulebookSpec.read(catalogue.rulebooks()["othr"])

    assert kit_for(rulebook).duties == set(rulebook.duties)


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
