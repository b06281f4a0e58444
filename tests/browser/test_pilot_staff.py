"""Pilot staff working, by real clicks."""

from playwright.sync_api import expect

from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401


class Planner(Coached):
    """Sets the limits on the diagram, and begins from there each call that names them."""

    def do_say(self, phrase, to=None, values=None, channel="open"):
        if phrase not in {"propose_working", "introduce_working"}:
            return super().do_say(phrase, to, values, channel)
        plan = self.pane("indicator")
        tool = plan.get_by_role("button", name="Set the limits")
        if tool.get_attribute("aria-pressed") == "false":
            tool.click()
            # A level line has no height, which Playwright takes for hidden.
            road = plan.locator(f'[data-road="{values["line"]}"]').bounding_box()
            self.page.mouse.click(road["x"] + 90, road["y"] + road["height"] / 2)
            for place, limit in (("start", "entry"), ("end", "exit")):
                end = values[place] if values[limit] == "stop_sign" else values[limit]
                plan.locator(f'[data-limit="{end}"]').click()
        begin = "Tell a worker" if phrase == "propose_working" else "Introduce it"
        plan.get_by_role("button", name=begin).click()
        form = self.radio.get_by_role("form", name="Make a call")
        self.write(form, {"to": to, "caller": self.seat, "staff": values["staff"]})
        return self.press(form.locator(".transmit"))


def test_a_controller_goes_from_introducing_pilot_staff_working_to_ending_it(page, sign_in):
    desk = Planner.start(sign_in(page, "trainee"), "pilot-staff-blocked-line", "controller")
    status = desk.pane("working").locator(".pilot-status")
    expect(status).to_contain_text("Not introduced")

    desk.follow(until=lambda step: step["values"].get("phrase") == "authorise_movement")
    expect(status).to_contain_text("In force")
    expect(desk.pane("indicator").locator(".dg-occupied").first).to_be_attached()
    desk.follow()
    expect(status).to_contain_text("Ended")
    desk.sign_off()

    expect(page.get_by_text(NO_BREACH)).to_be_visible()
    page.locator("#forms").get_by_role(
        "link", name="Pilot Staff Working Introduction"
    ).first.click()
    expect(page.locator(".paper")).to_contain_text("NRF 010")
    expect(page.locator(".paper-stamp")).to_have_text("fulfilled")
