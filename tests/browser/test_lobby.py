"""A room filling up, in browsers on opposite sides of the country."""

import re

from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844}


def test_two_people_gather_by_a_code_and_share_one_clock(new_page, sign_in):
    host = sign_in(new_page(timezone_id="Australia/Sydney"), "administrator")
    guest = sign_in(new_page(timezone_id="Australia/Perth", viewport=PHONE), "trainee")
    host.goto("/drills/start/first-trip/")
    host.get_by_role("link", name="Open a room").click()
    host.get_by_role("button", name="Open the room").click()
    host.get_by_role("button", name="Take this seat as Train Control").click()
    host.get_by_role("button", name="Leave this seat").wait_for()
    assert host.locator(".qr").evaluate("image => image.decode().then(() => image.naturalWidth)")

    guest.goto("/drills/")
    guest.get_by_label("Room code").fill(host.locator(".room-code").inner_text().lower())
    guest.get_by_role("button", name="Join").click()
    guest.get_by_role("button", name="Take this seat as Driver").click()
    expect(host.locator("[data-target=driver-1]")).to_contain_text("In the lobby", timeout=15_000)
    assert guest.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    lobby = host.url
    host.get_by_role("button", name="Start the drill").click()
    guest.locator(".clock-time").wait_for()
    second_tab = host.context.new_page()
    second_tab.goto(lobby)
    expect(second_tab.get_by_text("Connected", exact=True)).to_have_count(2, timeout=15_000)
    second_tab.get_by_role("button", name="Pause").click()
    for page in (host, guest):
        page.bring_to_front()
        expect(page.locator(".clock-rate")).to_have_text("Paused")
    sydney = host.locator(".clock-time").inner_text()
    assert re.fullmatch(r"\d\d:\d\d:\d\d", sydney)
    expect(guest.locator(".clock-time")).to_have_text(sydney)
