"""Chromium on a live server. Jobs run in the server's own thread, as soon as they are committed."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.db import connections
from playwright.sync_api import expect, sync_playwright

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
QUIET_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 375, "height": 740}
PATIENCE_MS = 30_000
# htmx logs these when newer typing cancels an update. One that fails logs a further error.
SUPERSEDED = ("htmx:afterRequest", "htmx:sendAbort")
# Preloading copies style sheets inline, which the content security policy forbids.
AXE_OPTIONS = {"resultTypes": ["violations"], "preload": False}


@pytest.fixture(scope="session")
def chromium_path():
    named = os.environ.get("RECALQUE_CHROMIUM")
    for name in [named] if named else BROWSER_NAMES:
        if path := shutil.which(name):
            return path
    pytest.skip("no Chromium on PATH, and RECALQUE_CHROMIUM does not name one")


@pytest.fixture(scope="package")
def browser(chromium_path, django_db_setup):
    """Playwright keeps an event loop running in this thread, so it ends with these tests."""
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        expect.set_options(timeout=PATIENCE_MS)
        chromium = playwright.chromium.launch(executable_path=chromium_path, args=QUIET_FLAGS)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def page_problems():
    """Console errors and requests to other hosts. Any left here fail the test."""
    return []


@pytest.fixture
def open_page(browser, live_server, transactional_db, page_problems):
    """Open a page in a browser of its own, as `open_page(locale="pt-BR", phone=True)`."""
    contexts = []

    def on_console(message):
        if message.type == "error" and not message.text.startswith(SUPERSEDED):
            page_problems.append(f"console: {message.text} ({message.location['url']})")

    def refuse(route):
        page_problems.append(f"request to another host: {route.request.url}")
        route.abort()

    def is_foreign(url):
        return urlsplit(url).netloc != urlsplit(live_server.url).netloc

    def open_one(locale="en-US", phone=False, **options):
        context = browser.new_context(
            base_url=live_server.url,
            locale=locale,
            viewport=PHONE if phone else DESKTOP,
            reduced_motion="reduce",  # Else contrast may be measured halfway through a fade.
            **options,
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", on_console)
        context.on("weberror", lambda failure: page_problems.append(f"script: {failure.error}"))
        context.route(is_foreign, refuse)
        return context.new_page()

    yield open_one
    for context in contexts:
        context.close()
    assert page_problems == []


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture
def sign_in():
    """Sign a page in as the `owner` or `stranger` fixture."""

    def sign(page, user):
        page.goto("/accounts/login/")
        page.fill("[name=username]", user.username)
        page.fill("[name=password]", f"{user.username}-password")
        page.press("[name=password]", "Enter")
        expect(page.locator(".account .menu-name")).to_have_text(user.username)

    return sign


@pytest.fixture
def check_page():
    """Fail on a serious accessibility finding, or on a page wider than its window."""

    def check(page):
        page.wait_for_load_state()  # A click returns before the next page has its style sheets.
        serious = [
            (finding["id"], [node["html"][:200] for node in finding["nodes"][:3]])
            for finding in Axe().run(page, options=AXE_OPTIONS).response["violations"]
            if finding["impact"] in ("serious", "critical")
        ]
        assert serious == [], page.url
        root = page.locator("html")
        assert root.evaluate("root => root.scrollWidth - root.clientWidth") <= 0, page.url

    return check
