import re

import pytest
from playwright.sync_api import expect

from tests.server import manage

RECORD = """
from django_scopes import scopes_disabled
from apps.accounts.models import Person
from tests.drills.recorded import runaway
with scopes_disabled():
    trainee = Person.objects.get(user__username="demo-trainee")
print(runaway(trainee).pk)
"""

CARRY_ON = """async ([changes, elapsed]) => {
  const { carriedOn } = await import("/static/js/diagram/motion.js");
  const { line } = JSON.parse(document.querySelector("#recording").textContent).setting;
  const pieces = [["carlwood.loop", 207900000, 208000000]];
  const train = { direction: "down", head: 208000000, length: 100000, pieces, kmh: 36, ...changes };
  const moved = carriedOn(line, train, elapsed);
  return [moved.kmh, moved.pieces];
}"""


@pytest.fixture
def address(server):
    """The debrief of a drill in which 1B11 ran away from Tarana, and into 6N22."""
    done = manage(server.home, "shell", "--no-imports", "--command", RECORD)
    assert done.returncode == 0, done.stderr
    return f"/drills/{done.stdout.strip()}/debrief/"


def test_replaying_a_collision(address, page, sign_in):
    sign_in(page, "trainee").goto(address)
    clock, log = page.get_by_role("timer"), page.locator(".replay-log ol")
    trains = page.locator(".dg .dg-train")

    breach = page.get_by_role("article").filter(has_text="ST-01").first
    breach.get_by_role("link", name="Show this moment").click()
    expect(clock).to_have_text(breach.locator("time").inner_text().removeprefix("at "))
    expect(page.locator(".replay-caption")).to_contain_text("neither its staff nor a ticket")
    expect(page.get_by_role("slider")).to_be_focused()

    # The driver could not see the other train, and was never told of the breach.
    expect(trains).to_have_count(2)
    expect(log).to_contain_text("neither its staff nor a ticket")
    page.get_by_role("radio", name="Driver of 1B11").check()
    expect(trains).to_have_count(1)
    expect(log).not_to_contain_text("neither its staff nor a ticket")
    page.get_by_role("radio", name="Train Control").check()
    expect(trains.first).to_have_accessible_name(re.compile("1B11.*reported"))
    expect(page.locator(".dg .dg-lamp:not(.is-unknown)")).to_have_count(0)
    expect(log).not_to_contain_text("1B11 moves off.")

    page.get_by_role("radio", name="What was true").check()
    page.get_by_role("button", name=re.compile("^Incident at")).click()
    expect(log.locator(".is-past.is-incident")).to_contain_text("collides")
    left, right = (tag.bounding_box() for tag in page.locator(".dg-tag").all())
    assert left["x"] + left["width"] <= right["x"]

    page.get_by_role("slider").press("ArrowLeft")
    expect(log.locator(".is-past.is-incident")).to_have_count(0)
    page.get_by_role("slider").press("Space")
    expect(log.locator(".is-past.is-incident")).to_have_count(1)
    expect(page.get_by_role("button", name="Play")).to_be_visible()

    # From 10 m/s at 0.5 m/s², a train stops in 100 m: past the end of the loop, and for good.
    stood = [0, [["carlwood.loop", 208_000_000, 208_065_000], ["main", 208_065_000, 208_100_000]]]
    for elapsed in (20_000, 600_000):
        assert page.evaluate(CARRY_ON, [{"acceleration": -0.5}, elapsed]) == stood


def test_on_a_phone_and_without_scripts(address, new_page, sign_in):
    phone = sign_in(new_page(viewport={"width": 390, "height": 844}), "trainee")
    phone.goto(address)
    phone.get_by_role("link", name="Show this moment").last.click()
    expect(phone.locator('[data-train="1B11"] .dg-tag')).to_be_in_viewport(ratio=1)
    assert phone.evaluate("document.documentElement.scrollWidth") == 390

    plain = sign_in(new_page(java_script_enabled=False), "trainee")
    plain.goto(address)
    expect(plain.get_by_role("article").first).to_contain_text("What should have been done")
    expect(plain.locator("#replay")).to_be_hidden()
