"""A real server and a real browser. Any page error, console error or traceback fails the test."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.server import USERNAMES, serving

DESKTOP = {"width": 1366, "height": 900}


@pytest.fixture
def server(tmp_path):
    """`manage.py serve` on a free port, with a new demo: `.url`, `.passwords` and `.home`."""
    with serving(tmp_path) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


# Playwright keeps an event loop running in this thread, and Django and pytest-asyncio refuse to
# work beside one. So it must stop when each test ends.
@pytest.fixture
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "There is no chromium on PATH. Run scripts/setup."
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        yield launched
        launched.close()


@pytest.fixture
def new_page(server, browser):
    """Open a page with its own cookies. Options go to Playwright's `new_context`."""
    errors = []

    def note_console_error(message):
        if message.type == "error":
            errors.append(f"{message.text} ({message.location['url']})")

    def open_page(**options):
        page = browser.new_context(
            **{"base_url": server.url, "viewport": DESKTOP, **options}
        ).new_page()
        page.on("pageerror", lambda error: errors.append(error.stack or error.message))
        page.on("console", note_console_error)
        return page

    yield open_page
    assert errors == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in(server):
    """Sign a page in to the demo as "trainee", "assessor" or "administrator"."""

    def sign_in(page, role):
        page.context.clear_cookies()
        page.goto("/sign-in/")
        page.get_by_label("Username or email").fill(USERNAMES[role])
        page.get_by_label("Password").fill(server.passwords[USERNAMES[role]])
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("/")
        return page

    return sign_in
