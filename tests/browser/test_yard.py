"""A shunt, by real clicks: from the ground on a phone, and from the cab."""

from playwright.sync_api import expect

from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401

PHONE = {"viewport": {"width": 390, "height": 844}}


class Shunting(Coached):
    """Uses the yard's own controls, wherever a thing has more than one."""

    def on_card(self, action, card, words):
        self.reveal(f'.yard-card[aria-label="{card}"] [data-do={action}]')
        self.press(self.page.get_by_role("region", name=card, exact=True).get_by_text(words))

    def do_go_between(self, vehicle, end):
        self.on_card("go_between", vehicle, f"Go in at the {end.title()} end")

    def do_red_flag(self, vehicle, end, on=True):
        self.on_card("red_flag", vehicle, f"lag the {end.title()} end")

    def do_signal_driver(self, train, metres=None):
        words = "stop" if metres is None else "m”"
        self.press(self.reveal(f'[data-do=signal_driver]:has-text("{words}")'))

    def do_say(self, phrase, to=None, values=None, channel="open"):
        if phrase == "shunt_move":
            form = self.reveal('form[aria-label="Call a movement"]')
            self.write(form, values)
            self.press(form.locator("[data-do=say]"))
        elif phrase in {"distance_to_go", "clear_and_safe", "three_step_given"}:
            self.press(self.reveal(f'.tool[data-do=say][data-target="{phrase}"]'))
        else:
            super().do_say(phrase, to, values, channel)


def test_a_shunter_on_a_phone_calls_a_shunt_and_couples_under_protection(new_page, sign_in):
    page = sign_in(new_page(**PHONE), "trainee")
    console = Shunting.start(page, "three-step-and-tags", "shunter", seed=1)
    plan = console.pane("yard-plan")
    expect(plan.locator(".plan-vehicle.is-wagon")).to_have_text(["H301", "H302", "H303"])

    plan.locator(".plan-vehicle", has_text="H302").click()
    expect(plan.locator(".plan-bar")).to_contain_text("Mark: 19.96")
    console.follow(until=lambda advice: advice["do"] == "go_between")
    console.follow(until=lambda advice: advice["do"] == "connect_air")

    wagon = page.get_by_role("region", name="H303", exact=True)
    expect(wagon).to_contain_text("hoses not joined · attached")
    console.follow(until=lambda advice: advice["do"] == "step_clear")
    expect(wagon).not_to_contain_text("hoses not joined")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    calls = [step["values"]["phrase"] for step in console.done if step["do"] == "say"]
    assert calls == ["shunt_move", "request_three_step"]


def test_a_driver_shunts_blind_then_gives_protection_and_tags_the_throttle(page, sign_in):
    console = Shunting.start(sign_in(page, "trainee"), "three-step-and-tags", "driver-1", seed=1)
    controls = console.pane("shunt-controls")

    console.follow(until=lambda advice: advice["do"] == "drive")
    expect(controls).to_contain_text("propelling: you cannot see the way")
    console.press(controls.get_by_role("button", name="As called"))
    console.press(controls.get_by_role("button", name="2", exact=True))
    console.follow(until=lambda advice: advice["do"] == "lift_tag")
    expect(controls.locator(".safety-tag")).to_have_count(1)
    expect(controls.locator("[aria-pressed=true]")).to_contain_text(["Full on", "Open", "Out"])

    console.follow()
    console.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
