import json

from playwright.sync_api import expect

from tests.browser.console import (
    FIRST_TRIP_AUTHORITY,
    NO_BREACH,
    Console,
    shared_server,  # noqa: F401
    shared_sign_in,  # noqa: F401
)

DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 844}
# In this variation the down train goes first, and the up train's driver garbles a read-back.
GARBLED_CROSS = 6


def test_a_controller_works_a_cross_and_catches_a_garbled_read_back(new_page, sign_in):
    page = sign_in(new_page(viewport=DESKTOP), "trainee")
    console = Console.start(page, "cross-at-carlwood", "controller", "practice", GARBLED_CROSS)
    down, up = console.sign_on()

    def authorise(train, origin, to, arrival, meeting="Leave out"):
        form = {"From": origin, "To": to, "Token": "With the staff", "On arrival": arrival}
        form["To meet"] = meeting
        return console.instruct(train, "Authorities: Proceed authority", form)

    console.skip_until(console.calls(f"{down} is at a stand"))
    console.pane("trains").get_by_role("button", name=f"Call {down}").click()
    expect(page.get_by_role("radiogroup", name="Calling").get_by_label(down)).to_be_checked()
    assert authorise(down, "Tarana", "Carlwood", "Loop", up) == 0
    expect(console.pane("trains")).to_contain_text(f"Tarana to Carlwood loop, staff, to meet {up}")

    console.skip_until(console.calls(f"{up} is at a stand"))
    expect(console.pane("sections")).to_contain_text(f"Staff with {down}")
    assert authorise(up, "Hazelgrove", "Carlwood", "Wait at the yard limit", down) == 1

    console.skip_until(console.calls(f"{down} has arrived at Carlwood"))
    entry = {"Location": "Carlwood", "Road": "Main line"}
    console.instruct(up, "Authorities: Enter the yard", entry)
    console.skip_until(console.calls(f"{up} has arrived at Carlwood"))
    authorise(down, "Carlwood", "Hazelgrove", "Main line")
    authorise(up, "Carlwood", "Tarana", "Main line")
    console.skip_until(console.calls(f"{down} has arrived at Hazelgrove"))
    console.skip_until(console.calls(f"{up} has arrived at Tarana"))

    assert console.page_overflow() == [0, 0]
    assert console.coached() == []
    console.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()


def test_a_wrong_read_back_is_corrected_by_the_bot_controller(page, sign_in):
    console = Console.start(sign_in(page, "trainee"), "first-trip", "driver-1", "practice")
    (train,) = console.sign_on()
    console.say("Train Control", "Reports: Request authority", {"Train": train})

    console.read_back(FIRST_TRIP_AUTHORITY | {"On arrival": "Loop"})
    console.skip_until(console.calls("Negative. I say again"))
    expect(console.radio.locator(".open-call")).to_contain_text("Train Control says again")
    console.read_back(FIRST_TRIP_AUTHORITY)
    console.skip_until(console.calls("That is correct"))

    parties = console.calls("").evaluate_all("calls => calls.map(call => call.dataset.party)")
    assert parties == ["own", "addressed"] * 3


def test_guided_mode_points_to_the_next_step_and_explains_a_breach(page, sign_in):
    console = Console.start(sign_in(page, "trainee"), "first-trip", "driver-1", "guided")
    (train,) = console.sign_on()
    expect(page.get_by_role("region", name="Coach")).to_contain_text("Request authority")
    assert console.coached() == ["Request authority"]

    console.say("Train Control", "Reports: Request authority", {"Train": train}, "Leave out")

    breach = page.get_by_role("dialog", name="That was a breach")
    expect(breach).to_contain_text("made a call without saying who was calling")
    expect(breach).to_contain_text("AS-03")
    expect(breach.get_by_role("definition").nth(1)).not_to_be_empty()
    expect(page.locator(".clock-rate")).to_have_text("Paused")
    breach.get_by_role("button", name="Carry on").click()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()


