"""One visitor's tab on the dashboard, with the steps that journeys share."""

import json
import re
from pathlib import Path

from playwright.sync_api import BrowserContext, Locator, Request, expect

from core.project import Project, open_project
from core.project.links import share_link, unpack

TIMEOUT_MS = 120_000

# The page must show that it is idle on several looks in a row, since the browser sends some changes after a
# short delay. Counting looks and not time lengthens the wait on a machine that stalls.
_SETTLED = """quietMs => new Promise((resolve, reject) => {
  const started = performance.now();
  let idleLooks = 0;
  const timer = setInterval(() => {
    const now = performance.now();
    const idle = document.querySelector('[data-testid="stApp"][data-test-script-state="notRunning"]')
      && document.querySelector('.st-key-project-bar, [data-testid="stException"]')
      && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
      && !document.querySelector('.cz-chart[aria-busy="true"]');
    idleLooks = idle ? idleLooks + 1 : 0;
    if (20 * idleLooks >= quietMs) resolve(clearInterval(timer));
    else if (now - started > TIMEOUT) reject(new Error("The page did not settle"), clearInterval(timer));
  }, 20);
})""".replace("TIMEOUT", str(TIMEOUT_MS))


class Dashboard:
    def __init__(self, context: BrowserContext, address: str, faults: list[str] | None = None) -> None:
        self.address = address
        self.faults = [] if faults is None else faults
        self.page = context.new_page()
        self.page.set_default_timeout(TIMEOUT_MS)
        self.page.on("pageerror", lambda error: self.faults.append(f"Page error: {error}"))
        self.page.on("request", self._note_if_outside)

    def _note_if_outside(self, request: Request) -> None:
        if request.url.startswith("http") and not request.url.startswith(f"{self.address}/"):
            self.faults.append(f"Outside request: {request.url}")

    def new_tab(self) -> "Dashboard":
        return Dashboard(self.page.context, self.address, self.faults)

    def settle(self, quiet_ms: int = 160) -> None:
        """Wait until reruns have ended, and fail if one raised. A slider needs a longer quiet."""
        self.page.evaluate(_SETTLED, quiet_ms)
        raised = self.page.get_by_test_id("stException").all_inner_texts()
        assert not raised, "\n".join(raised)

    def visit(self, path: str = "", project: Project | None = None) -> None:
        """Load a page by its URL path, as from a bookmark, or from a link that shares the `project`."""
        address = f"{self.address}/{path}"
        self.page.goto(share_link(project, address) if project else address)
        self.settle()

    def refresh(self) -> None:
        self.page.reload()
        self.settle()

    def go_to(self, title: str) -> None:
        """Switch pages by the navigation bar."""
        self.page.get_by_test_id("stHeader").get_by_role("link", name=title, exact=True).click()
        expect(self.page).to_have_title(f"{title} · Crosszone")
        self.settle()

    def click(self, target: Locator) -> None:
        target.click()
        self.settle()

    def fill(self, label: str | Locator, value: object) -> None:
        """Type into a field and press Enter."""
        field = self.page.get_by_label(label, exact=True) if isinstance(label, str) else label
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def choose(self, label: str, option: str) -> None:
        """Pick from a select box."""
        box = self.page.get_by_role("combobox", name=label).first
        # Scrolling closes the list, so it must be over before the click.
        box.scroll_into_view_if_needed()
        self.settle(100)
        box.click()
        self.click(self.page.get_by_role("option", name=option, exact=True))

    def switch_units(self, name: str) -> None:
        self.click(self.page.locator(".st-key-units").get_by_text(name, exact=True))

    def open_menu(self) -> Locator:
        self.page.locator(".st-key-project-bar").get_by_test_id("stPopoverButton").click()
        menu = self.page.get_by_test_id("stPopoverBody")
        expect(menu.get_by_text("Start from")).to_be_visible()
        self.settle(100)
        return menu

    def close_menu(self) -> None:
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()
        self.settle(100)

    def start_from(self, title: str) -> None:
        """Load an example by its title, or "New empty building"."""
        menu = self.open_menu()
        menu.get_by_test_id("stButton").get_by_role("button", name=title).first.click()
        expect(menu).to_be_hidden()
        self.settle()

    def shelf(self) -> Locator:
        """Opens the project menu, and gives the buttons of the shelf's entries."""
        return self.open_menu().get_by_role("list", name="Your projects").locator(".entry")

    def share_link(self) -> str:
        """As the copy button puts it on the clipboard."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.open_menu().get_by_role("button", name="Copy a share link").click()
        expect(self.page.get_by_role("button", name="Link copied")).to_be_visible()
        self.close_menu()
        return self.page.evaluate("navigator.clipboard.readText()")

    def undo(self, change: str) -> None:
        self.click(self.page.locator(".st-key-undo").get_by_role("button", name=f"Undo {change}"))

    def open_file(self, content: bytes, name: str = "project.toml") -> None:
        menu = self.open_menu()
        menu.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
        expect(menu).to_be_hidden()
        self.settle()

    def download(self, button: Locator) -> bytes:
        with self.page.expect_download() as download:
            button.click()
        return Path(download.value.path()).read_bytes()

    def save(self) -> bytes:
        content = self.download(self.open_menu().get_by_role("button", name="Save project"))
        self.close_menu()
        return content

    def saved_project(self) -> Project:
        return open_project(self.save())

    def stored_project(self) -> Project:
        """What this tab keeps for a refresh, without data files. Quicker than saving."""
        work = json.loads(self.page.evaluate("sessionStorage.getItem('crosszone.tab')"))
        return unpack(work["present"]["packed"])

    def wait_until_stored(self) -> None:
        """Data files reach the browser's database a rerun later than the project."""
        self.page.wait_for_function("localStorage.getItem('crosszone.used')")

    def open_tab(self, title: str) -> None:
        self.click(self.page.get_by_role("tab", name=title, exact=True))

    def expect_message(self, words: str) -> None:
        expect(self.page.get_by_test_id("stAlert").filter(has_text=words)).to_be_visible()

    def upload(self, label: str, name: str, content: bytes) -> None:
        """Give a file to the uploader with these words in its label."""
        field = self.page.get_by_test_id("stFileUploader").filter(has_text=label).locator("input[type=file]")
        with self.page.expect_response(re.compile("upload_file")):
            field.set_input_files({"name": name, "mimeType": "", "buffer": content})
        self.settle()

    def edit_cell(self, row: int, column: int, text: str | None, table: int = 0) -> None:
        """Type into a cell of an editable table, by keyboard. None presses Space, for a tick box."""
        grid = self.page.get_by_test_id("stDataFrame").locator("visible=true").nth(table)
        grid.locator(".dvn-scroller").click(position={"x": 60, "y": 48})
        for key in ["Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * column]:
            self.page.keyboard.press(key, delay=30)
        self.page.keyboard.press("Space" if text is None else "Enter")
        if text is not None:
            field = self.page.locator("#portal").locator("input, textarea")
            field.fill(text)
            field.press("Enter", delay=50)
        self.settle(500)
