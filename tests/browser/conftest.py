"""One dashboard server and one Chromium for all browser tests, and a fresh visitor for each."""

import os
from collections.abc import Callable, Iterator

import pytest
from playwright.sync_api import Browser, expect

from tests.browser.dashboard import TIMEOUT_MS, Dashboard
from tests.browser.serving import CHROMIUM, FORGETS_AFTER_S, address_when_ready, chromium, serving
from tests.shared_data import ROOT


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    expect.set_options(timeout=TIMEOUT_MS)
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser: Browser) -> Iterator[str]:
    if port := os.environ.get("CROSSZONE_TEST_PORT"):  # scripts/wine.sh starts its own.
        yield address_when_ready(int(port))
    else:
        with serving(ROOT / "app.py", f"--server.disconnectedSessionTTL={FORGETS_AFTER_S}") as (address, _):
            yield address


@pytest.fixture
def new_visitor(browser: Browser, server: str) -> Iterator[Callable[..., Dashboard]]:
    """Makes visitors with browser profiles of their own. Keywords go to Playwright's `new_context`."""
    visitors: list[Dashboard] = []

    def make(**options: object) -> Dashboard:
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        visitors.append(Dashboard(context, server))
        return visitors[-1]

    yield make
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in visitors:
        visitor.page.context.close()
    assert not faults


@pytest.fixture
def app(new_visitor: Callable[..., Dashboard]) -> Dashboard:
    """A new visitor. The test fails on any Streamlit exception, page error or outside request."""
    return new_visitor()
