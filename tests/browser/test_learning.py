from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844}


def test_a_trainers_ordering_question_is_answered_by_keyboard_and_a_test_is_saved(
    page, new_page, sign_in
):
    sign_in(page, "assessor").goto("/learn/questions/as-02-a/")
    page.get_by_label("Kind").select_option("order")
    expect(page.get_by_label("Wrong answers")).to_be_hidden()
    page.get_by_label("Steps").fill("Ask\nRead back\nGo")
    page.get_by_role("button", name="Save the question").click()
    expect(page.get_by_text("The question is saved.")).to_be_visible()

    phone = sign_in(new_page(viewport=PHONE), "trainee")
    phone.get_by_role("link", name="Learn your job").click()
    phone.get_by_role("button", name="Answer questions").click()
    phone.wait_for_url("**/1/")
    while not phone.get_by_role("button", name="Move up: Go").count():
        with phone.expect_navigation():
            phone.locator(".strip [aria-current] + li a").click()
    for step in ["Read back", "Ask", "Go"]:
        phone.get_by_label(f"Move {'down' if step == 'Go' else 'up'}: {step}").focus()
        phone.keyboard.press("Enter")
        phone.keyboard.press("Space")
    expect(phone.get_by_label("Move down: Go")).to_be_focused()
    expect(phone.locator(".ordering span")).to_have_text(["Ask", "Read back", "Go"])
    phone.get_by_role("button", name="Check my answer").press("Enter")
    expect(phone.get_by_text("Right.", exact=True)).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    phone.goto("/learn/paths/othr/driver/")
    phone.get_by_text("4. Be assessed").click()
    phone.get_by_role("button", name="Sit the assessment test").click()
    phone.wait_for_url("**/1/")
    while not phone.get_by_role("radio").count():
        with phone.expect_navigation():
            phone.get_by_role("button", name="Next").click()
    phone.get_by_role("radio").nth(2).check()
    expect(phone.locator("[data-saved]")).to_have_text("Saved")
    phone.goto(phone.url)
    expect(phone.get_by_role("radio").nth(2)).to_be_checked()
    phone.get_by_role("button", name="Review and hand in").click()
    phone.get_by_role("button", name="Hand in", exact=True).click()
    expect(phone.get_by_text("Not passed")).to_be_visible()

    page.get_by_role("link", name="Assessments").click()
    expect(page.get_by_role("row").filter(has_text="Alex Example")).to_be_visible()
