"""A Streamlit server on a free loopback port, and a Chromium that can reach nothing else."""

import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None
)
LAUNCH = {"executable_path": CHROMIUM, "args": ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]}
_START_WITHIN_S = 120
FORGETS_AFTER_S = 1
"""The test server drops a visitor who is cut off for this long. As installed it waits two minutes."""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**LAUNCH)
        yield browser
        browser.close()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(script: Path, *flags: str) -> Iterator[tuple[str, int]]:
    """The server's address and process id. It starts outside the checkout, as it does for users."""
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        script,
        f"--server.port={port}",
        "--server.headless=true",
    ]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder) / "log.txt").open("w") as output:
        process = subprocess.Popen([*command, *flags], cwd=folder, stdout=output, stderr=subprocess.STDOUT)
        try:
            yield address_when_ready(port, lambda: process.poll() is None, log.read_text), process.pid
        finally:
            process.kill()
            process.wait()


def address_when_ready(
    port: int, alive: Callable[[], bool] = lambda: True, log: Callable[[], str] = str
) -> str:
    deadline = time.monotonic() + _START_WITHIN_S
    while not _listens(port):
        assert alive() and time.monotonic() < deadline, f"The server did not start. {log()}"
        time.sleep(0.02)
    return f"http://127.0.0.1:{port}"


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
