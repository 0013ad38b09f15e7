"""The heat flows of 50 zones played in Chromium, half of them controlled."""

from collections.abc import Iterator

from core.project import edited, with_controlled
from tests.browser.dashboard import Dashboard
from tests.browser.serving import chromium, serving
from tests.shared_data import ROOT

from .browser import VIEWPORT
from .scaling import block
from .timing import Row

LEAST_FPS = 30
_FRAMES_A_SECOND = """(scrubber, redraws) => new Promise(resolve => {
  const started = performance.now();
  let frames = 0;
  const next = () => {
    if (performance.now() - started > 5000) return resolve(frames / 5);
    frames += 1;
    if (redraws) {
      scrubber.value = frames % scrubber.max;
      scrubber.dispatchEvent(new Event("input"));
    }
    requestAnimationFrame(next);
  };
  next();
})"""


def rows() -> Iterator[Row]:
    """Each of the browser's frames draws a new moment, which is more than Play asks of it."""
    project = edited(block(5, 5, 2, 0, "air", setback=True), {"control.strategy": "setback"})
    with chromium() as browser, serving(ROOT / "app.py") as (address, _):
        app = Dashboard(browser.new_context(viewport=VIEWPORT), address)
        app.visit("simulation", with_controlled(project, project.zone_names[::2]))
        app.open_tab("Heat flow")
        scrubber = app.page.get_by_label("Moment in the period")
        playing, idle = (scrubber.evaluate(_FRAMES_A_SECOND, redraws) for redraws in (True, False))
        arrows = app.page.locator(".cz-playback .arrow").count()
    verdict = "met" if playing >= LEAST_FPS else "MISSED"
    job = f"Playback, 50 zones and {arrows} arrows"
    yield (
        job,
        f"{playing:.0f} frames/s",
        f"{idle:.0f} at rest",
        f"{playing / idle:.0%}",
        f"{LEAST_FPS}: {verdict}",
    )
