import pytest
from playwright.sync_api import expect

from core.project import example
from core.simulation.experiment import simulate
from tests.browser.floor_plan import FloorPlan


def corners(project):
    return {zone.name: set(zone.polygon_m) for zone in project.zones}


def box(west, south, east, north):
    return {(west, south), (east, south), (east, north), (west, north)}


def test_draw_a_building_and_find_it_after_a_refresh(app):
    app.visit("building")
    app.start_from("New empty building")
    plan = FloorPlan(app)
    plan.drag((0.1, 0.1), (4.9, 4.1))
    plan.drag((5.1, -0.1), (9, 4))
    plan.drag((2, 2), (7, 6))
    plan.drag((0, 4), (9, 7))
    expect(plan.root.get_by_role("alert")).to_contain_text("overlap")
    plan.settle()
    plan.press("Polygon")
    plan.click((9, 0), (13, 0), (9, 7), (9, 0))
    plan.rename("<b>x</b>")
    plan.click((15, 0), (18, 3), (18, 0), (15, 4), (15, 0))
    expect(plan.root.get_by_role("alert")).to_contain_text("crosses")
    plan.press("Controlled")
    plan.click((2, 2))
    plan.press("Storey above")
    expect(plan.root.locator(".ghost")).to_have_count(4)
    plan.press("Rectangle")
    plan.drag((0, 0), (5, 4))
    plan.settle()

    app.refresh()
    expect(plan.zones).to_have_count(4)
    expect(app.page.locator(".cz-line")).to_contain_text(
        f"True ${simulate(app.stored_project()).true_savings:.2f}"
    )
    expect(plan.root.locator("text.name", has_text="<b>x</b>")).to_be_visible()
    project = app.stored_project()
    rooms = [box(0, 0, 5, 4), box(5, 0, 9, 4), box(0, 4, 9, 7), {(9, 0), (13, 0), (9, 7)}, box(0, 0, 5, 4)]
    assert list(corners(project).values()) == rooms
    assert [zone.role for zone in project.zones] == ["controlled"] + ["default"] * 4
    assert [zone.storey for zone in project.zones] == [0, 0, 0, 0, 1]
    assert project.envelope.physics == "surfaces"


def test_move_resize_delete_undo_and_redo(app):
    app.visit("building", example("two_storey_house"))
    plan = FloorPlan(app)
    plan.drag((12, 3), (12.1, 4.9))
    plan.drag((10, 4), (9, 4))
    plan.drag((14, 8), (15, 7))
    plan.rename("Shop")
    plan.settle()
    resized = app.stored_project()
    assert corners(resized)["Shop"] == box(9, 2, 15, 7)
    assert corners(resized)["Downstairs"] == box(0, 0, 9, 8)
    assert resized.surfaces[0].neighbour == "Shop"

    plan.press("Delete")
    expect(plan.zones).to_have_count(1)
    for _ in range(5):
        app.page.keyboard.press("Control+z")
    plan.settle()
    assert app.stored_project() == example("two_storey_house")
    for _ in range(4):
        plan.press("Redo")
    plan.settle()
    assert app.stored_project() == resized


def test_draw_and_pinch_by_touch(new_visitor):
    app = new_visitor(viewport={"width": 820, "height": 1180}, has_touch=True)
    app.visit("building")
    plan, browser = FloorPlan(app), app.page.context.new_cdp_session(app.page)

    def swipe(start, end):
        stages = [[plan.pixel(point) for point in fingers] for fingers in (start, end, [])]
        for kind, pixels in zip(("touchStart", "touchMove", "touchEnd"), stages, strict=True):
            fingers = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(pixels)]
            browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    plan.press("Rectangle")
    swipe([(0, 5), (10, 5)], [(2, 5), (8, 5)])
    swipe([(10, 0)], [(15, 5)])
    plan.settle()
    assert list(corners(app.stored_project()).values())[2:] == [box(10, 0, 15, 5)]


def test_tables_edit_the_same_building(app):
    app.visit("building")
    app.click(app.page.get_by_role("button", name="Add a zone"))
    app.edit_cell(2, 3, "10, 0; 14, 10")
    app.edit_cell(2, 0, "=1+1")
    app.edit_cell(2, 5, "140")
    app.expect_message("Not applied")
    app.edit_cell(2, 5, "40")
    app.edit_cell(1, 9, None)
    app.open_tab("Surfaces")
    app.edit_cell(0, 4, "2")
    app.edit_cell(0, 3, "10")
    app.edit_cell(0, 5, "5")
    assert b"'=1+1" in app.download(app.page.get_by_role("button", name="Table (CSV)"))
    app.open_tab("Doors and links")
    app.click(app.page.get_by_role("button", name="Add a link"))
    project = app.stored_project()
    assert project.links[0].zones == ("Zone 1", "=1+1")
    assert corners(project) == {"Zone 1": box(0, 5, 5, 10), "=1+1": box(10, 0, 14, 10)}
    assert project.zones[1].window_to_wall == 0.4
    assert [(item.area_m2, item.u_w_per_m2k) for item in project.surfaces] == [(10, pytest.approx(0.5))]
