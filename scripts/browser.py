"""Opens cadgen's pages in a headless Chromium, for the tests and for the pictures in the docs."""

from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Page, Playwright

_FLAGS = [
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]

# What a browser without WebGL answers.
_NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (type, ...options) {
  return type.includes("webgl") ? null : getContext.call(this, type, ...options);
};
"""

# In milliseconds; software WebGL on a busy machine is slow.
_PATIENCE = 120_000


def launch(playwright: Playwright, executable: str) -> Browser:
    return playwright.chromium.launch(executable_path=executable, args=_FLAGS)


def open_page(context: BrowserContext, path: Path, webgl: bool = True) -> Page:
    """Returns once the page has drawn itself, or has said that it cannot."""
    context.set_default_timeout(_PATIENCE)
    page = context.new_page()
    if not webgl:
        page.add_init_script(_NO_WEBGL)
    page.goto(path.resolve().as_uri())
    page.wait_for_function("() => window.cadgen || !document.querySelector('#too-old[hidden]')")
    settle(page)
    return page


def settle(page: Page) -> None:
    """Waits until the latest change has been painted."""
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def turn_to(page: Page, degrees: float) -> None:
    page.locator("#slider").fill(f"{degrees:g}")
    settle(page)
