"""The cab, the yard and the tokens, worked as a trainee works them."""

from playwright.sync_api import expect

from tests.browser.console import Console, shared_server, shared_sign_in  # noqa: F401

MOST_TABS = 80


def take_seat(page, slug, seat):
    console = Console.start(page, slug, seat, "practice", seed=1)
    return console, console.sign_on()


def tab_to(page, control):
    control.wait_for()
    for _ in range(MOST_TABS):
        if control.evaluate("control => control === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"The keyboard never reached {control}.")


def test_a_staff_shows_nothing_of_its_section_until_it_is_read(page, sign_in):
    console, _ = take_seat(sign_in(page, "trainee"), "first-trip", "signaller-oberon")
    console.do("take_staff")
    hand = console.pane("tokens").get_by_role("region", name="In your hand")
    expect(hand.get_by_role("img")).to_have_accessible_name("Staff: Engraving turned away")
    markup = hand.evaluate("hand => hand.outerHTML").lower()
    assert [word for word in ("hazelgrove", "white", "square", "aperture") if word in markup] == []

    console.press(hand.get_by_role("button", name="Turn it over and read it"))

    expect(hand.get_by_role("img")).to_have_text("HAZELGROVE\N{EN DASH}OBERON · WHITE")
    expect(hand).to_contain_text("white, square")


def test_a_signaller_issues_a_ticket_and_clears_a_signal_by_keyboard_alone(page, sign_in):
    console, trains = take_seat(sign_in(page, "trainee"), "ticket-then-staff", "signaller-tarana")
    tokens = console.pane("tokens")
    for name in ("Take the staff", "Unlock with the staff"):
        tab_to(page, tokens.get_by_role("button", name=name))
        page.keyboard.press("Enter")
    train = tokens.get_by_label("Ticket for train")
    tab_to(page, train)
    expect(train).to_have_value("")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")

    expect(tokens.locator(".token-held .ticket")).to_contain_text(
        f"Train {trains[0]} from Tarana to Carlwood"
    )
    expect(tokens).to_contain_text("Red · round · locked")

    lever = console.pane("yard").get_by_role("button", name="Lever TA5")
    tab_to(page, lever)
    page.keyboard.press("Space")
    expect(lever).to_have_accessible_name("Lever TA5, Down Main Starting, PROCEED")


def test_a_driver_sets_a_stop_and_stands_at_it(page, sign_in):
    console, _ = take_seat(sign_in(page, "trainee"), "first-trip", "driver-1")
    cab = console.pane("cab")
    stop = cab.locator(".stop-words")
    console.do("change_ends")
    cab.get_by_label("Stop at kilometre").fill("222.1")
    cab.get_by_role("button", name="Set stop").click()
    expect(cab.get_by_role("alert")).to_have_text("222.1 km is not ahead of you.")
    expect(stop).to_contain_text("No stop set")

    cab.get_by_role("button", name="222.5 km post").click()
    console.press(cab.get_by_role("button", name="10 km/h", exact=True))
    # The stop outlasts both the brake and a change of speed.
    console.press(cab.get_by_role("button", name="Brake", exact=True))
    console.press(cab.get_by_role("button", name="15 km/h", exact=True))
    expect(console.logged(r"set to 15 km/h, to stop at 222\.5 km")).to_have_count(1)
    console.skip_until(stop.filter(has_text="No stop set"))

    expect(cab.locator(".cab-readings")).to_contain_text("222.500")
    expect(cab.locator("[data-position]")).to_have_text(
        "Standing on the main at Oberon, wholly in clear."
    )
