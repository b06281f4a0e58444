"""Plays a seat in guided mode by clicking what the coach says, so a step with no control shows."""

import json

from tests.browser.console import Console

MOST_STEPS = 400


class Coached(Console):
    """Give a method `do_<action>(**values)` for each action that takes more than one click."""

    advice = None
    is_running = False

    def __init__(self, page):
        super().__init__(page)
        self.done = []

    @classmethod
    def start(cls, page, slug, seat, mode="guided", seed=1):
        console = cls(page)
        page.on("websocket", lambda socket: socket.on("framereceived", console.receive))
        Console.start(page, slug, seat, mode, seed)
        console.seat = seat
        console.sign_on()
        console.press(page.locator("#clock").get_by_role("button", name="Pause"))
        return console

    def receive(self, frame):
        message = json.loads(frame)
        if "coach" in message:
            self.advice = message["coach"]
            self.is_running = message["clock"]["rate"] > 0

    def follow(self, until=lambda advice: advice["do"] == "sign_off"):
        """Take each step, skipping the waits, until one that `until` picks out."""
        for _ in range(MOST_STEPS):
            # Or a call could arrive, and the advice change, in the middle of a step.
            if self.is_running:
                self.press(self.page.locator("#clock").get_by_role("button", name="Pause"))
            advice = self.advice or {"do": None}
            if advice["do"] is None:
                self.do("skip")
            elif until(advice):
                return advice
            else:
                self.done.append(advice)
                step = getattr(self, f"do_{advice['do']}", None)
                if step:
                    step(**advice["values"])
                else:
                    self.one_click(advice["do"], advice["values"])
        raise AssertionError(f"Still at it after {MOST_STEPS} steps: {self.advice}")

    def reveal(self, selector):
        """Turn to whichever tab holds a control, as the flag on the tab tells a person to."""
        control = self.page.locator(selector)
        assert control.count(), f"Nothing on the console takes this step: {self.advice}"
        for tab in [None, *self.page.locator("[data-tab]:visible").all()]:
            if tab:
                tab.click()
            if control.locator("visible=true").count():
                break
        else:
            area = control.first.evaluate("control => control.closest('.pane').dataset.area")
            self.page.locator(f".bay-tabs [data-pane={area}]:visible").click()
        return control.locator("visible=true").first

    def one_click(self, action, values):
        """Or by the plain form of an action, where the console has that."""
        if self.page.locator(f"form[data-action={action}]").count():
            form = self.reveal(f"form[data-action={action}]")
            self.write(form, values)
            self.press(form.locator(f"button[data-do={action}]"))
            return
        aims = [f'[data-target~="{value}"]' for value in values.values()]
        if "to" in values:
            aims = [f'{aim}[data-to="{values["to"]}"]' for aim in aims] + aims
        aims += [":not([data-target])", '[data-target=""]']
        found = (f'[data-do~="{action}"]{aim}' for aim in aims)
        self.press(self.reveal(next((s for s in found if self.page.locator(s).count()), "nothing")))

    def write(self, form, values):
        for name, value in values.items():
            blank = form.locator(f'[data-blank="{name}"]')
            if not blank.count():
                continue
            if blank.locator("select").count():
                blank.locator("select").select_option(value or "")
            elif blank.locator(".chips").count():
                for one in value if isinstance(value, list) else [value or ""]:
                    blank.locator(f'input[value="{one}"]').check()
            else:
                blank.locator("input").fill("" if value is None else str(value))

    def do_say(self, phrase, to=None, values=None, channel="open"):
        self.reveal(".radio-work")
        if (another := self.radio.locator(".another-call")).count():
            another.click()
        if (tuner := self.radio.locator(f'.radio-knobs input[value="{channel}"]')).count():
            tuner.check()
        form = self.radio.get_by_role("form", name="Make a call")
        self.write(form, {"to": to or "left out", "caller": self.seat})
        if (group := form.locator(f'.phrase-groups [data-target~="{phrase}"]')).count():
            group.click()
        form.locator(f'.phrase[data-target="{phrase}"]').click()
        self.write(form.locator(".slip"), values or {})
        self.press(form.locator(".transmit"))

    def do_read_back(self, call, values=None):
        form = self.reveal(f'form:has([data-do=read_back][data-target="{call}"])')
        self.write(form, values or {})
        self.press(form.locator("[data-do=read_back]"))

    def do_refuse(self, call, reason):
        self.reveal("[data-do=refuse]").click()
        self.press(self.radio.locator(f'.reasons [data-target="{call}"]').last)

    def do_fill_in(self, sheet, values=None):
        self.reveal(f'[data-do=fill_in][data-target="{sheet}"]').click()
        self.complete(values)

    def do_amend(self, paper, values=None):
        self.reveal(f'[data-do=amend][data-target="{paper}"]').click()
        self.complete(values)

    def complete(self, values):
        form = self.page.locator("form.paper")
        self.write(form, values or {})
        self.press(form.locator("button.button-primary"))

    def do_endorse(self, paper, mark="fulfilled"):
        sheet = self.reveal(f'[data-paper="{paper}"]')
        self.press(sheet.get_by_role("button", name=f"Write {mark.upper()}"))

    def do_hand_paper(self, paper, to):
        self.press(self.reveal(f'[data-do=hand_paper][data-target="{paper}"][data-to="{to}"]'))

    def do_show_paper(self, paper, to):
        self.press(self.reveal(f'[data-do=show_paper][data-target="{paper}"][data-to="{to}"]'))

    def do_write_register(self, **entry):
        form = self.reveal("form.book-line")
        for name, value in {"token": "none", **entry}.items():
            form.locator(f"[name={name}]").select_option(value)
        self.press(form.locator("[data-do=write_register]"))

    def do_drive(self, kmh, stop_at=None):
        cab = self.reveal(".cab")
        if not kmh:
            self.press(cab.get_by_role("button", name="Brake", exact=True))
            return
        if stop_at is not None:
            cab.get_by_label("Stop at kilometre").fill(str(stop_at))
            self.press(cab.get_by_role("button", name="Set stop"))
        if (notch := cab.locator(f'button[data-do=drive][data-target="{kmh:g}"]')).count():
            self.press(notch)
        else:
            cab.get_by_label("Another speed").select_option(f"{kmh:g}")
            self.settle()
