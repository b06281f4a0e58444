from playwright.sync_api import expect


def test_a_volunteer_is_added_signs_in_and_changes_their_password(page, sign_in):
    sign_in(page, "administrator")
    expect(page.get_by_text("This organisation and its people are fictitious")).to_be_visible()
    page.get_by_role("navigation").get_by_role("link", name="People").click()
    page.get_by_role("link", name="Add a person").click()
    page.get_by_label("Given name").fill("Mere")
    page.get_by_label("Family name").fill("Tāmaki")
    page.get_by_role("button", name="Add person").dblclick()
    username = page.locator("#new-username").inner_text()
    password = page.locator("#new-password").inner_text()

    page.locator(".account summary").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("Username or email").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()

    page.locator(".account summary").click()
    page.get_by_role("link", name="Change password").click()
    page.get_by_label("Old password").fill(password)
    page.get_by_label("New password", exact=True).fill("up distant at caution")
    page.get_by_label("New password confirmation").fill("up distant at caution")
    page.get_by_role("button", name="Change password").click()
    expect(page.get_by_role("status")).to_have_text("Your password has been changed.")
