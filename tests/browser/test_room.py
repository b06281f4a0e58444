"""Three trainees work a cross from their own browsers, and an assessor fails a signal on them."""

from playwright.sync_api import expect

from tests.browser.desk import DESKTOP, Desk, open_room, take_seat

# In this variation the down train is due out first.
SEED = 6
SIGNAL = "Carlwood Up Home (CW4)"


def enrol(office, page, given, family):
    """An administrator adds a trainee, who signs in."""
    office.goto("/")
    office.get_by_role("navigation").get_by_role("link", name="People").click()
    office.get_by_role("link", name="Add a person").click()
    office.get_by_label("Given name").fill(given)
    office.get_by_label("Family name").fill(family)
    office.get_by_role("button", name="Add person").click()
    page.goto("/sign-in/")
    page.get_by_label("Username or email").fill(office.locator("#new-username").inner_text())
    page.get_by_label("Password").fill(office.locator("#new-password").inner_text())
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url("/")
    return page


def instruct(control, driver, call, answers):
    """Said in one browser, read back in another, and confirmed in the first."""
    control.say(driver.call_sign, call, answers)
    driver.radio.get_by_role("form", name="Read back").wait_for()
    driver.read_back(answers)
    control.do("confirm")
    expect(driver.radio.locator(".open-call")).to_have_count(0)


def authorise(control, driver, origin, to, arrival, meeting="Leave out"):
    form = {"From": origin, "To": to, "Token": "With the staff", "On arrival": arrival}
    instruct(control, driver, "Authorities: Proceed authority", form | {"To meet": meeting})


def report(driver, phrase, answers=None):
    driver.say("Train Control", f"Reports: {phrase}", {"Train": driver.call_sign} | (answers or {}))


def drive(driver, location, place, kmh):
    cab = driver.pane("cab")
    cab.locator(".stop-locations").get_by_role("button", name=location).click()
    driver.press(cab.locator(".stop-places").get_by_role("button", name=place))
    driver.press(cab.get_by_role("button", name=f"{kmh} km/h", exact=True))


def read_staff_in_hand(driver):
    hand = driver.pane("tokens").get_by_role("region", name="In your hand")
    driver.press(hand.locator("[data-do=read_staff]"))


def take_staff(driver, section):
    bracket = driver.pane("tokens").locator(f"[data-thing={section}]")
    driver.press(bracket.get_by_role("button", name="Take the staff"))
    read_staff_in_hand(driver)


def arrive(driver, road):
    """Report in clear at Carlwood, write it up, and put the staff away."""
    expect(driver.pane("cab")).to_contain_text("at Carlwood, wholly in clear")
    standing = {"Standing": "Standing wholly in clear", "The section behind": "Is clear"}
    report(driver, "Arrival", {"Arrived at": "Carlwood", "Road": road} | standing)
    driver.write_register(driver.call_sign, "arrived", "staff")
    driver.do("return_staff")


