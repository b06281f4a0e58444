"""A cross on Train Authorities, from the desk and from the cab, by real clicks."""

from playwright.sync_api import expect

from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server, shared_sign_in  # noqa: F401

PHONE = {"width": 390, "height": 844}


class Orders(Coached):
    def do_say(self, phrase, to=None, values=None, **rest):
        if phrase != "train_authority":
            super().do_say(phrase, to, values, **rest)
            return
        form = self.write_authority(values)
        self.write(form, {"to": to, "caller": self.seat})
        self.press(form.get_by_role("button", name="Dictate"))

    def do_read_back(self, call, values=None):
        if "instructions" not in (values or {}):
            super().do_read_back(call, values)
            return
        self.press(self.write_authority(values).get_by_role("button", name="Read back"))

    def write_authority(self, values):
        form = self.reveal(".ta-form")
        self.enter(form.get_by_role("group", name="Address"), values)
        for name in ("instructions", "supporting"):
            part = form.locator(f"[data-part={name}]")
            for line in values.get(name, []):
                part.locator(".ta-add").select_option(line["kind"])
                self.enter(part.locator("li").last, line)
        form.get_by_label("Nil").set_checked("nil" in values)
        return form

    def enter(self, within, values):
        blanks = "all => all.map(blank => [blank.name, blank.tagName])"
        for name, tag in within.locator("[name]").evaluate_all(blanks):
            blank, value = within.locator(f"[name={name}]"), str(values[name])
            (blank.select_option if tag == "SELECT" else blank.fill)(value)


def test_a_controller_sets_out_a_cross_and_replaces_a_wrong_authority(page, sign_in):
    desk = Orders.start(sign_in(page, "trainee"), "wrong-locomotive", "controller", seed=1)

    desk.follow(until=lambda advice: advice["do"] == "confirm")
    said, heard = desk.radio.locator(".open-call .call-words").all_inner_texts()
    assert "at PORT LINCOLN. Proceed to GRANTHAM. Take " in said
    assert said.split(". ", 1)[1] == heard.split("Reading back: ")[1]
    desk.follow()

    assert desk.calls("is led by locomotive").count() == 1
    assert desk.calls("Reading back: Train Authority .* is cancelled").count() == 1
    desk.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
    expect(page.get_by_text("CX-01").first).to_be_attached()


def test_a_driver_takes_down_an_authority_and_carries_out_its_cross(new_page, sign_in):
    page = sign_in(new_page(viewport=PHONE), "trainee")
    cab = Orders.start(page, "cross-with-no-radio", "driver-1", seed=1)

    advice = cab.follow(until=lambda advice: advice["do"] == "read_back")
    form = cab.reveal(".ta-form")
    assert form.locator("li").count() == 0
    cab.do_read_back(**advice["values"] | {"values": advice["values"]["values"] | {"loco": "X1"}})
    cab.skip_until(cab.calls("Negative. I say again"))
    cab.reveal(".ta-form").get_by_role("group", name="Address").get_by_label("Locomotive").fill(
        advice["values"]["values"]["loco"].lower()
    )
    cab.do("read_back")
    cab.follow(until=lambda advice: advice["values"].get("phrase") == "fulfil_train_authority")

    expect(cab.reveal(".ta-copy")).to_contain_text("Proceed to KATHERINE")
    expect(page.get_by_role("img", name="A white disc on the last vehicle")).to_be_visible()
    assert cab.page_overflow()[0] == 0
    cab.follow()
    cab.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
