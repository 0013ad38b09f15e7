"""Drawing in the Building page's editor, in metres."""

from playwright.sync_api import Locator, expect

from tests.browser.dashboard import Dashboard

Point = tuple[float, float]

_TO_PIXEL = """(root, point) => {
  const box = root.editor.canvas.getBoundingClientRect();
  const [x, y] = root.editor.view.toScreen(point);
  return [box.left + x, box.top + y];
}"""


class FloorPlan:
    """No step waits for the server; call `settle` for that."""

    def __init__(self, app: Dashboard) -> None:
        self.app, self.mouse = app, app.page.mouse
        self.root = app.page.get_by_role("group", name="Floor plan editor")
        expect(self.root).to_have_attribute("aria-busy", "false")

    @property
    def zones(self) -> Locator:
        return self.root.locator(".zone")

    def pixel(self, point: Point) -> Point:
        return self.root.evaluate(_TO_PIXEL, list(point))

    def press(self, button: str) -> None:
        self.root.get_by_role("button", name=button, exact=True).click()

    def click(self, *points: Point) -> None:
        for point in points:
            self.mouse.click(*self.pixel(point))

    def drag(self, start: Point, end: Point) -> None:
        self.mouse.move(*self.pixel(start))
        self.mouse.down()
        self.mouse.move(*self.pixel(end), steps=2)
        self.mouse.up()

    def rename(self, name: str) -> None:
        self.root.get_by_label("Zone name").fill(name)
        self.app.page.keyboard.press("Enter")

    def enter(self, label: str, text: str) -> None:
        """Type into a field of the bar under the plan."""
        self.root.get_by_label(label, exact=True).fill(text)
        self.app.page.keyboard.press("Enter")

    def trace(self, name: str, content: bytes) -> None:
        """Finish the dialog that "Trace a plan" opened."""
        self.app.upload("A floor plan", name, content)
        self.app.click(self.app.page.get_by_role("button", name="Use this plan"))
        expect(self.root.get_by_text("Set the scale")).to_be_visible()

    def settle(self) -> None:
        expect(self.root).to_have_attribute("aria-busy", "false")
        self.app.settle(100)
