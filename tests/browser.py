"""A page of the Chromium found on PATH, which records what goes wrong and what it fetches."""

import shutil
from types import SimpleNamespace

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")
# Chromium calls home as it starts, unless told not to.
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


# Playwright runs an event loop while it is open, so it closes before other modules' tests.
@pytest.fixture(scope="module")
def chromium():
    if not (program := next(filter(None, map(shutil.which, _NAMES)), None)):
        pytest.skip("No Chromium on PATH: install it (apt-get install chromium) to run this test")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def tab(chromium):
    """`page` is Playwright's, `errors` are the console's, and `requests` are URLs."""
    context = chromium.new_context(viewport={"width": 1280, "height": 800})
    page, errors, requests = context.new_page(), [], []
    page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    yield SimpleNamespace(page=page, errors=errors, requests=requests)
    context.close()
