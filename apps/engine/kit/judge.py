"""Turns what rules say into evidence, and keeps the ledger of duties owed."""

from collections.abc import Mapping
from typing import Final

from apps.engine.kit.actions import SlipKind
from apps.engine.kit.findings import Broken, Done, Excused, Finding, Kept, Missed, Owed
from apps.engine.units import Ms
from apps.engine.world.state import Debt, Tally
from apps.engine.world.world import World

_MATTERS_KEPT: Final = 200


class Judge:
    def __init__(self, world: World, slips: Mapping[str, SlipKind]) -> None:
        self.world = world
        self.ledger = world.state.ledger
        self.slips = slips

    def hear(self, duty: str, finding: Finding) -> None:
        now = self.world.now
        match finding:
            case Kept(seat, message, matter) | Broken(seat, message, matter):
                if matter is None or self._first_on(f"{duty} {matter}"):
                    self._find(duty, seat, message, kept=isinstance(finding, Kept))
            case Owed(seat, key, message, within, renew):
                if not renew and any((d.duty, d.key) == (duty, key) for d in self.ledger.debts):
                    return
                self._close(duty, key)
                due = None if within is None else now + within
                self.ledger.debts.append(Debt(duty, key, seat, now, due, message))
            case Done(key, message, by):
                for debt in self._close(duty, key)[:1]:
                    self._find(duty, by or debt.seat, message, kept=True)
            case Missed(key):
                self._charge(self._close(duty, key))
            case Excused(key):
                self._close(duty, key)

    def next_due(self) -> Ms | None:
        # A duty done at its very last millisecond is still done in time.
        return min((d.due + 1 for d in self.ledger.debts if d.due is not None), default=None)

    def call_in_overdue(self) -> None:
        overdue = [d for d in self.ledger.debts if d.due is not None and d.due < self.world.now]
        self.ledger.debts = [debt for debt in self.ledger.debts if debt not in overdue]
        self._charge(overdue)

    def call_in(self, seat: str) -> None:
        """Charge what a seat has signed off without doing."""
        undone = [debt for debt in self.ledger.debts if debt.seat == seat]
        self.ledger.debts = [debt for debt in self.ledger.debts if debt.seat != seat]
        self._charge(undone)

    def close_books(self) -> None:
        """At the end, charge what there was time to do."""
        fair = self.world.now - self.world.period("reasonable_time_s")
        debts, self.ledger.debts = self.ledger.debts, []
        self._charge([d for d in debts if d.due is None and d.since <= fair])

    def _close(self, duty: str, key: str) -> list[Debt]:
        found = [
            debt
            for debt in self.ledger.debts
            if debt.duty == duty and (debt.key == key or debt.key.startswith(f"{key}:"))
        ]
        for debt in found:
            self.ledger.debts.remove(debt)
        return found

    def _charge(self, debts: list[Debt]) -> None:
        for debt in debts:
            self._find(debt.duty, debt.seat, debt.message, kept=False)

    def _first_on(self, matter: str) -> bool:
        if matter in self.ledger.judged:
            return False
        self.ledger.judged = [*self.ledger.judged[-_MATTERS_KEPT:], matter]
        return True

    def _find(self, duty: str, seat: str, message: str, *, kept: bool) -> None:
        world = self.world
        tally = self.ledger.tallies.setdefault(seat, Tally())
        if not kept:
            tally.broken[duty] = tally.broken.get(duty, 0) + 1
        elif duty not in tally.kept:
            tally.kept.append(duty)
        made = world.state.seats[seat].slips_made
        data = {
            "duty": duty,
            "seat": seat,
            "role": world.role(seat),
            "critical": world.rulebook.duties[duty] == "critical",
            "slip": not kept and any(duty in self.slips[slip].duties for slip in made),
        }
        # A finding has no audience: whether a seat is told is the drill mode's business.
        world.record("kept" if kept else "breach", message, data)
