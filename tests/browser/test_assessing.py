from playwright.sync_api import expect

from tests.browser.assessing import open_assessment, record

PHONE = {"width": 390, "height": 844}


def test_an_assessor_on_a_phone_observes_sets_a_breach_aside_and_decides(new_page, sign_in):
    page = sign_in(new_page(viewport=PHONE), "assessor")
    open_assessment(page, "Jordan Notreal")
    suggestion = page.get_by_role("heading", name="Suggestion")
    expect(suggestion).to_contain_text("Not Yet Competent")

    moment = page.get_by_role("link", name="Kept at").first
    time = moment.text_content()[-8:]
    moment.click()
    expect(page.locator(".transport-clock")).to_have_text(time)
    page.go_back()

    page.get_by_role("link", name="Observe on the job").click()
    page.get_by_label("Where, and on what work").fill("Evening shift")
    page.get_by_role("group", name="Communicates clearly").get_by_label("Met", exact=True).check()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    page.get_by_role("button", name="Add to the evidence").click()

    page.get_by_text("Set this aside").first.click()
    page.get_by_label("Reason for setting it aside").first.fill("The headset failed.")
    page.get_by_role("button", name="Update the suggestion").first.click()
    expect(suggestion).not_to_contain_text("Not Yet")
    record(page, "Competent", "Careful work.")
    expect(page.get_by_text("is recorded as valid through")).to_be_visible()
    expect(page.get_by_text("Set aside: The headset failed.")).to_be_visible()
