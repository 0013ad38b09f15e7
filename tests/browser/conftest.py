"""One dashboard server and one Chromium for all browser tests, and a fresh visitor for each."""

import os
from collections.abc import Callable, Iterator

import pytest
from playwright.sync_api import Browser, BrowserContext, expect

from tests.browser.dashboard import TIMEOUT_MS, Dashboard
from tests.browser.serving import CHROMIUM, FORGETS_AFTER_S, LAUNCH, address_when_ready, chromium, serving
from tests.shared_data import ROOT

DESKTOP = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}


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


@pytest.fixture(scope="session")
def profile(browser: Browser, tmp_path_factory: pytest.TempPathFactory) -> Iterator[BrowserContext]:
    """It keeps the dashboard's scripts compiled from one test to the next, which halves each page load."""
    folder = tmp_path_factory.mktemp("profile")
    with browser.browser_type.launch_persistent_context(folder, **LAUNCH, **DESKTOP) as context:
        yield context


@pytest.fixture
def new_visitor(browser: Browser, profile: BrowserContext, server: str) -> Iterator[Callable[..., Dashboard]]:
    """Makes visitors who share no storage. Keywords go to Playwright's `new_context`."""
    visitors: list[Dashboard] = []
    blank = profile.pages[0]

    def make(**options: object) -> Dashboard:
        context = browser.new_context(**DESKTOP | options) if options or visitors else profile
        visitors.append(Dashboard(context, server))
        return visitors[-1]

    yield make
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for context in {visitor.page.context for visitor in visitors} - {profile}:
        context.close()
    for page in profile.pages[1:]:
        page.close()
    profile.set_offline(False)
    stores = {"origin": server, "storageTypes": "cookies,local_storage,indexeddb"}
    profile.new_cdp_session(blank).send("Storage.clearDataForOrigin", stores)
    assert not faults


@pytest.fixture
def app(new_visitor: Callable[..., Dashboard]) -> Dashboard:
    """A new visitor. The test fails on any Streamlit exception, page error or outside request."""
    return new_visitor()
