"""One worker, from a line in a spreadsheet to a certificate that a stranger checks."""

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.assessing import find_competent
from tests.browser.console import FIRST_TRIP_AUTHORITY, NO_BREACH, Console

WORKER = "Siŵan Wałęsa"
ROSTER = "Surname;First name;Worker ID\r\nWałęsa;Siŵan;V-17\r\n".encode("utf-8-sig")


def test_a_worker_is_imported_drives_is_assessed_and_is_certified(page, new_page, sign_in, server):
    office = sign_in(new_page(), "administrator")
    username, password = import_the_worker(office)

    page.goto("/sign-in/")
    page.get_by_label("Username or email").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    go_to(page, "Drills")
    page.get_by_role("link", name="First trip with the staff").click()
    console = Console.take_seat(page, "driver-1", "assessment")
    drive_to_hazelgrove(console)
    console.sign_off()
    expect(page.get_by_text(NO_BREACH)).to_be_visible()

    find_competent(sign_in(page, "assessor"), WORKER)

    go_to(office, "Certificates")
    office.get_by_role("button", name="Issue all").click()
    expect(office.get_by_role("heading", name="Finished")).to_be_visible(timeout=60_000)
    expect(office.get_by_text("USI has not been verified")).to_be_visible()
    office.get_by_role("row").filter(has_text=WORKER).get_by_role("link").click()
    with office.expect_download() as download:
        office.get_by_role("link", name="Download PDF").click()
    (sheet,) = PdfReader(download.value.path()).pages
    assert WORKER in sheet.extract_text()
    notes = (note.get_object() for note in sheet.annotations)
    (link,) = {note["/A"]["/URI"] for note in notes if note["/Subtype"] == "/Link"}
    assert link.startswith(server.url)

    stranger = new_page(viewport={"width": 390, "height": 844})
    stranger.goto(link)
    expect(stranger.get_by_role("heading")).to_contain_text(["Current", WORKER])

    office.get_by_label("Reason").fill("Issued in error.")
    office.get_by_role("button", name="Revoke").click()
    expect(office.get_by_text("is revoked")).to_be_visible()
    stranger.get_by_label("Verification code").fill(link.split("/")[-2].lower().replace("-", " "))
    stranger.get_by_role("button", name="Verify").click()
    expect(stranger.get_by_role("heading", name="Revoked")).to_be_visible()


def go_to(page, section):
    page.get_by_role("navigation", name="Main").get_by_role("link", name=section).click()


def import_the_worker(page):
    """They have no email, so they are given a username and password."""
    page.goto("/people/import/")
    roster = {"name": "volunteers.csv", "mimeType": "text/csv", "buffer": ROSTER}
    page.get_by_label("CSV or XLSX file").set_input_files(roster)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import people").click()
    page.get_by_role("link", name=WORKER).click()
    page.get_by_role("button", name="Give a password").click()
    return [page.locator(f"#new-{part}").inner_text() for part in ("username", "password")]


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
