"""The radio, worked by typing; and the console among other people."""

import pytest
from playwright.sync_api import expect

from tests.browser.console import Console, shared_server, shared_sign_in  # noqa: F401

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SEED = 1
TRAIN, SPOKEN = "3G10", "three golf one zero"
REQUEST = f"Control, this is {SPOKEN}, ready to depart"
READ_BACK = f"Control, this is {SPOKEN}, proceed from Oberon to Hazelgrove with the staff, {{}}"
# The test machine has no loudspeaker, so this notes what would have gone to one.
LISTEN = """
    window.spoken = [];
    speechSynthesis.speak = ({ text, lang }) => spoken.push([text, lang]);
    speechSynthesis.cancel = () => spoken.push("cancel");
"""
AT_THE_DESK = """(message) => new Promise((answered) => {
    const socket = new WebSocket(`ws://${location.host}/ws${location.pathname}desk/`);
    socket.onmessage = ({ data }) => {
        const { type, reason } = JSON.parse(data);
        if (type === "hello") socket.send(JSON.stringify({ ...message, id: message.type }));
        if (type === "ack" || type === "refused") answered(reason ?? type);
    };
})"""


def drive(page):
    console = Console.start(page, "first-trip", "driver-1", "practice", SEED)
    assert console.sign_on() == [TRAIN]
    return console


@pytest.fixture
def driver(page, sign_in):
    return drive(sign_in(page, "trainee"))


@pytest.fixture
def room(new_page, sign_in):
    """The host in control and a driver on a phone, signed on to a drill that has yet to start."""
    host, guest = sign_in(new_page(), "assessor"), sign_in(new_page(**PHONE), "trainee")
    host.add_init_script(LISTEN)
    host.goto("/drills/open/first-trip/")
    host.locator("[name=mode][value=practice]").check()
    host.get_by_text("Set a particular variation").click()
    host.locator("[name=seed]").fill(str(SEED))
    host.get_by_role("button", name="Open the room").click()
    host.wait_for_url("**/lobby/")
    lobby = host.url
    for page, seat in ((host, "controller"), (guest, "driver-1")):
        page.goto(lobby)
        card = page.locator(f".seat[data-target={seat}]")
        card.get_by_role("button", name="Take this seat").click()
        expect(card).to_contain_text("(you)")
        page.goto(lobby.removesuffix("lobby/"))
        Console(page).sign_on(clock="Paused")
    return Console(host), Console(guest)


def start(host, guest):
    host.press(host.page.get_by_role("button", name="Start the drill"))
    expect(guest.page.locator(".clock-rate")).to_have_text("1×")


def test_a_typed_call_and_read_back_are_understood_and_a_wrong_one_is_corrected(driver):
    driver.type(REQUEST)
    expect(driver.calls("").first).to_contain_text(f"Train Control, this is {TRAIN}.")
    expect(driver.box).to_have_value("")

    waiting = driver.radio.get_by_placeholder("type your read-back")
    driver.skip_until(waiting)
    driver.type(READ_BACK.format("into the loop"))
    expect(driver.calls("Reading back")).to_contain_text("loop")
    driver.skip_until(driver.calls("Negative. I say again"))
    expect(driver.radio.locator(".open-call")).to_contain_text("Train Control says again")

    driver.type(READ_BACK.format("main line"))
    driver.skip_until(driver.calls("That is correct"))
    expect(driver.pane("cab").locator(".cab-card")).to_contain_text("Hazelgrove")


def test_an_unsure_read_back_sends_nothing_and_its_form_holds_only_what_was_said(driver):
    driver.type(REQUEST)
    driver.skip_until(driver.radio.get_by_placeholder("type your read-back"))
    words = "Proceed from Oberon to Hazelgrove, main line"

    driver.type(words)

    expect(driver.radio.locator(".doubt li")).to_have_text(["Token: that was not heard."])
    expect(driver.box).to_have_value(words)
    driver.page.reload()
    expect(driver.box).to_have_value(words)
    expect(driver.calls("")).to_have_count(2)

    driver.type(words)
    driver.radio.get_by_role("button", name="Finish on the form").click()
    form = driver.radio.get_by_role("form", name="Read back")
    chosen = form.locator("input:checked:not([value='']) + span")
    expect(chosen).to_have_text(["Oberon", "Hazelgrove", "Main line"])
    driver.fill(form, {"Token": "With the staff"})
    driver.press(form.get_by_role("button", name="Read back"))
    expect(driver.box).to_have_value("")
    driver.skip_until(driver.calls("That is correct"))


def test_plain_talk_stays_text_and_goes_on_the_chosen_channel(driver):
    markup = "<img src=x onerror=alert(1)> <b>lovely</b> morning"
    driver.tune("Secondary")
    driver.type(markup)
    expect(driver.radio.locator(".doubt")).to_contain_text("Not sent.")
    expect(driver.calls("")).to_have_count(0)

    driver.press(driver.radio.get_by_role("button", name="Send as plain talk"))

    expect(driver.calls("")).to_contain_text([markup])
    expect(driver.calls("").locator(".call-channel")).to_have_text("Secondary channel")
    expect(driver.radio.locator("img, b")).to_have_count(0)
    expect(driver.box).to_have_value("")


def test_words_survive_a_refusal_and_a_call_that_comes_in(driver):
    driver.tune("Direct")
    driver.type("Received")
    expect(driver.page.locator("#refusal")).to_contain_text("A direct call has to be to someone.")
    expect(driver.box).to_have_value("Received")

    driver.say("Train Control", "Reports: Request authority", {"Train": TRAIN})
    driver.skip_until(driver.radio.get_by_label("Read back to Train Control"))

    expect(driver.calls("").first.locator(".call-channel")).to_have_text("Direct call")
    expect(driver.box).to_have_value("Received")
    expect(driver.radio.get_by_label("New call")).to_be_checked()


