"""The floor plan editor in Chromium with 200 zones on one storey, against the same with 20."""

import statistics
import time
from collections.abc import Iterator

from core.project import edited, example, save_project
from tests.browser.dashboard import Dashboard
from tests.browser.floor_plan import FloorPlan
from tests.browser.serving import chromium, serving
from tests.shared_data import ROOT

from .timing import Row, shown

ROOM_M = 5
REPEATS = 7
# The frame's own drawing runs first, and reading a size forces its layout.
_FRAME = """root => new Promise(resolve => {
  let started;
  requestAnimationFrame(() => (started = performance.now()));
  root.editor.redraw();
  requestAnimationFrame(() => resolve((root.editor.canvas.getBBox(), performance.now() - started)));
})"""
_ANSWERED = """root => new Promise(function look(done) {
  root.editor.plan.pending.length ? setTimeout(look, 5, done) : done();
})"""


def _building(columns: int, rows: int) -> bytes:
    house = example("two_storey_house")
    square = ((0, 0), (1, 0), (1, 1), (0, 1))
    zones = [
        {
            "name": f"Room {column}-{row}",
            "polygon_m": [(ROOM_M * (column + x), ROOM_M * (row + y)) for x, y in square],
            "heating_setpoint_c": 21,
            "window_to_wall": 0.3,
        }
        for column in range(columns)
        for row in range(rows)
    ]
    return save_project(edited(house, {"zones": zones, "surfaces": None, "links": None, "doors": None}))[0]


def _times(app: Dashboard, columns: int, rows: int) -> tuple[float, float]:
    """To draw a frame while a wall is dragged, and for the server to confirm the wall's new place."""
    app.open_file(_building(columns, rows))
    plan, frames, answers = FloorPlan(app), [], []
    plan.click((2.5, 2.5))
    for repeat in range(REPEATS):
        start, end = (5, 7) if repeat % 2 == 0 else (7, 5)
        plan.mouse.move(*plan.pixel((start, 2.5)))
        plan.mouse.down()
        plan.mouse.move(*plan.pixel((end + 0.1, 2.5)), steps=2)
        app.page.wait_for_timeout(100)
        frames.append(plan.root.evaluate(_FRAME) / 1000)
        started = time.perf_counter()
        plan.mouse.up()
        plan.root.evaluate(_ANSWERED)
        answers.append(time.perf_counter() - started)
        plan.settle()
    assert max(x for x, _ in app.stored_project().zones[0].polygon_m) > ROOM_M + 1
    return statistics.median(frames), statistics.median(answers)


def rows() -> Iterator[Row]:
    with chromium() as browser, serving(ROOT / "app.py") as (address, _):
        app = Dashboard(browser.new_context(viewport={"width": 1366, "height": 768}), address)
        app.visit("building")
        small, large = _times(app, 5, 4), _times(app, 20, 10)
    jobs = {"a frame while a wall is dragged": 1 / 30, "drop to the server's answer": 1.0}
    for (job, limit_s), own_s, baseline_s in zip(jobs.items(), large, small, strict=True):
        verdict = f"{shown(limit_s)}: {'met' if own_s <= limit_s else 'MISSED'}"
        ratio = f"{own_s / baseline_s:.1f}× the time of 20 zones"
        yield f"Editor, 200 zones: {job}", shown(own_s), shown(baseline_s), ratio, verdict
