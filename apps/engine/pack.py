"""Everything that a drill is made from, as plain data that can be stored beside its log."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from apps.engine import staging
from apps.engine.errors import SpecError
from apps.engine.kit.registry import kit_for
from apps.engine.kit.system import Kit
from apps.engine.spec import variation
from apps.engine.spec.extension import Features
from apps.engine.spec.layout import LayoutSpec
from apps.engine.spec.rulebook import RulebookSpec
from apps.engine.spec.scenario import ScenarioSpec
from apps.engine.world.survey import survey
from apps.engine.world.track import Line


class Pack:
    """A scenario with its layout and rulebook. The path of an error starts with which of them."""

    def __init__(
        self, scenario: dict[str, Any], layout: dict[str, Any], rulebook: dict[str, Any]
    ) -> None:
        self.documents = {"scenario": scenario, "layout": layout, "rulebook": rulebook}
        with _within("layout"):
            self.layout = LayoutSpec.read(layout)
            surveyed = survey(self.layout)
        with _within("rulebook"):
            self.rulebook = RulebookSpec.read(rulebook)
            self.kit: Kit = kit_for(self.rulebook)
        with _within("layout"):
            Features.check_all(self.layout.features, self.kit.extensions, "features")
        self._lines: dict[int | None, Line] = {None: surveyed}

    def scenario(self, seed: int) -> ScenarioSpec:
        with _within("scenario"):
            return self._checked(variation.settle(self.documents["scenario"], seed))

    @cached_property
    def outline(self) -> ScenarioSpec:
        """One variation, for what no seed changes: the title, the summary and the seats."""
        return self.scenario(0)

    def check(self) -> None:
        """Try every alternative under `vary`, so that a fault in a rare one shows now."""
        cast = [(seat.id, seat.role, seat.playable) for seat in self.outline.seats]
        with _within("scenario"):
            for variant in variation.alternatives(self.documents["scenario"]):
                seats = self._checked(variant).seats
                if [(seat.id, seat.role, seat.playable) for seat in seats] != cast:
                    raise SpecError("the seats must be the same for every seed", "seats")

    def line(self, scenario: ScenarioSpec) -> Line:
        if scenario.sighting_m not in self._lines:
            self._lines[scenario.sighting_m] = survey(self.layout, scenario.sighting_m)
        return self._lines[scenario.sighting_m]

    def _checked(self, document: dict[str, Any]) -> ScenarioSpec:
        scenario = ScenarioSpec.read(document)
        staging.check(self.line(scenario), scenario, self.rulebook, self.kit)
        return scenario


@contextmanager
def _within(part: str) -> Iterator[None]:
    try:
        yield
    except SpecError as error:
        raise error.under(part) from None
