"""The assessor's desk, and the observer's copy of it."""

import re

from playwright.sync_api import expect

from tests.browser.console import Console, shared_server  # noqa: F401
from tests.browser.desk import DESKTOP, Desk, join, open_room, take_seat

PHONE = {"width": 390, "height": 844}
NOTE = "Forgot to say who was calling. <b>Ask why.</b>"


def test_only_the_desk_sees_a_breach_and_its_note_reaches_the_debrief(new_page, sign_in):
    assessor = sign_in(new_page(viewport=DESKTOP), "assessor")
    trainee = sign_in(new_page(), "trainee")
    frames = []

    def overhear(frame):
        frames.append(frame)

    trainee.on("websocket", lambda socket: socket.on("framereceived", overhear))
    driver = take_seat(trainee, open_room(assessor, "first-trip", "assessment", 1), "driver-1")
    desk = Desk.from_lobby(assessor)
    desk.press(desk.button("Start the drill"))
    (train,) = driver.sign_on()
    expect(desk.seat("driver-1")).to_contain_text("Alex Example Connected")

    driver.say("Train Control", "Reports: Request authority", {"Train": train}, "Leave out")

    breach = desk.pane("breaches").get_by_role("listitem")
    expect(breach).to_contain_text(f"Driver of {train} · Alex Example")
    expect(breach).to_contain_text("made a call without saying who was calling")
    expect(breach.locator("summary")).to_have_text(re.compile(r"AS-03 · \S"))
    expect(desk.seat("driver-1")).to_contain_text("1 breach")

    moment = breach.locator("time").inner_text()
    breach.get_by_role("button", name="Pin a note").click()
    assessor.keyboard.type(NOTE)
    desk.submit("Pin the note")
    expect(desk.pane("plans").get_by_role("list", name="Notes")).to_contain_text(NOTE)

    # Once the trainee has this, they have all that was sent before it.
    desk.press(desk.button("Pause"))
    expect(trainee.locator(".clock-rate")).to_have_text("Paused")
    assert any("Request authority" in frame for frame in frames)
    shown = trainee.content() + "".join(frames)
    assert [word for word in ("AS-03", "without saying", "Ask why") if word in shown] == []

    desk.end()
    trainee.get_by_role("link", name="Read the debrief").click()
    for page in (assessor, trainee):
        note = page.get_by_role("row").filter(has_text=NOTE)
        expect(note).to_contain_text("Sam Sample")
        expect(note).to_contain_text(moment)


def test_an_assessor_takes_over_a_seat_works_it_and_hands_it_back(new_page, sign_in):
    assessor = sign_in(new_page(viewport=DESKTOP), "assessor")
    trainee = sign_in(new_page(), "trainee")
    driver = take_seat(trainee, open_room(assessor, "first-trip", "practice", 1), "driver-1")
    desk = Desk.from_lobby(assessor)
    desk.press(desk.button("Start the drill"))
    (train,) = driver.sign_on()
    driver.say("Train Control", "General: Acknowledge")

    desk.button("Take over").click()
    assessor.get_by_role("dialog", name="Take the seat from Alex Example?").wait_for()
    desk.submit("Take over")
    expect(trainee.get_by_role("link", name="Go to the lobby")).to_be_visible()
    with assessor.context.expect_page() as opened:
        assessor.get_by_role("link", name="Open its console").click()
    relief = Console(opened.value)
    relief.sign_on()
    relief.say("Train Control", "Reports: Request authority", {"Train": train})
    expect(desk.logged(f"{train} is at a stand")).to_have_count(1)
    expect(desk.seat("driver-1")).to_contain_text("Sam Sample Connected")

    desk.press(desk.button("Hand to a bot"))
    expect(desk.seat("driver-1")).to_contain_text("A bot")
    desk.press(desk.button("Hand back to Alex Example"))
    trainee.reload()
    expect(driver.calls(f"{train} is at a stand")).to_have_attribute("data-party", "own")
    expect(desk.seat("driver-1")).to_contain_text("Alex Example Connected")


def test_an_observer_sees_the_railway_but_no_control_and_no_trap(new_page, sign_in):
    assessor = sign_in(new_page(viewport=DESKTOP), "assessor")
    code = open_room(assessor, "first-trip", "practice", 1)
    desk = Desk.from_lobby(assessor)
    form = desk.draft_signal_failure("OB6", "25:00")
    form.get_by_role("button", name="Inject").click()
    expect(form.get_by_role("alert")).to_contain_text("24-hour clock")
    due = desk.minutes_on(20)
    form.get_by_label("Time", exact=True).fill(due.replace(":", ""))
    desk.submit("Inject")
    desk.button("Give a bot a slip").click()
    assessor.get_by_role("dialog").get_by_label("Driver").check()
    assessor.get_by_label("Gets one detail of a read-back wrong.").check()
    desk.submit("Give the slip")
    coming = assessor.get_by_role("list", name="Still to come").get_by_role("listitem")
    expect(coming).to_contain_text(
        [f"{due}Signal failure: Oberon", "Gets one detail of a read-back wrong."]
    )

    page = sign_in(new_page(viewport=PHONE, has_touch=True, is_mobile=True), "trainee")
    join(page, code)
    observer = Desk.from_lobby(page, "Observe")
    expect(assessor.locator("#watchers")).to_contain_text("Alex Example")
    desk.press(desk.button("Start the drill"))
    desk.skip_to("Negative. I say again")

    expect(
        observer.look_in("driver-1", "Cab").get_by_role("button", name="25 km/h")
    ).to_be_disabled()
    expect(observer.logged("Negative. I say again")).to_have_count(1)
    expect(observer.tab("Radio and log")).to_have_attribute("data-flag", "needs attention")
    controls = page.locator("#console button:enabled").evaluate_all(
        """buttons => buttons
            .filter(button => !button.closest(".roster, .switch, #tabs"))
            .map(button => button.textContent.split(" ")[0])"""
    )
    assert controls == ["Briefing"]
    expect(observer.pane("plans")).to_have_count(0)
    assert "signal fail" not in page.locator("#console").text_content().lower()
    assert observer.page_overflow() == desk.page_overflow() == [0, 0]


def test_a_fault_by_keyboard_and_a_runaway_driver_end_in_a_named_stalemate(new_page, sign_in):
    assessor = sign_in(new_page(viewport=DESKTOP), "assessor")
    code = open_room(assessor, "cross-at-carlwood", "practice", 6)
    driver = take_seat(sign_in(new_page(viewport=DESKTOP), "trainee"), code, "driver-2")
    desk = Desk.from_lobby(assessor)
    assessor.keyboard.press("f")
    assessor.keyboard.type("Points")
    assessor.keyboard.press("Tab")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        assessor.keyboard.press(key)
    desk.press(desk.button("Start the drill"))
    desk.press(desk.button("Pause"))
    expect(assessor.locator("#failures")).to_contain_text("CW11 points")
    down, up = driver.sign_on(clock="Paused")

    words = f"control this is {up} request authority"
    driver.type(words)
    expect(desk.logged("Request authority").locator("q")).to_have_text(words)
    # The down train is held outside Carlwood, and this runs through the yard to face it.
    cab = driver.pane("cab")
    cab.get_by_label("Stop at kilometre").fill("207.6")
    cab.get_by_role("button", name="Set stop").click()
    driver.press(cab.get_by_role("button", name="40 km/h", exact=True))
    desk.skip_to("Stalemate")

    expect(assessor.locator("#situation")).to_contain_text(f"Stalemate: {down} and {up}")