def test_incoming_calls_are_spoken_in_railway_words_once_switched_on(page, sign_in):
    sign_in(page, "trainee").add_init_script(LISTEN)
    console = drive(page)
    console.type(REQUEST)
    console.skip_until(console.calls("to you"))
    assert page.evaluate("spoken") == []

    page.get_by_role("switch", name="Speak calls").click()
    page.reload()
    expect(page.get_by_role("switch", name="Speak calls")).to_be_checked()
    console.type(READ_BACK.format("main line"))
    console.skip_until(console.calls("That is correct"))

    ((words, accent),) = page.evaluate("spoken")
    assert words == f"{SPOKEN}, this is Train Control. That is correct. Out."
    assert accent.startswith("en")
    said = page.evaluate(
        """async (texts) => {
            const { railwayWords } = await import("/static/js/console/radio/spoken.js");
            return texts.map((text) => railwayWords(text, ["4501"]));
        }""",
        ["5BG2 at 14:30", "09:05, 20:00, 23:41", "OB6 at STOP", "4501 at 207.9 km, 25 km/h"],
    )
    assert said == [
        "five bravo golf two at fourteen thirty",
        "zero nine zero five, twenty hundred, twenty three forty one",
        "oscar bravo six at stop",
        "four five zero one at two zero seven point nine kilometres, 25 kilometres an hour",
    ]


def test_two_people_type_an_authority_through_and_an_emergency_cuts_in(room):
    control, driver = room
    start(control, driver)
    expect(control.radio.get_by_label("Secondary")).to_have_count(0)
    control.page.get_by_role("switch", name="Speak calls").click()

    authority = "proceed from Oberon to Hazelgrove with the staff, main line, not before"
    control.type(f"{SPOKEN}, this is control, {authority} fourteen thirty")
    expect(driver.tab("Radio")).to_have_attribute("data-flag", "needs attention")
    driver.tab("Radio").tap()
    driver.type(f"{authority} fourteen thirteen")
    expect(control.radio.locator(".quote")).to_contain_text(["14:30", "14:13"])
    control.type("Negative")
    expect(driver.radio.locator(".open-call")).to_contain_text("says again")
    driver.type(f"{authority} 1430")
    expect(control.radio.locator(".quote")).to_contain_text(["14:30", "14:30"])
    control.type("That is correct")
    expect(driver.calls("That is correct")).to_have_count(1)

    driver.type(f"Emergency, emergency, emergency. Control, this is {TRAIN}, fire at 222.4 km")

    expect(control.page.locator("#alarm")).to_contain_text(f"{TRAIN} has the channel")
    *_, interruption, (words, _) = control.page.evaluate("spoken")
    assert interruption == "cancel"
    assert "two two two point four kilometres" in words
    driver.tab("Cab").tap()
    expect(driver.page.locator("#alarm")).to_be_in_viewport(ratio=1)
    expect(driver.tab("Radio")).to_have_attribute("data-flag", "emergency")
    assert driver.page_overflow() == [0, 0]
    control.say(TRAIN, "Emergency: Answer an emergency", caller="Train Control")
    expect(driver.page.locator("#alarm")).to_be_empty()


def test_a_guest_waits_on_the_hosts_clock_reloads_and_leaves(room):
    host, guest = room
    standing = guest.page.locator(".room-standing")
    expect(standing).to_contain_text("to start the drill")
    expect(guest.page.locator("#room summary")).to_have_text("2 of 2 here")
    start(host, guest)
    expect(guest.page.locator("#clock button")).to_have_count(0)

    guest.page.reload()
    expect(standing).to_contain_text("can set the clock")
    expect(guest.page.get_by_role("dialog")).to_have_count(0)
    host.page.get_by_role("button", name="Briefing").click()
    host.press(host.page.get_by_role("button", name="Back to the drill"))
    expect(host.page.locator(".clock-rate")).to_have_text("1×")
    host.press(host.page.get_by_role("button", name="Pause"))
    expect(standing).to_contain_text("Paused by Sam Sample.")

    guest.page.get_by_role("button", name="Sign off").tap()
    guest.page.get_by_role("button", name="Hand my seat to a bot").tap()
    guest.page.wait_for_url("**/lobby/")
    host.page.get_by_text("1 of 1 here").click()
    expect(host.page.get_by_role("listitem").filter(has_text=f"{TRAIN}A bot")).to_be_visible()
    host.page.get_by_role("button", name="End the drill").click()
    host.page.get_by_role("dialog").get_by_role("button", name="End the drill").click()
    expect(host.page.get_by_role("dialog", name="Drill abandoned")).to_be_visible()


def test_a_driver_moves_failed_points_by_hand_and_then_loses_the_seat(room):
    host, guest = room
    start(host, guest)
    fault = {"type": "inject", "fault": "points_fail", "values": {"points": "OB11"}}
    assert host.page.evaluate(AT_THE_DESK, fault) == "ack"

    guest.tab("Yard").tap()
    lever = guest.page.get_by_role("button", name="Lever OB11")
    guest.press(lever)
    expect(lever).to_have_accessible_name("Lever OB11, Loop points, Up end, MAIN, jammed")
    guest.press(guest.page.get_by_role("button", name="Move OB11 by hand"))
    expect(lever).to_contain_text("LOOP")

    unseat = {"type": "seat", "seat": "driver-1", "to": "bot"}
    assert host.page.evaluate(AT_THE_DESK, unseat) == "ack"
    expect(guest.page.locator("#connection")).to_contain_text("You no longer hold this seat.")
    guest.page.get_by_role("link", name="Go to the lobby").tap()
    guest.page.wait_for_url("**/lobby/")
