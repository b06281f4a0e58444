"""A trainer builds, checks and publishes a line that was never shipped. A trainee plays it."""

from playwright.sync_api import expect

from apps.scenarios import documents
from tests.browser.coached import Coached
from tests.browser.console import NO_BREACH, shared_server  # noqa: F401

STATIONS = {"Wattle Flat": 10, "Currawong": 14.5, "Ironbark": 19, "Dry Creek": 23, "Yarran": 28.2}
SLOW = {"timeout": 30_000}


def test_a_five_station_line_is_built_checked_published_and_played(page, sign_in):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def blank(label):
        return page.get_by_label(label, exact=True)

    sign_in(page, "assessor").get_by_role("link", name="Author").click()
    press("Start writing")
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text("Locations, row 1, Name: this is missing")
    for row, (name, km) in enumerate(STATIONS.items(), start=1):
        if row > 2:
            press("Add a location")
        blank(f"Name, location {row}").fill(name)
        blank(f"Kilometre, location {row}").fill(str(km))
    blank("Siding (m), location 3").fill("120")
    blank("Loop (m), location 2").fill("800")
    expect(verdict).to_contain_text("row 2 (Currawong), Yard (m): the yard at Currawong", **SLOW)
    expect(blank("Yard (m), location 2")).to_have_attribute("aria-invalid", "true")
    blank("Yard (m), location 2").fill("1100")
    expect(page.locator("#diagram svg.dg")).to_contain_text("Yarran", ignore_case=True, **SLOW)
    blank("Staff starts at, section 1").select_option(label="Currawong")

    press("Trains")
    press("Add a train")
    blank("Number").fill("3W15")
    blank("Go to").select_option(label="Ironbark")
    press("Faults and slips")
    press("Add a slip")
    blank("Seat").select_option("driver-1")
    blank("The mistake").select_option("garbles_read_back")
    press("Add a fault")
    blank("What goes wrong").select_option("signal_fails")
    blank("Signal").select_option("YA3")
    press("About")
    blank("Title").fill("Down to Ironbark")
    press("YAML")
    yaml = blank("The drill in YAML")
    written = yaml.input_value()
    yaml.fill(written + "vary: [\n")
    press("Apply the changes")
    expect(verdict).to_contain_text("is not valid YAML", **SLOW)
    yaml.fill(written + "vary: {start: {one_of: ['07:10', '16:45']}}\n")
    press("Apply the changes")
    press("About")
    blank("Start time").fill("$start")
    blank("Time limit (min)").fill("4")

    press("Check with the bots")
    report = page.locator("#report")
    expect(report).to_contain_text("could not finish it", **SLOW)
    expect(report).to_contain_text("Goal not met: Finish the work of 3W15.")
    page.get_by_role("link", name="Edit").click()
    blank("Staff starts at, section 1").select_option("")
    press("About")
    expect(blank("Start time")).to_have_value("$start")
    blank("Time limit (min)").fill("90")
    press("Check with the bots")
    expect(report).to_contain_text("It can be finished lawfully", **SLOW)
    expect(report.get_by_role("link", name="ST-01")).to_be_visible()
    press("Publish version 1")

    sign_in(page, "trainee").goto("/drills/")
    page.get_by_role("link", name="Down to Ironbark").click()
    cab = Coached.start(page, page.url.split("/")[-2], "driver-1")
    cab.follow()
    cab.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()
    expect(page.locator("h1")).to_have_text("Down to Ironbark (own drill, v1)")
    assert [step["do"] for step in cab.done].count("take_staff") == 2


def test_editing_a_copy_leaves_the_rest_of_it_as_it_was(page, sign_in):
    sign_in(page, "administrator").goto("/author/")
    page.get_by_label("Drill to copy").select_option("drill toa-attended-yard")
    page.get_by_role("button", name="Make a copy").click()
    expect(page.locator("#verdict")).to_contain_text("It all fits together")
    address = page.url
    before = page.request.get(f"{address}scenario.yaml").text()
    assert "\nvary:" in before
    assert "\nsetup:" in before
    other = page.context.new_page()
    other.goto(address)

    for tab in ("Trains", "Seats", "Goals", "Faults and slips", "About"):
        page.get_by_role("button", name=tab, exact=True).click()
    page.get_by_label("Title").fill("Ours")
    expect(page.locator("#saved")).to_have_text("Saved", **SLOW)
    after = page.request.get(f"{address}scenario.yaml").text()
    assert documents.parse(after, "").data == documents.parse(before, "").data | {"title": "Ours"}

    other.get_by_label("Name of the line").fill("Theirs")
    expect(other.locator("#verdict")).to_contain_text("from another window", **SLOW)
    other.get_by_role("button", name="Keep mine").click()
    expect(other.locator("#saved")).to_have_text("Saved", **SLOW)
    assert "name: Theirs" in page.request.get(f"{address}layout.yaml").text()
