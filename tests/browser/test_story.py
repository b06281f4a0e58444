from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.console import FIRST_TRIP_AUTHORITY, NO_BREACH, Console

TRAINEE = "Alex Example"


def test_a_trainee_drives_is_assessed_and_is_certified(page, sign_in):
    sign_in(page, "trainee")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Drills").click()
    page.get_by_role("link", name="First trip with the staff").click()
    console = Console.take_seat(page, "driver-1", "assessment")
    drive_to_hazelgrove(console)
    console.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()

    sign_in(page, "assessor")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Assessments").click()
    page.get_by_role("link", name=f"Assess {TRAINEE}").click()
    # With no reason given for going against it, this is accepted only if it was the suggestion.
    page.get_by_label("Competent", exact=True).check()
    page.get_by_label("Feedback").fill("Read the staff, and reported promptly.")
    page.get_by_role("button", name="Record decision").click()
    expect(page.get_by_text("is recorded as valid through")).to_be_visible()

    sign_in(page, "administrator")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Certificates").click()
    page.get_by_role("button", name=f"Issue certificate to {TRAINEE}").click()
    with page.expect_download() as download:
        page.get_by_role("row").filter(has_text=TRAINEE).get_by_role("link", name="PDF").click()
    (sheet,) = PdfReader(download.value.path()).pages
    assert TRAINEE in sheet.extract_text()


def drive_to_hazelgrove(console):
    (train,) = console.sign_on()
    assert console.coached() == []
    expect(console.page.locator("#coach")).to_be_hidden()

    console.say("Train Control", "Reports: Request authority", {"Train": train})
    console.read_back(FIRST_TRIP_AUTHORITY)
    console.skip_until(console.logged("hands a staff to the driver"))
    console.do("read_staff")
    expect(console.pane("tokens")).to_contain_text("In your hand")
    console.skip_until(console.logged(r"clears .* \(OB6\)"))

    cab = console.pane("cab").get_by_role("group", name="Stopping place")
    cab.get_by_role("button", name="Hazelgrove", exact=True).click()
    cab.get_by_role("button", name="End of main").click()
    console.do("drive", 25)
    console.skip_until(console.logged("comes to a stand at Hazelgrove"))

    arrival = {
        "Train": train,
        "Arrived at": "Hazelgrove",
        "Road": "Main line",
        "Standing": "Standing wholly in clear",
        "The section behind": "Is clear",
    }
    console.say("Train Control", "Reports: Arrival", arrival)
    console.write_register(train, "arrived", "staff")
    console.do("return_staff")
