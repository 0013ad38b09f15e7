"""The dashboard in Chromium against a bare Streamlit page, which only draws the same figure."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize

from core import simulate
from core.figures.trajectories import trajectories, zone_groups
from core.messages.units import SI
from core.project import Project, edited, example
from core.project.cases import keep_case
from core.project.edits.apply import value_at
from core.project.schema import MAX_CASES
from tests.browser.dashboard import Dashboard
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
SLIDERS = (("paper", "ArrowLeft", -0.1, 1.2), ("five_zone_office", "ArrowRight", 0.1, 1.5))
"""The example, the key that moves its slider, the change in U-value that this makes, and the target."""
VIEWPORT: ViewportSize = {"width": 1366, "height": 768}
SHARED_U = "envelope.interior_wall.u_w_per_m2k"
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


def _bare_page(folder: Path, name: str, change: float) -> Path:
    """It has the dashboard's Streamlit settings, and its figure for each of the slider's positions."""
    shutil.copytree(ROOT / ".streamlit", folder / ".streamlit")
    project = example(name)
    for position in range(MOVES + 2):
        u = value_at(project, SHARED_U) + position * change
        result = simulate(edited(project, {SHARED_U: u}))
        groups = dict(next(iter(choices.items())) for choices in zone_groups(result))
        figure = trajectories(result, groups, SI, None, 460)
        (folder / f"{position}.json").write_text(figure.to_json())
    (folder / "bare.py").write_text(BARE_PAGE)
    return folder / "bare.py"


def _open(browser: Browser, address: str, result: str) -> Page:
    page = browser.new_page(viewport=VIEWPORT)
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


def _with_cases(project: Project, count: int) -> Project:
    varied = project
    for number in range(count):
        varied = edited(varied, {"control.max_deviation_k": 1 + number / 4})
        varied = edited(varied, keep_case(varied, f"Case {number}"))
    return edited(project, {"cases": varied.cases})


def _slider_row(browser: Browser, name: str, key: str, change: float, most: float, cases: int = 0) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        bare = _bare_page(Path(folder), name, change)
        with serving(ROOT / "app.py") as (own, _), serving(bare) as (plain, _):
            app = Dashboard(browser.new_context(viewport=VIEWPORT), own)
            app.visit("simulation", _with_cases(example(name), cases))
            pages = app.page, _open(browser, plain, LINES)
            moves = partial(_slider_move, pages[0], key), partial(_slider_move, pages[1], "ArrowRight")
            times = medians(*moves, repeats=MOVES)
            for page in pages:
                page.close()
    return slower(f"Slider to redrawn plots, Simulation page ({name}, {cases} cases kept)", *times, most)


def rows() -> Iterator[Row]:
    app = ROOT / "app.py"
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for slider in SLIDERS:
            yield _slider_row(browser, *slider)
            yield _slider_row(browser, *slider, MAX_CASES)
        bare = _bare_page(Path(folder), "paper", -0.1)
        starts = (app, "", ".cz-card"), (app, "simulation", LINES), (bare, "", LINES)
        overview_s, simulation_s, bare_s = medians(
            *(partial(_cold_start, browser, *start) for start in starts), repeats=5
        )
    yield slower("Cold start to first result, opening page", overview_s, bare_s, 1.5)
    yield slower("Cold start to first plots, Simulation page", simulation_s, bare_s, 1.5)
