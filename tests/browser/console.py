"""Works a console as a trainee would: by reading the page and clicking on it."""

import re

import pytest
from playwright.sync_api import expect

MOST_SKIPS = 60
NO_BREACH = "No breach was recorded against this seat."
FIRST_TRIP_AUTHORITY = {
    "From": "Oberon",
    "To": "Hazelgrove",
    "Token": "With the staff",
    "On arrival": "Main line",
}
_cookies = {}


@pytest.fixture(name="server", scope="module")
def shared_server(lasting_server):
    """Import this to share one server, where each test keeps to a drill of its own."""
    yield lasting_server
    assert "Traceback" not in lasting_server.log.read_text()


@pytest.fixture(name="sign_in")
def shared_sign_in(sign_in, server):
    """With a shared server, each role signs in once and later pages are given its cookies."""

    def resume(page, role):
        key = server.home, role
        if key in _cookies:
            page.context.add_cookies(_cookies[key])
        else:
            _cookies[key] = sign_in(page, role).context.cookies()
        return page

    return resume


class Console:
    def __init__(self, page):
        self.page = page
        self.radio = self.pane("radio")
        self.box = self.radio.get_by_label("Your words")

    @classmethod
    def start(cls, page, slug, seat, mode, seed=None):
        page.goto(f"/drills/start/{slug}/")
        return cls.take_seat(page, seat, mode, seed)

    @classmethod
    def take_seat(cls, page, seat, mode, seed=None):
        """From a drill's own page, as far as the briefing."""
        page.locator(f"[name=seat][value={seat}]").check()
        page.locator(f"[name=mode][value={mode}]").check()
        if seed is not None:
            page.get_by_text("Repeat a particular variation").click()
            page.locator("[name=seed]").fill(str(seed))
        page.get_by_role("button", name="Start the drill").click()
        return cls(page)

    def sign_on(self, clock="1×"):
        """Leave the briefing, with the train numbers that it gave."""
        briefing = self.page.get_by_role("dialog")
        briefing.wait_for()
        trains = briefing.locator("[data-train]").all_inner_texts()
        briefing.get_by_role("button", name="Sign on").click()
        expect(self.page.locator(".clock-rate")).to_have_text(clock)
        self.call_sign = self.page.locator("h1").inner_text().removeprefix("Driver of ")
        return trains

    def pane(self, area):
        return self.page.locator(f"[data-area={area}]")

    def tab(self, name):
        return self.page.locator(f"[data-tab={name}]")

    def settle(self):
        self.page.locator("#console:not([data-waiting])").wait_for()

    def press(self, control):
        """Click, and wait for the server to accept it."""
        control.click()
        self.settle()
        assert self.page.locator("#refusal").inner_text() == ""

    def do(self, action, target=None):
        aim = f'[data-target="{target}"]' if target else ""
        self.press(self.page.locator(f'button[data-do="{action}"]{aim}:visible').first)

    def skip_until(self, shown):
        for _ in range(MOST_SKIPS):
            if shown.count():
                return
            self.do("skip")
        raise AssertionError(f"Never saw {shown}:\n{self.page.locator('#panes').text_content()}")

    def calls(self, words):
        return self.radio.locator(".channel li").filter(has_text=re.compile(words))

    def logged(self, words):
        return self.pane("log").locator("li").filter(has_text=re.compile(words))

    def fill(self, form, answers):
        for label, words in answers.items():
            choices = form.get_by_role("radiogroup", name=label, exact=True)
            choices.get_by_label(words, exact=True).check()

    def say(self, to, call, answers=None, caller=None):
        """`call` is its group and its phrase: "Reports: Arrival"."""
        form = self.radio.get_by_role("form", name="Make a call")
        self.fill(form, {"Calling": to, "This is": caller or self.call_sign})
        group, phrase = call.split(": ")
        form.get_by_role("group", name="Kind of call").get_by_text(group, exact=True).click()
        form.get_by_role("group", name="Phrase").get_by_text(phrase, exact=True).click()
        self.fill(form, answers or {})
        self.press(form.get_by_role("button", name="Transmit"))

    def type(self, words):
        self.box.fill(words)
        self.box.press("Enter")
        self.settle()

    def tune(self, channel):
        self.radio.get_by_role("radiogroup", name="Channel").get_by_label(channel).check()

    def read_back(self, answers):
        form = self.radio.get_by_role("form", name="Read back")
        self.skip_until(form)
        # Only "Leave out" may be chosen already, or the form would be giving the answer away.
        assert form.locator("input:checked:not([value=''])").count() == 0
        self.fill(form, answers)
        self.press(form.get_by_role("button", name="Read back"))

    def instruct(self, to, call, answers):
        """Make a call and see its read-back through. Returns how many corrections it took."""
        self.say(to, call, answers)
        pair = self.radio.locator(".open-call[data-status=read_back] .call-words")
        for corrections in range(3):
            self.skip_until(pair)
            said, heard = pair.all_inner_texts()
            if said.split(". ", 1)[1] == heard.split("Reading back: ")[1]:
                self.do("confirm")
                return corrections
            self.do("correct")
        raise AssertionError(f"{to} never read it back as it was said.")

    def write_register(self, train, movement, token):
        entry = self.page.get_by_role("form", name="New register entry")
        for label, value in {"Train": train, "Movement": movement, "Token": token}.items():
            entry.get_by_label(label).select_option(value)
        self.do("write_register")

    def sign_off(self):
        """Finish the drill, and go on to its debrief."""
        self.skip_until(self.page.locator("[data-do=sign_off][data-due]"))
        self.do("sign_off")
        ending = self.page.get_by_role("dialog", name="Drill complete")
        ending.get_by_role("link", name="Read the debrief").click()
        self.page.wait_for_url("**/debrief/")

    def coached(self):
        """The controls that are marked out as the next step."""
        return self.page.locator("[data-do]").evaluate_all(
            """controls => controls
                .filter(control => getComputedStyle(control).outlineStyle === "dashed")
                .map(control => control.textContent)"""
        )

    def page_overflow(self):
        """How far the page itself scrolls, sideways and down."""
        return self.page.evaluate(
            """() => {
                const page = document.documentElement;
                return [page.scrollWidth - page.clientWidth, page.scrollHeight - page.clientHeight];
            }"""
        )
