"""Charts are updated in place: the view stays, and nothing of the last figure does."""

from playwright.sync_api import expect

from tests.browser.dashboard import Dashboard
from tests.browser.serving import serving
from tests.shared_data import ROOT


def plot(app):
    return app.page.locator(".js-plotly-plot")


def drawn(app):
    lines = plot(app).locator(".js-line").evaluate_all("lines => lines.map(line => line.getAttribute('d'))")
    return lines, plot(app).locator("text").all_text_contents()


def times_shown(app):
    return plot(app).evaluate("plot => plot.layout.xaxis.range")


def drag(app, start, end):
    box = plot(app).bounding_box()
    app.page.mouse.move(box["x"] + start * box["width"], box["y"] + 80)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + end * box["width"], box["y"] + 80, steps=4)
    app.page.mouse.up()
    app.settle()


def move_slider(app):
    app.page.get_by_role("slider", name="Shared wall U").press("PageDown")
    app.settle(500)


def test_a_chart_is_updated_in_place_and_keeps_its_zoom_until_the_units_change(app):
    app.visit("simulation")
    first, whole = drawn(app), times_shown(app)
    move_slider(app)
    updated = drawn(app)
    app.go_to("Error surface")
    app.go_to("Simulation")
    assert first != updated == drawn(app)

    drag(app, 0.2, 0.3)
    zoomed, before = times_shown(app), drawn(app)
    move_slider(app)
    assert times_shown(app) == zoomed != whole and drawn(app) != before
    app.switch_units("IP")
    assert times_shown(app) == whole


def test_the_camera_outlasts_a_slider(app):
    app.visit("error-surface")
    app.open_tab("3-D surface")
    eye = "plot => plot.layout.scene.camera.eye"
    first = plot(app).evaluate(eye)
    drag(app, 0.4, 0.5)
    turned = plot(app).evaluate(eye)
    move_slider(app)
    assert plot(app).evaluate(eye) == turned != first


def test_a_chart_follows_the_theme_and_the_window_and_saves_as_a_picture(app):
    app.visit("simulation")
    paper = plot(app).locator(".main-svg").first
    app.page.emulate_media(color_scheme="dark")
    expect(paper).to_have_css("background-color", "rgb(17, 22, 28)")
    app.page.set_viewport_size({"width": 820, "height": 1100})
    app.settle()
    assert paper.bounding_box()["width"] < 600
    plot(app).hover()
    assert app.download(plot(app).locator('[data-title*="PNG" i]')).startswith(b"\x89PNG")
    plot(app).locator('[data-title="Full screen"]').click()
    expect(paper).to_have_attribute("width", "820")


def test_charts_load_under_a_base_path(browser):
    with (
        serving(ROOT / "app.py", "--server.baseUrlPath=class/room") as (address, _),
        browser.new_context() as context,
    ):
        app = Dashboard(context, f"{address}/class/room")
        app.visit("simulation")
        expect(plot(app)).to_contain_text("Zone 1: saves")
        assert not app.faults
