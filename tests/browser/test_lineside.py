"""Self-restoring points and the horn, worked from the cab by real clicks."""

from playwright.sync_api import expect

from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401
from tests.browser.test_train_orders import Orders


def test_a_driver_clears_points_whose_indicator_stays_red(page, sign_in):
    cab = Orders.start(sign_in(page, "trainee"), "points-indicator-stays-red", "driver-1", seed=9)

    cab.follow(until=lambda advice: advice["do"] == "remove_debris")
    machine = cab.reveal("[data-points=UR12]")
    expect(machine).to_contain_text("Hand mode. You found that ballast is jammed")
    expect(page.get_by_role("button", name="UR12 indicator, red")).to_be_attached()
    cab.follow(until=lambda advice: advice["do"] == "sound_horn")
    expect(machine).to_contain_text("Flashing yellow")
    expect(cab.reveal(".signs-passed")).to_contain_text("A location ahead sign: Union Reef")
    cab.follow()

    assert {"send_points_code", "fill_in", "sound_horn"} <= {step["do"] for step in cab.done}
    cab.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
    expect(page.get_by_text("PT-06").first).to_be_attached()
