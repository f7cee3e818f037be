"""Debian's Chromium, headless and cut off from the network."""

import os
import shutil
from contextlib import contextmanager
from unittest import mock

import pytest

_FLAGS = (
    "--headless=new",
    "--window-size=1280,1500",
    # Containers run as root, where the sandbox cannot start, and have little shared memory.
    "--no-sandbox",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
)


@contextmanager
def started():
    """Yield a driver, or skip the test where there is no browser."""
    webdriver = pytest.importorskip("selenium.webdriver")
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("install Debian's chromium and chromium-driver to test in a browser")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in _FLAGS:
        options.add_argument(flag)
    # A time zone far from UTC shows up any clock time that depends on the reader's.
    with mock.patch.dict(os.environ, SE_OFFLINE="true", SE_AVOID_STATS="true", TZ="Asia/Kathmandu"):
        browser = webdriver.Chrome(options, webdriver.ChromeService(driver))
    with browser:
        yield browser


def wait_for(browser, script):
    """Return the value of a JavaScript expression, as soon as it is true."""
    from selenium.webdriver.support.wait import WebDriverWait

    return WebDriverWait(browser, 120, 0.05).until(lambda b: b.execute_script(f"return {script}"))


def visit(browser, path):
    """Open a report and wait until its charts are drawn."""
    browser.get(path.as_uri())
    assert browser.get_log("browser") == []
    wait_for(browser, "document.body.dataset.drawn")
