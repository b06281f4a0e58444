"""A real server and a real browser. Any page error, console error or traceback fails the test."""

import fcntl
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.server import USERNAMES, serving

DESKTOP = {"width": 1366, "height": 900}


@pytest.fixture(scope="session")
def demo_home(tmp_path_factory):
    """A data folder with the demo loaded, to copy. Parallel workers make one between them."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    home = shared / "demo-home"
    with (shared / "demo-home.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not home.exists():
            with serving(tmp_path_factory.mktemp("demo")) as running:
                pass
            shutil.copytree(running.home, home, ignore=shutil.ignore_patterns("*.log"))
    return home


@pytest.fixture(scope="session")
def lasting_server(tmp_path_factory, demo_home):
    home = shutil.copytree(demo_home, tmp_path_factory.mktemp("lasting") / "home")
    with serving(home) as running:
        yield running


@pytest.fixture
def server(tmp_path, demo_home):
    """`manage.py serve` on a free port, with a new demo: `.url`, `.passwords` and `.home`."""
    with serving(shutil.copytree(demo_home, tmp_path / "home")) as running:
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
        # Drawing the coach's pulse without a GPU would take most of a core.
        usual = {"base_url": server.url, "viewport": DESKTOP, "reduced_motion": "reduce"}
        page = browser.new_context(**usual | options).new_page()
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
