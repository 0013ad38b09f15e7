"""The dashboard in Chromium against a bare Streamlit page, which only draws the same figure."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page

from core import simulate
from core.figures.trajectories import trajectories
from core.messages.units import SI
from core.project import edited, example
from tests.browser.serving import chromium, serving
from tests.shared_data import ROOT

from .timing import Row, medians, slower

BARE_PAGE = """
import json, pathlib
import streamlit as st

st.set_page_config(layout="wide")
plots, controls = st.columns([3, 1])
position = controls.slider("Shared wall U", 0, 40, 0)
figure = json.loads(pathlib.Path(__file__).with_name(f"{position}.json").read_text())
plots.plotly_chart(figure, key="figure")
"""
MOVES = 21
LINES = ".scatterlayer .js-line"
_UNTIL_REDRAWN = """lines => { window.redrawn = new Promise(resolve => {
  const drawn = () => [...document.querySelectorAll(lines)].map(line => line.getAttribute("d")).join();
  const before = drawn();
  document.addEventListener("keyup", () => {
    const moved = performance.now();
    const look = () => drawn() && drawn() !== before
      ? resolve(performance.now() - moved) : requestAnimationFrame(look);
    look();
  }, {once: true, capture: true});
}); }"""


def _bare_page(folder: Path) -> Path:
    """It has the dashboard's Streamlit settings, and its figure for each of the slider's positions."""
    shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")
    for position in range(MOVES + 2):
        u = 3 - position / 10
        result = simulate(edited(example("paper"), {"envelope.interior_wall.u_w_per_m2k": u}))
        figure = trajectories(result, {name: [name] for name in result.zones}, SI, None, 460)
        (folder / f"{position}.json").write_text(figure.to_json())
    (folder / "bare.py").write_text(BARE_PAGE)
    return folder / "bare.py"


def _open(browser: Browser, address: str, result: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.wait_for_function("result => document.querySelector(result)", arg=result)
    return page


def _cold_start(browser: Browser, script: Path, path: str, result: str) -> float:
    started = time.perf_counter()
    with serving(script) as (address, _):
        page = _open(browser, f"{address}/{path}", result)
        duration = time.perf_counter() - started
        page.close()
    return duration


def _slider_move(page: Page, key: str) -> float:
    """Each move is to a new value, so that no cache can answer."""
    page.wait_for_timeout(500)
    page.get_by_role("slider", name="Shared wall U").focus()
    page.evaluate(_UNTIL_REDRAWN, LINES)
    page.keyboard.press(key)
    return page.evaluate("window.redrawn") / 1000


def rows() -> Iterator[Row]:
    app = ROOT / "app.py"
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        bare = _bare_page(Path(folder))
        with serving(app) as (own, _), serving(bare) as (plain, _):
            pages = _open(browser, f"{own}/simulation", LINES), _open(browser, plain, LINES)
            moves = (
                partial(_slider_move, pages[0], "ArrowLeft"),
                partial(_slider_move, pages[1], "ArrowRight"),
            )
            yield slower("Slider to redrawn plots, Simulation page", *medians(*moves, repeats=MOVES), 1.5)
            for page in pages:
                page.close()
        starts = (app, "", ".cz-card"), (app, "simulation", LINES), (bare, "", LINES)
        overview_s, simulation_s, bare_s = medians(
            *(partial(_cold_start, browser, *start) for start in starts), repeats=5
        )
    yield slower("Cold start to first result, opening page", overview_s, bare_s, 1.5)
    yield slower("Cold start to first plots, Simulation page", simulation_s, bare_s, 1.5)
