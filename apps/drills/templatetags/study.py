"""What the rules library shows of drills, which its own app is too low to reach."""

from django import template

from apps.drills.models import Drill
from apps.drills.study import examples, outdated
from apps.engine.spec.scenario import ScenarioSpec
from apps.rules.catalogue import Duty
from apps.scenarios import coverage, library

register = template.Library()


@register.filter
def worked_examples(duty: Duty) -> dict[str, examples.Case]:
    return examples.cases(duty.id)


@register.filter
def drills_exercising(duty: Duty) -> list[ScenarioSpec]:
    return [library.shipped(slug).outline for slug in coverage.drills_exercising(duty.id)]


@register.filter
def rulebook_used(drill: Drill) -> str:
    pinned = outdated.rulebook_of(drill.edition)
    return f"{pinned['name']} rulebook ({pinned['version']})"