def test_three_trainees_complete_a_cross_past_a_signal_that_the_assessor_fails(new_page, sign_in):
    assessor = sign_in(new_page(viewport=DESKTOP), "administrator")
    pages = [
        sign_in(new_page(viewport=DESKTOP), "trainee"),
        enrol(assessor, new_page(viewport=DESKTOP), "Mere", "Tāmaki"),
        enrol(assessor, new_page(viewport=DESKTOP), "Jo", "Nguyen"),
    ]
    code = open_room(sign_in(assessor, "assessor"), "cross-at-carlwood", "practice", SEED)
    seats = ("controller", "driver-1", "driver-2")
    control, down, up = (
        take_seat(page, code, seat) for page, seat in zip(pages, seats, strict=True)
    )
    desk = Desk.from_lobby(assessor)
    desk.press(desk.button("Start the drill"))
    # From here time passes only by the assessor's skips, however slow the browsers are.
    desk.press(desk.button("Pause"))
    for console in (control, down, up):
        console.sign_on(clock="Paused")
    expect(assessor.locator("#roster").get_by_text("Connected", exact=True)).to_have_count(3)

    report(down, "Request authority")
    authorise(control, down, "Tarana", "Carlwood", "Loop", up.call_sign)
    desk.skip_to("clears Tarana Down Main Starting")
    read_staff_in_hand(down)
    drive(down, "Carlwood", "Yard limit", 25)
    desk.skip_to(f"{down.call_sign} has departed Tarana")
    drive(down, "Carlwood", "Yard limit", 40)

    desk.draft_signal_failure("CW4", desk.minutes_on(10))
    desk.submit("Inject")
    expect(desk.pane("plans")).to_contain_text(f"Signal failure: {SIGNAL}")

    desk.skip_to("Quarry Siding comes into sight")
    report(up, "Request authority")
    authorise(control, up, "Hazelgrove", "Carlwood", "Wait at the yard limit", down.call_sign)
    take_staff(up, "carlwood-hazelgrove")
    up.write_register(up.call_sign, "departed", "staff")
    up.do("work_signal", "HG6")
    drive(up, "Carlwood", "Yard limit", 25)
    desk.skip_to(f"{up.call_sign} leaves Hazelgrove yard")
    # Until the driver reports, the desk can see that Train Control's record is behind.
    gap = desk.look_in("controller", "Diagram").get_by_role("row", name=up.call_sign).first
    expect(gap.get_by_role("cell")).to_contain_text(["at Hazelgrove", "in Carlwood"])
    report(up, "Departure", {"Departed from": "Hazelgrove"})
    drive(up, "Carlwood", "Yard limit", 40)

    heard = up.calls("").all_inner_texts()
    up.page.reload()
    expect(up.calls("")).to_have_text(heard, use_inner_text=True)
    expect(up.page.locator("h1")).to_have_text(f"Driver of {up.call_sign}")
    expect(desk.seat("driver-2")).to_contain_text("Jo Nguyen Connected")

    desk.skip_to(f"{down.call_sign} comes to a stand")
    down.do("walk_in")
    down.do("set_points", "CW11")
    down.do("work_signal", "CW3")
    drive(down, "Carlwood", "End of main/loop", 15)
    desk.skip_to(f"{down.call_sign} comes to a stand at Carlwood")
    arrive(down, "Loop")
    entry = {"Location": "Carlwood", "Road": "Main line"}
    instruct(control, up, "Authorities: Enter the yard", entry)

    desk.skip_to(f"{up.call_sign} comes to a stand")
    expect(assessor.locator("#failures")).to_contain_text(SIGNAL)
    expect(desk.pane("plans")).to_contain_text("No fault or slip is waiting.")
    up.do("walk_in")
    up.do("work_signal", "CW4")
    expect(up.logged("but it stays at STOP")).to_have_count(1)
    at_signal = "Signals at STOP: Standing at a signal"
    up.say("Train Control", at_signal, {"Train": up.call_sign, "Signal": SIGNAL})
    control.pane("enquiry").get_by_role("combobox").select_option("CW4")
    for record in ("movements", "work_on_track"):
        control.do("consult", record)
    block = {
        "The last train": "Has left the block complete",
        "The block": "Is reported not obstructed",
    }
    advice = "Signals at STOP: Advise on the block ahead"
    control.say(up.call_sign, advice, block | {"Signal": SIGNAL})
    expect(up.calls("The block is reported not obstructed")).to_have_count(1)
    drive(up, "Carlwood", "End of main", 25)
    desk.skip_to(f"{up.call_sign} comes to a stand at Carlwood")
    expect(desk.logged(r"passes Carlwood Up Home \(CW4\) at STOP")).to_have_count(1)
    arrive(up, "Main line")

    leave = {
        "Points": "Carlwood loop points, Down end (CW12)",
        "Leave them set": "For the main line",
        "Leave the signals": "At STOP",
    }
    instruct(control, down, "Instructions: Leave points and signals", leave)
    for driver, to, section, points, signal in (
        (down, "Hazelgrove", "carlwood-hazelgrove", "CW12", "CW7"),
        (up, "Tarana", "tarana-carlwood", "CW11", "CW6"),
    ):
        authorise(control, driver, "Carlwood", to, "Main line")
        take_staff(driver, section)
        driver.write_register(driver.call_sign, "departed", "staff")
        driver.do("set_points", points)
        driver.do("work_signal", signal)
    drive(down, "Carlwood", "Rear clear of CW12", 15)
    drive(up, "Tarana", "Yard limit", 25)
    desk.skip_to(f"{up.call_sign} leaves Carlwood yard")
    report(up, "Departure", {"Departed from": "Carlwood"})
    desk.skip_to(f"{down.call_sign} comes to a stand at Carlwood", times=2)
    down.do("set_points", "CW12")
    drive(down, "Hazelgrove", "Yard limit", 25)
    desk.skip_to(f"{down.call_sign} leaves Carlwood yard")
    report(down, "Departure", {"Departed from": "Carlwood"})

    assert desk.pane("breaches").get_by_role("listitem").all_inner_texts() == []
    assert desk.page_overflow() == [0, 0]
    desk.end()
    for name in ("Alex Example", "Mere Tāmaki", "Jo Nguyen"):
        expect(assessor.get_by_role("region", name=f"Summary for {name}")).to_be_visible()
    expect(assessor.get_by_text("No breach was recorded against this person.")).to_have_count(3)
