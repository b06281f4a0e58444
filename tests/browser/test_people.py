import re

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


def test_imported_people_are_invited_and_one_signs_in_on_a_phone(page, new_page, sign_in):
    sign_in(page, "administrator").goto("/people/import/")
    roster = "Surname;First name;E-mail\nŁuk;Ola;ola@example.org\nŁuk;Jan;jan@example.org"
    file = {"name": "crew.csv", "mimeType": "text/csv", "buffer": roster.encode("utf-16")}
    page.get_by_label("CSV or XLSX file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import people").click()
    page.get_by_label("Name or number").fill("łuk")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("caption")).to_contain_text("2 people")
    page.get_by_label("Tick everyone").check()
    page.get_by_role("button", name="Invite").click()
    expect(page.get_by_role("status")).to_contain_text("2 people")

    page.get_by_role("link", name="Mail", exact=True).click()
    letter = page.locator(".letter", has_text="ola@example.org").text_content()
    phone = new_page(viewport={"width": 390, "height": 844})
    phone.goto(re.search(r"http\S+", letter)[0])
    phone.get_by_label("New password", exact=True).fill("up distant at caution")
    phone.get_by_label("New password confirmation").fill("up distant at caution")
    phone.get_by_role("button", name="Set password").click()
    expect(phone.get_by_role("heading", level=1)).to_have_text("Welcome, Ola")
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
