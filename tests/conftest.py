"""The quick tier: `-m quick` runs the folders whose tests need no browser, no calibration and no year."""

from pathlib import Path

import pytest

_QUICK = (
    "building",
    "conditions",
    "control",
    "figures",
    "lesson",
    "planning",
    "messages",
    "plans",
    "project",
    "readers",
    "savings",
    "simulation",
    "thermal",
    "pages/test_history.py",
    "pages/test_instalments.py",
)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "quick: in the tier that runs in two minutes")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    quick = [Path(__file__).parent / name for name in _QUICK]
    for item in items:
        if any(item.path.is_relative_to(path) for path in quick):
            item.add_marker("quick")
