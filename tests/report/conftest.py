import pytest
from playwright.sync_api import sync_playwright

from scripts.browser import launch, open_page


@pytest.fixture(scope="session")
def browser(program):
    with sync_playwright() as playwright:
        browser = launch(playwright, program("chromium", "chromium-browser"))
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """`visit(path)` opens a page from disk. The test fails if the page reports an error or asks for anything more."""
    contexts, complaints = [], []

    def opened(path, webgl=True, **settings):
        settings = {"viewport": {"width": 1280, "height": 720}, "reduced_motion": "reduce"} | settings
        context = browser.new_context(offline=True, **settings)
        contexts.append(context)
        context.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        context.on("weberror", lambda error: complaints.append(error.error))
        context.on("request", lambda request: is_local_page(request) or complaints.append(request.url))
        return open_page(context, path, webgl)

    yield opened
    for context in contexts:
        context.close()
    assert complaints == []


def is_local_page(request):
    return request.is_navigation_request() and request.url.startswith("file:")
