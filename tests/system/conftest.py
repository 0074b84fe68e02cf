"""Tests of the running product: `bilex serve` with its real workers, and Chromium."""

import os
import shutil
import tempfile

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server import PASSWORD, Server

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def folder():
    """Not pytest's own, which insists on being closed to the user that Postgres runs as under root."""
    with tempfile.TemporaryDirectory(prefix="bilex-") as path:
        yield path


@pytest.fixture(scope="module")
def server(folder):
    running = Server(f"{folder}/server")
    yield running
    running.stop()


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture
def open_page(browser, server):
    """A new browser profile, logged in if a name is given. A script error or a blocked resource fails the test."""
    contexts, errors = [], []

    def opened(name=None, **options):
        contexts.append(
            browser.new_context(base_url=server.url, **{"viewport": {"width": 1024, "height": 768}} | options)
        )
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        page.on(
            "dialog",
            lambda dialog: dialog.accept() if dialog.type != "alert" else errors.append("alert") or dialog.dismiss(),
        )
        if name:
            page.goto("/login/")
            page.fill("[name=username]", name)
            page.fill("[name=password]", PASSWORD)
            page.keyboard.press("Enter")
            page.wait_for_url(f"{server.url}/")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert errors == []
