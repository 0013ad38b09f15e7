"""The engine's public names, and the wheel as a user gets it."""

import json
import os
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest

import core
from tests.browser.serving import free_port
from tests.cli.running import HOUSE, PAPER
from tests.shared_data import ROOT

SHIPPED = ("core", "pages", "assets", "docs", ".streamlit")


def test_public_names_load_lazily_and_without_streamlit():
    script = """
import sys, core
assert "numpy" not in sys.modules
from core import *
assert simulate(load_project(sys.argv[1])).true_savings > 0
assert "streamlit" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, PAPER], cwd=ROOT, check=True)
    assert (
        {"load_project", "simulate", "correct", "plan", "InputError"} <= set(core.__all__) <= set(dir(core))
    )
    assert not hasattr(core, "simulated")


@pytest.fixture(scope="module")
def site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder with the wheel installed in it. It is built from a copy, which keeps the checkout clean."""
    source, target = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("site")
    for name in SHIPPED:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("app.py", "pyproject.toml", "requirements.txt", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "build", "--wheel", source], check=True)
    wheel = next((source / "dist").glob("*.whl"))
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, wheel], check=True
    )
    return target


def installed(site: Path, *words: object) -> dict:
    """Arguments for `subprocess` that run the installed script, away from the checkout."""
    command = [sys.executable, site / "bin" / "crosszone", *map(str, words)]
    return {"args": command, "cwd": site.parent, "env": os.environ | {"PYTHONPATH": str(site)}}


def test_the_wheel_holds_the_pages_assets_and_settings(site):
    wanted = [file for name in SHIPPED for file in (ROOT / name).rglob("*") if file.is_file()]
    names = [file.relative_to(ROOT) for file in (ROOT / "app.py", *wanted) if file.suffix != ".pyc"]
    assert [name for name in names if not (site / "crosszone" / name).is_file()] == []


def test_the_wheel_simulates_and_writes_a_report(site, tmp_path):
    fields = json.loads(subprocess.check_output(**installed(site, "simulate", PAPER, "--json")))
    assert fields["true_savings"] == pytest.approx(core.simulate(core.load_project(PAPER)).true_savings)
    report = tmp_path / "report.html"
    words = ("correct", HOUSE / "project.toml", "--measured", HOUSE / "measured.csv", "--report", report)
    subprocess.check_output(**installed(site, *words))
    assert "Crosszone unknown" not in report.read_text(encoding="utf-8")


def test_the_tutorial_notebook_runs_on_the_wheel(site):
    """As Jupyter would: the cells in order, with each one's last expression displayed."""
    script = """
import ast, json, sys
names, shown = {}, []
for cell in json.load(open(sys.argv[1], encoding="utf-8"))["cells"]:
    if cell["cell_type"] == "code":
        *statements, last = ast.parse("".join(cell["source"])).body
        exec(compile(ast.Module(statements, []), "cell", "exec"), names)
        result = eval(compile(ast.Expression(last.value), "cell", "eval"), names)
        shown.append(result.to_json() if hasattr(result, "layout") else result._repr_html_())
assert "core" not in sys.modules
print(json.dumps(shown))
"""
    command = [sys.executable, "-c", script, site / "crosszone" / "docs" / "tutorial.ipynb"]
    shown = json.loads(subprocess.check_output(**installed(site) | {"args": command}))
    true_savings = core.simulate(core.load_project(PAPER)).true_savings
    assert all(shown) and f"{true_savings:.2f}" in shown[1]


@pytest.mark.skipif(sys.platform != "linux", reason="the stand-in browser is a Linux xdg-open")
def test_the_installed_dashboard_uses_its_own_settings_and_opens_the_browser(site, tmp_path):
    opened, browser = tmp_path / "opened.txt", tmp_path / "xdg-open"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part" && mv "{opened}.part" "{opened}"\n')
    browser.chmod(0o755)
    port = free_port()
    arguments = installed(site, "app", "--server.port", port, "--server.headless=false")
    arguments["env"]["PATH"] = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    with subprocess.Popen(**arguments, stdin=subprocess.DEVNULL) as server:
        try:
            deadline = time.monotonic() + 90
            while not opened.exists():
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
            # Only the bundled settings name this address.
            address = opened.read_text().strip()
            assert address == f"http://127.0.0.1:{port}"
            fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
            with fetch(address) as response:
                assert response.status == 200
            with fetch(f"{address}/manual/docs/glossary.md") as response:
                assert b"<td>True savings</td>" in response.read()
        finally:
            server.kill()


def test_the_launcher_keeps_streamlit_from_looking_up_the_public_address():
    script = """
import contextlib, runpy, sys, requests
from streamlit import net_util
asked = []
requests.get = lambda *arguments, **options: asked.append(arguments)
sys.argv = ["streamlit", "version"]
with contextlib.suppress(SystemExit):
    runpy.run_path("core/cli/serve.py", run_name="__main__")
assert net_util.get_external_ip() is None and not asked
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
