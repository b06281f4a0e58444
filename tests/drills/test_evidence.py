"""Whose a finding is, when a seat changes hands."""

from django.urls import reverse

from apps.competency.queries.assessments import findings_in
from apps.drills import turns
from apps.drills.debrief import debrief_of
from apps.engine.units import MINUTE, SECOND
from tests.drills.shared import close, hand, has_the_staff, work


def run_away(drill):
    with turns.take(drill.pk) as turn:
        assert turn.submit("driver-1", "drive", {"kmh": 30}) is None
        turn.run_to(turn.run.now + 2 * MINUTE, stop_at_alert=False)


def test_nobody_is_suggested_competent_on_a_bots_work(open_room, trainee, mate):
    drill = open_room({"driver-1": trainee, "controller": mate}, mode="assessment")
    work(drill, has_the_staff)
    hand(drill, "driver-1", None)
    work(drill, lambda run: run.state.trains["3G10"].sections)
    hand(drill, "driver-1", trainee)
    work(drill)
    close(drill)
    driver, controller = (drill.seats.get(key=key) for key in ("driver-1", "controller"))
    assert (driver.suggested, controller.suggested) == ("insufficient_evidence", "competent")
    assert driver.reasons[0] == "A bot or another person did some of the work in this seat."
    assert all(goal["met"] for goal in driver.goals)
    credited = [finding for finding in findings_in([driver]) if finding.kept]
    assert 0 < len(credited) < driver.findings.count()


def test_a_reliefs_breach_is_the_reliefs(open_room, trainee, mate, assessor, client_for):
    drill = open_room({"driver-1": trainee}, mode="assessment")
    work(drill, lambda run: run.now > 3 * SECOND)
    hand(drill, "driver-1", mate)
    run_away(drill)
    close(drill)
    seat = drill.seats.get(key="driver-1")
    assert {finding.person for finding in seat.findings.filter(kept=False)} == {mate}
    assert (seat.person, seat.suggested) == (trainee, "insufficient_evidence")
    assert [finding for finding in findings_in([seat]) if not finding.kept] == []
    accounts = debrief_of(drill, assessor).accounts
    assert [(a.person, a.is_relief, bool(a.breaches)) for a in accounts] == [
        (trainee, False, False),
        (mate, True, True),
    ]
    for page in (
        reverse("competency:assess", args=[drill.pk, "driver-1"]),
        reverse("drills:debrief", args=[drill.pk]),
    ):
        held = client_for(assessor).get(page).text.split("Who held")[1].split("<table")[1]
        assert held.index("Tess Trainee") < held.index("Max Mate")
    assert "you were a relief" in client_for(mate).get(reverse("drills:history")).text


def test_leaving_the_seat_does_not_shed_a_breach(open_room, trainee, mate):
    drill = open_room({"driver-1": trainee}, mode="assessment")
    run_away(drill)
    hand(drill, "driver-1", mate)
    close(drill)
    seat = drill.seats.get(key="driver-1")
    assert (seat.person, seat.suggested) == (trainee, "not_yet_competent")


def test_a_seat_that_was_never_worked_is_the_evidence_of_whoever_takes_it(open_room, trainee, mate):
    drill = open_room({"driver-1": trainee}, mode="assessment")
    hand(drill, "driver-1", mate)
    work(drill)
    close(drill)
    seat = drill.seats.get(key="driver-1")
    assert (seat.person, seat.suggested) == (mate, "competent")


def test_a_duty_that_lapses_just_after_a_handover_is_charged_to_nobody(open_room, trainee, mate):
    def charged(relief):
        drill = open_room({"driver-1": trainee})
        work(drill, lambda run: run.state.work_done_at is not None)
        with turns.take(drill.pk) as turn:
            turn.run_to(turn.run.now + 6 * MINUTE, stop_at_alert=False)
        hand(drill, "driver-1", None)
        hand(drill, "driver-1", relief)
        close(drill)
        return {f.person for f in drill.findings.filter(kept=False, at_ms=drill.duration_ms)}

    assert (charged(trainee), charged(mate)) == ({trainee}, {None})


def test_a_train_that_another_set_running_is_not_charged_to_whoever_is_handed_it(
    open_room, trainee, mate
):
    def charged(driver):
        drill = open_room({"driver-1": trainee}, mode="assessment")
        work(drill, lambda run: run.now > 3 * SECOND)
        hand(drill, "driver-1", driver)
        with turns.take(drill.pk) as turn:
            assert turn.submit("driver-1", "drive", {"kmh": 30}) is None
            turn.run_to(turn.run.now + SECOND, stop_at_alert=False)
        hand(drill, "driver-1", None)
        hand(drill, "driver-1", trainee)
        with turns.take(drill.pk) as turn:
            turn.run_to(turn.run.now + 59 * SECOND, stop_at_alert=False)
        close(drill)
        no_token = drill.findings.get(duty="ST-01", kept=False)
        return no_token.person, no_token.seat.suggested

    assert charged(mate) == (None, "insufficient_evidence")
    assert charged(trainee) == (trainee, "not_yet_competent")


def test_a_candidate_reads_only_their_own_result_and_notes(
    open_room, trainee, mate, assessor, client_for, name_a_stalemate
):
    drill = open_room({"driver-1": trainee, "controller": mate}, mode="assessment")
    for key in ("driver-1", "controller", None):
        seat = drill.seats.filter(key=key).first()
        drill.notes.create(seat=seat, author=assessor, at_ms=0, text=f"<b>On {key}")
    name_a_stalemate(drill)
    close(drill)
    own, all_ = (
        client_for(reader).get(reverse("drills:debrief", args=[drill.pk])).text
        for reader in (trainee, assessor)
    )
    for words in ("&lt;b&gt;On driver-1", "On None", ". Stalemate: 1A", "Summary for Tess"):
        assert words in own
        assert words in all_
    for words in ("On controller", "Summary for Max"):
        assert words not in own
        assert words in all_
    assert "<b>On" not in all_
