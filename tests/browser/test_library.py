from playwright.sync_api import expect


def test_looking_up_a_duty_and_changing_its_rulebook(page, sign_in):
    sign_in(page, "administrator").goto("/rules/")
    page.get_by_role("searchbox").fill("sighting the staff")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("link", name="ST-04").click()
    page.get_by_role("link", name="Watch it go wrong").click()

    caption, clock = page.locator(".replay-caption"), page.get_by_role("timer")
    expect(page.locator(".dg .dg-train").first).to_be_visible()
    expect(caption).to_be_empty()
    moment = page.locator(".cases a[data-at]").first
    moment.click()
    expect(clock).to_have_text(moment.inner_text())
    expect(caption).to_contain_text("Breach, ST-04")

    # The bots play several drills before the review is shown.
    page.set_default_timeout(60_000)
    page.goto("/rules/rulebooks/othr/issue/")
    page.get_by_label("Why it is issued").fill("Our signals are slow.")
    page.get_by_label("Extra wait at a permissive signal").fill("90")
    page.get_by_role("button", name="Review the changes").click()
    page.get_by_role("button", name="Issue this version").click()
    page.get_by_role("link", name="Who needs a refresher").click()
    page.get_by_role("link", name="Assign one refresher to all").click()
    page.get_by_role("button", name="Assign").click()

    expect(page.get_by_role("status")).to_contain_text("each person’s Learn page")
