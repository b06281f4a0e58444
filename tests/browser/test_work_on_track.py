"""A track inspector on a phone follows a train on running information."""

from playwright.sync_api import expect

from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}


class TrackForce(Coached):
    def do_brief_group(self, **values):
        self.reveal("[aria-expanded][data-do=brief_group]").click()
        self.one_click("brief_group", values)

    def do_travel(self, vehicle, km):
        form = self.reveal(f'[data-charge="{vehicle}"] form')
        self.write(form, {"km": km})
        self.press(form.get_by_role("button", name="Travel"))


def test_an_inspector_on_a_phone_follows_a_train_on_running_information(new_page, sign_in):
    page = sign_in(new_page(**PHONE), "trainee")
    inspector = TrackForce.start(page, "hi-rail-behind-a-train", "officer", seed=1)

    inspector.follow(until=lambda advice: advice["do"] == "travel")
    expect(inspector.reveal(".track-plan")).to_contain_text("Your limits")
    expect(page.get_by_label("What you can see")).to_contain_text("end marker seen")
    assert inspector.page_overflow() == [0, 0]

    inspector.follow()
    form = page.locator("[data-sheet=running_information_form]")
    expect(form).to_contain_text("IN-FRM-051")
    expect(form).to_contain_text("Reported clear at (km)31 km")

    inspector.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
