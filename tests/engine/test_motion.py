import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.engine.units import METRE, from_kmh
from apps.engine.world.motion import Motion, braking_distance, time_to_close

POWER, BRAKE = 0.3 / 1000, 0.4 / 1000
speeds = st.integers(0, 160).map(from_kmh)
targets = st.integers(1, 160).map(from_kmh)


def test_a_run_from_a_stand_takes_the_time_worked_out_by_hand():
    # 36 km/h is 10 m/s: 33.33 s and 166.67 m up to speed, 25 s and 125 m down, 708.33 m between.
    motion = Motion.plan(0, 0, from_kmh(36), 1000 * METRE, POWER, BRAKE)

    assert motion.speed(20_000) == pytest.approx(6)
    assert motion.run(20_000) == 60 * METRE
    assert motion.next_change(110_000) == 129_167
    assert motion.run(129_167) == 1000 * METRE


def test_a_stop_asked_for_too_late_is_overrun_by_the_braking_distance():
    motion = Motion.plan(0, from_kmh(36), from_kmh(36), 100 * METRE, POWER, BRAKE)

    assert motion.run(10**6) == 125 * METRE


@given(speeds, targets, st.integers(1, 50_000_000))
def test_a_train_with_room_to_stop_stops_on_the_millimetre(speed, target, extra):
    room = int(braking_distance(speed, BRAKE)) + 1 + extra
    motion = Motion.plan(5, speed, target, room, POWER, BRAKE)

    assert motion.run(10**12) == room
    assert motion.time_to(room + 1) is None


@given(speeds, targets, st.integers(1, 5_000_000), st.floats(0, 1))
def test_time_to_gives_the_first_millisecond(speed, target, room, share):
    motion = Motion.plan(0, speed, target, room, POWER, BRAKE)
    distance = max(1, int(motion.run(10**12) * share))

    time = motion.time_to(distance)

    assert motion.run(time) >= distance > motion.run(time - 2)


@given(speeds, targets, st.integers(1, 5_000_000), st.integers(0, 600_000))
def test_asking_again_for_the_same_stop_does_not_move_it(speed, target, room, when):
    first = Motion.plan(0, speed, target, room, POWER, BRAKE)
    left = room - first.run(when)
    again = Motion.plan(when, first.speed(when), target, max(0, left), POWER, BRAKE)

    if first.run(10**12) == room:
        assert first.run(when) + again.run(10**12) == room


def test_two_trains_head_on_close_at_the_sum_of_their_speeds():
    steady = Motion.plan(0, 10, 10, None, POWER, BRAKE)

    assert time_to_close(steady, steady, 1, 1000 * METRE, 0) == 50_000
    assert time_to_close(steady, steady, -1, 1000 * METRE, 0) is None
