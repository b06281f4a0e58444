"""Works the people's seats of a shared drill as bots would, without sockets."""

from apps.drills import seating, turns
from apps.engine.crew import REACTION
from apps.engine.kit.conduct import Step


def work(
    drill, until=lambda run: run.state.work_done_at is not None and not run.state.ledger.debts
):
    with turns.take(drill.pk) as turn:
        run = turn.run
        while not run.over and not until(run):
            for seat in sorted(turn.people):
                if isinstance(step := run.advice(seat), Step):
                    assert turn.submit(seat, step.action.name, step.action.filled()) is None
                    turn.run_to(run.now + REACTION, stop_at_alert=False)
                    break
            else:
                turn.run_to(turn.crew.next_instant(), stop_at_alert=False)


def hand(drill, key, person):
    with turns.take(drill.pk) as turn:
        seating.hand(turn, turn.seats[key], person)


def close(drill):
    with turns.take(drill.pk) as turn:
        seating.close(turn)
    drill.refresh_from_db()


def has_the_staff(run):
    return any(staff.at == "driver-1" for staff in run.state.tokens.staffs.values())


def holdings(drill, key="driver-1"):
    spells = drill.seats.get(key=key).holdings.all()
    return [(spell.person, spell.from_ms, spell.until_ms) for spell in spells]


async def pass_time(wall, seconds, *sockets):
    """In steps short enough that these sockets are never taken to have gone."""
    for _ in range(seconds // 10):
        wall.wind(10)
        for socket in sockets:
            await socket.sync()
