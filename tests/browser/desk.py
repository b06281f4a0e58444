"""Opens a room and works the assessor's desk, by reading the page and clicking on it."""

import re

from playwright.sync_api import expect

from tests.browser.console import MOST_SKIPS, Console

DESKTOP = {"width": 1440, "height": 900}


def open_room(page, slug, mode, seed):
    """Leaves the page in the lobby, and returns the room's code."""
    page.goto(f"/drills/open/{slug}/")
    page.locator(f"[name=mode][value={mode}]").check()
    page.get_by_text("Set a particular variation").click()
    page.locator("[name=seed]").fill(str(seed))
    page.get_by_role("button", name="Open the room").click()
    return page.locator(".room-code").inner_text()


def join(page, code):
    page.goto("/drills/")
    page.get_by_label("Room code").fill(code)
    page.get_by_role("button", name="Join").click()


def take_seat(page, code, seat):
    join(page, code)
    page.locator(f"[data-target={seat}]").get_by_role("button", name="Take this seat").click()
    page.get_by_role("button", name="Leave this seat").wait_for()
    return Trainee(page)


class Trainee(Console):
    def fill(self, form, answers):
        """There are too many signals for chips, so they come as a list."""
        super().fill(form, {label: words for label, words in answers.items() if label != "Signal"})
        if "Signal" in answers:
            form.get_by_label("Signal", exact=True).select_option(label=answers["Signal"])


class Desk(Console):
    """The bar, the clock and the panes are the console's, and are worked the same way."""

    @classmethod
    def from_lobby(cls, page, link="Open the desk"):
        page.get_by_role("link", name=link).click()
        page.locator("#known[aria-busy=false]").wait_for()
        return cls(page)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        return self.page.locator(f'[data-tab="{name}"]')

    def seat(self, seat):
        return self.page.locator(f"[data-seat={seat}]")

    def look_in(self, seat, panel):
        self.press(self.seat(seat))
        self.button(panel).click()
        return self.page.locator("#known")

    def logged(self, words):
        return self.pane("traffic").locator("li").filter(has_text=re.compile(words))

    def skip_to(self, words, times=1):
        """Skip until the log has said this so many times."""
        for _ in range(MOST_SKIPS):
            if self.logged(words).count() >= times:
                return
            self.do("skip")
        raise AssertionError(f"Never saw {words}:\n{self.pane('traffic').inner_text()}")

    def submit(self, verb):
        self.page.get_by_role("dialog").get_by_role("button", name=verb, exact=True).click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def draft_signal_failure(self, signal, time):
        self.button("Inject a fault").click()
        form = self.page.get_by_role("dialog", name="Inject a fault")
        form.get_by_label("Fault").select_option(label="Signal failure")
        form.get_by_label("Signal", exact=True).select_option(signal)
        form.get_by_label("At a time").check()
        form.get_by_label("Time", exact=True).fill(time)
        return form

    def minutes_on(self, minutes):
        hour, minute, _ = map(int, self.page.locator(".clock-time").inner_text().split(":"))
        return "{:02}:{:02}".format(*divmod(hour * 60 + minute + minutes, 60))

    def end(self):
        self.button("End drill").click()
        self.button("End it and debrief").click()
        self.page.wait_for_url("**/debrief/")