def test_a_signaller_sends_a_train_out_from_a_phone(new_page, sign_in):
    page = sign_in(new_page(viewport=PHONE, has_touch=True, is_mobile=True), "trainee")
    console = Console.start(page, "first-trip", "signaller-oberon", "practice")
    (train,) = console.sign_on()

    def turn_to(tab):
        console.tab(tab).tap()
        expect(console.tab(tab)).not_to_have_attribute("data-flag", "needs attention")
        assert console.page_overflow() == [0, 0]

    console.skip_until(console.calls("That is correct"))
    expect(console.calls("").first).to_have_attribute("data-party", "overheard")
    expect(console.tab("Orders")).to_have_attribute("data-flag", "needs attention")
    turn_to("Orders")
    expect(console.pane("orders")).to_contain_text(f"{train}Oberon to Hazelgrove main line, staff")

    turn_to("Tokens")
    for step in ("take_staff", "read_staff", "hand_over"):
        console.do(step)
    turn_to("Yard")
    console.do("work_signal", "OB6")
    console.skip_until(console.logged(f"{train} leaves Oberon yard"))
    turn_to("Register")
    console.write_register(train, "departed", "staff")
    turn_to("Radio")
    departure = {"Train": train, "Departed from": "Oberon"}
    console.say("Train Control", "Reports: Departure", departure)
    turn_to("Log")

    console.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()


def test_keys_refusals_and_abandoning(page, sign_in):
    console = Console.start(sign_in(page, "trainee"), "first-trip", "controller", "practice")
    (train,) = console.sign_on()
    rate = page.locator(".clock-rate")
    page.keyboard.press("p")
    expect(rate).to_have_text("Paused")

    console.fill(console.radio, {"Calling": train, "This is": "Train Control"})
    console.radio.get_by_role("button", name="Out and back").click()
    console.radio.get_by_role("button", name="Transmit").click()
    expect(console.radio).to_contain_text("Still blank: From, As far as (km), Token.")
    console.fill(console.radio, {"From": "Oberon", "Token": "With the staff"})
    distance = console.radio.get_by_label("As far as (km)")
    distance.press("b")
    expect(page.get_by_role("dialog")).to_have_count(0)
    distance.press_sequentially("12.5")
    distance.press("Enter")
    expect(page.locator("#refusal")).to_contain_text("The line runs from")
    expect(distance).to_have_value("12.5")

    page.get_by_role("button", name="Sign off").click()
    page.get_by_role("button", name="Keep working").click()
    page.get_by_role("button", name="Sign off").click()
    page.get_by_role("button", name="Abandon the drill").click()
    expect(page.get_by_role("dialog", name="Drill abandoned")).to_be_visible()


def test_a_call_is_heard_once_across_a_dropped_socket_and_a_lost_update(page, sign_in):
    faults = ["drop the socket", "lose the update"]
    sent = []

    def meddle(socket):
        server = socket.connect_to_server()

        def from_browser(text):
            sent.append(json.loads(text))
            server.send(text)

        def from_server(text):
            frame = json.loads(text)
            is_own = frame["type"] == "update" and "Received" in str(frame["events"])
            fault = faults.pop(0) if is_own and faults else None
            if fault == "drop the socket":
                server.on_message(lambda _: None)
                socket.close()
            elif fault is None:
                socket.send(text)

        socket.on_message(from_browser)
        server.on_message(from_server)

    page.route_web_socket("**/ws/drills/**", meddle)
    console = Console.start(sign_in(page, "trainee"), "first-trip", "driver-1", "practice")
    console.sign_on()

    console.say("Train Control", "General: Acknowledge")
    console.say("Oberon signaller", "General: Acknowledge")
    console.say("Train Control", "General: Acknowledge")

    own = console.radio.locator("[data-party=own] .call-words")
    expect(own).to_contain_text(["Train Control,", "Oberon signaller,", "Train Control,"])
    expect(own).to_have_count(3)
    commands = [message["id"] for message in sent if message["type"] == "command"]
    assert (len(commands), len(set(commands))) == (4, 3)
    assert [message["type"] for message in sent].count("sync") == 1
