"""Drawing, an upload and the printed report in Firefox, given `pip install marionette-driver`."""

import base64
import shutil

import pypdfium2
import pytest

from core.correction.sample import sample_pilot
from core.project import example
from core.project.links import share_link, unpack
from tests.browser.dashboard import TIMEOUT_MS
from tests.browser.serving import free_port, serving
from tests.shared_data import ROOT

FIREFOX = shutil.which("firefox") or shutil.which("firefox-esr")
_FIND = """
const [selector, words] = arguments;
const within = (root) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap((host) => (host.shadowRoot ? within(host.shadowRoot) : [])),
];
const idle = document.querySelector('[data-test-script-state="notRunning"]');
return (idle && within(document).find((one) => one.textContent.includes(words))) || null;
"""
_TO_PIXEL = """
const { canvas, view } = arguments[0].editor;
const [box, [x, y]] = [canvas.getBoundingClientRect(), view.toScreen(arguments[1])];
return [Math.round(box.left + x), Math.round(box.top + y)];
"""


@pytest.fixture
def firefox(tmp_path):
    driver = pytest.importorskip("marionette_driver.marionette")
    if FIREFOX is None:
        pytest.skip("Firefox is not on PATH")
    prefs = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(tmp_path),
        # Its own services are sent to a closed port here. The dashboard's address is never proxied.
        "network.proxy.type": 1,
        **{f"network.proxy.{kind}": "127.0.0.1" for kind in ("http", "ssl")},
        **{f"network.proxy.{kind}_port": free_port() for kind in ("http", "ssl")},
    }
    log = str(tmp_path / "gecko.log")
    browser = driver.Marionette(
        app="fxdesktop", bin=FIREFOX, port=free_port(), headless=True, prefs=prefs, gecko_log=log
    )
    browser.start_session()
    browser.set_window_rect(width=1366, height=900)
    yield browser
    browser.cleanup()


def test_draw_upload_and_print_the_report(firefox, tmp_path):
    from marionette_driver import Wait

    def until(condition):
        return Wait(firefox, TIMEOUT_MS / 1000).until(lambda _: condition())

    def run(script, *arguments):
        return firefox.execute_script(script, arguments, sandbox=None)

    def shown(selector, words=""):
        return until(lambda: run(_FIND, selector, words))

    sample = sample_pilot(example("two_storey_house"))
    (log := tmp_path / "rooms.csv").write_bytes(sample.content)
    with serving(ROOT / "app.py") as (address, _):
        firefox.navigate(share_link(sample.project, f"{address}/building"))
        shown("button", "Rectangle").click()
        start, end = (run(_TO_PIXEL, shown(".editor"), corner) for corner in ([-2, 2], [0, 6]))
        mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*start).pointer_down().pointer_move(*end, duration=100).pointer_up().perform()
        shown(".st-key-undo button", 'adding "Zone 4"')
        stored = run("return JSON.parse(sessionStorage.getItem('crosszone.tab')).present.packed")
        assert unpack(stored).zones[-1].area_m2 == 8
        shown(".st-key-undo button").click()
        shown(".st-key-redo button", "Zone 4")

        firefox.navigate(f"{address}/correct")
        shown("input[type=file]").send_keys(str(log))
        shown("button", "Next: match")
        shown("[role=tab]", "5. Result").click()
        download = shown("button", "Download the report")
        headline = shown(".cz-answer").text
        download.click()
        report = tmp_path / "savings-report.html"
        until(lambda: report.exists() and report.read_bytes().rstrip().endswith(b"</html>"))

    firefox.navigate(report.as_uri())
    printed = base64.b64decode(firefox._send_message("WebDriver:Print", {}, key="value"))
    (tmp_path / "report.pdf").write_bytes(printed)
    pages = [
        " ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(printed)
    ]
    assert headline in pages[0] and "Repeating this result" in "".join(pages[-2:])
