"""A Protection Officer on a phone, from the request to the hand-back."""

from playwright.sync_api import expect

from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}


class Officer(Coached):
    def wheel_to(self, km):
        box = self.reveal(".toa-plan").get_by_label("Kilometre of the wheel")
        box.fill(str(km))
        box.blur()

    def do_say(self, phrase, to=None, values=None):
        """From the job sheet, where the call is offered there."""
        offer = f'.toa-job .tool[data-target="{phrase}"]'
        if not self.page.locator(offer).count():
            super().do_say(phrase, to, values)
            return
        self.reveal(offer).click()
        form = self.page.locator(".toa-call")
        if (copy := form.locator("> .link-button")).count():
            copy.click()
        else:
            self.write(form, values or {})
        self.press(form.get_by_role("button", name="Transmit"))

    def do_go(self, km):
        self.wheel_to(km)
        self.press(self.page.get_by_role("button", name="Go there"))

    def do_place_protection(self, item, km, road="main"):
        self.wheel_to(km)
        if (track := self.page.locator(f'[name=site-road][value="{road}"]')).count():
            track.check()
        self.press(self.page.locator(f"[data-do=place_protection][data-target={item}]"))


def test_a_protection_officer_goes_from_request_to_hand_back_on_a_phone(new_page, sign_in):
    page = sign_in(new_page(**PHONE), "trainee")
    officer = Officer.start(page, "toa-behind-a-train", "officer", seed=1)

    officer.follow(until=lambda advice: advice["do"] == "send_on")
    plan = officer.reveal("[data-strip=Plan]")
    expect(plan.locator("[data-item=detonator]")).to_have_count(6)
    expect(plan.locator("[data-item=flag]")).to_have_count(2)
    expect(page.locator(".toa-reading")).to_contain_text("500 m from the")
    page.get_by_role("button", name="1 m Down", exact=True).tap()
    expect(page.locator(".toa-reading")).to_contain_text("501 m from the")
    plan.tap()
    expect(page.locator(".toa-reading")).to_contain_text("inside the worksite")
    assert officer.page_overflow() == [0, 0]

    officer.follow()
    expect(page.locator("[data-item]")).to_have_count(0)
    expect(page.locator("[data-sheet=toa_form] .paper-stamp")).to_have_text("fulfilled")
    said = {step["values"].get("phrase") for step in officer.done}
    assert {"request_toa", "train_passed", "repeat_toa", "ask_blocking", "hand_back"} <= said

    officer.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
