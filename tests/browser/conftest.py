"""Chromium, driven against the test database."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.reference import unavailable

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture
def browser(monkeypatch):
    names = (
        os.environ.get("RESIGHT_TEST_CHROMIUM", "chromium"),
        "chromium-browser",
        "google-chrome",
    )
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("Chromium is not on the PATH; set RESIGHT_TEST_CHROMIUM")
    # Playwright runs an event loop, which Django would take for a sign of async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield browser
        browser.close()


@pytest.fixture
def page(live_server, browser):
    """A page that fails the test if it logs an error."""
    page, errors = browser.new_context(base_url=live_server.url).new_page(), []
    page.on("console", lambda entry: entry.type == "error" and errors.append(entry.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    assert errors == []
