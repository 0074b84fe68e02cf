"""Tests of the running product: `bilex serve` with its real workers, and Chromium."""

import os
import shutil
import tempfile

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server import PASSWORD, Server

PATIENCE = 60_000  # milliseconds; enough on a loaded machine, and only a failing test waits that long
expect.set_options(timeout=PATIENCE)


def follow(locator):
    """Clicks what opens another page, and waits for its scripts: its buttons can be seen before they work."""
    with locator.page.expect_navigation():
        locator.click()


@pytest.fixture(scope="module")
def folder():
    """Not pytest's own, which insists on being closed to the user that Postgres runs as under root."""
    with tempfile.TemporaryDirectory(prefix="bilex-") as path:
        yield path


@pytest.fixture(scope="module")
def server(folder):
    """One for each test file, not yet started. Most files ask for `owner` instead."""
    running = Server(f"{folder}/server")
    yield running
    running.stop()


@pytest.fixture(scope="module")
def owner(server):
    """Starts the server with the sample project after its run, as project 1, and gives its owner's client."""
    return server.start_with_sample().user("owner")


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Django refuses to query while Playwright's event loop runs in the thread.
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture(scope="module")
def sessions():
    """Each user's cookies, since checking a password is slow on purpose."""
    return {}


@pytest.fixture
def open_page(browser, server, sessions):
    """A new browser profile, logged in if a name is given. A script error or a blocked resource fails the test."""
    contexts, errors = [], []

    def opened(name=None, **options):
        contexts.append(
            browser.new_context(base_url=server.url, **{"viewport": {"width": 1024, "height": 768}} | options)
        )
        contexts[-1].set_default_timeout(PATIENCE)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        page.on(
            "dialog",
            lambda dialog: dialog.accept() if dialog.type != "alert" else errors.append("alert") or dialog.dismiss(),
        )
        if name:
            log_in(page, name)
        return page

    def log_in(page, name):
        page.context.add_cookies(sessions.get(name, []))
        page.goto("/")
        if "/login/" in page.url:
            page.fill("[name=username]", name)
            page.fill("[name=password]", PASSWORD)
            page.keyboard.press("Enter")
            page.wait_for_url(f"{server.url}/")
            sessions[name] = page.context.cookies()

    yield opened
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def review(open_page, server, owner):
    """Opens the sample project's review page, with no decisions, comments or entries."""
    server.wait_until_idle()
    server.sql("TRUNCATE review_decision, lexicon_concept, review_comment CASCADE")

    def opened(query=""):
        page = open_page("owner")
        page.goto(f"/projects/1/review/{query}")
        expect(page.locator("#candidates > li")).to_have_count(20)
        return page

    return opened
