"""The clicks of an assessor."""

from playwright.sync_api import expect


def open_assessment(page, name):
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Assessments").click()
    page.get_by_role("link", name=f"Assess {name}").click()


def record(page, outcome, feedback):
    page.get_by_label(outcome, exact=True).check()
    page.get_by_label("Feedback").fill(feedback)
    page.get_by_label("Identity check").select_option(label="Photo ID sighted")
    page.get_by_role("button", name="Record decision").click()


def find_competent(page, name, feedback="Read the staff, and reported promptly."):
    """From any page. No reason is given, so this works only if Competent is the suggestion."""
    open_assessment(page, name)
    record(page, "Competent", feedback)
    expect(page.get_by_text("is recorded as valid through")).to_be_visible()
