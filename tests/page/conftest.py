"""One browser, with the page open, for all the tests in this folder."""

import pytest

from browser import Browser
from web_page import PAGE, WebPage


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture(scope="session")
def opened(chromium):
    return WebPage(chromium)


@pytest.fixture
def page(opened, chromium):
    """Afterwards, it must have asked for nothing but itself."""
    yield opened
    assert [address for address in chromium.requests()
            if not address.startswith((PAGE.as_uri(), "blob:"))] == []
