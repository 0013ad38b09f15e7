import pytest
import shapely
from playwright.sync_api import expect

from core.building.surfaces import survey
from core.project import open_project, save_project
from tests.browser.floor_plan import FloorPlan
from tests.plans.samples import MARGIN_M, ROOMS, picture, saved

SHEET_M = 12


def test_trace_three_rooms_and_a_door_then_save_and_reopen(app):
    frames = []
    app.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    app.visit("building")
    app.start_from("New empty building")
    plan = FloorPlan(app)
    plan.press("Trace a plan")
    app.upload("A floor plan", "plan.png", saved(picture())[:300])
    app.expect_message("damaged")
    plan.trace("plan.png", saved(picture()))

    def on_picture(x, y):
        (west, south), (east, _), *_ = plan.root.evaluate("root => root.editor.picture.corners()")
        scale = (east - west) / SHEET_M
        return west + (x + MARGIN_M) * scale, south + (y + MARGIN_M) * scale

    plan.click(on_picture(0, 1), on_picture(10, 1))
    plan.enter("True length", "32'-10\"")
    for west, south, east, north in ROOMS.values():
        plan.drag(on_picture(west, south), on_picture(east, north))
    plan.settle()
    frames.clear()
    plan.press("Join rooms across walls")
    plan.settle()
    plan.press("Doors, windows")
    plan.click(on_picture(5.2, 1.5))
    plan.enter("Time open", "50")
    plan.click(on_picture(2, 0))
    plan.enter("Windows", "60")
    plan.click(on_picture(0, 3))
    plan.root.get_by_label("Beyond").select_option("nothing")
    plan.press("Set north")
    plan.drag(on_picture(1, 1), on_picture(4, 1))
    plan.settle()
    assert frames and not any(b"iVBORw0KGgo" in frame for frame in frames), "the picture was sent again"

    content = app.save()
    project = open_project(content)
    assert [zone.area_m2 for zone in project.zones] == pytest.approx([31.2, 14.4, 14.4], rel=0.03)
    building = survey(project)
    assert len(building.geometry.shared_wall_m2) == 3 and not building.notices
    assert building.area_m2("window")[0] == pytest.approx((0.6 + 0.2) * 5.2 * 3, rel=0.03)
    assert [(door.zones, door.open_share) for door in project.doors] == [(("Zone 1", "Zone 2"), 0.5)]
    assert project.envelope.north_deg == 90

    app.open_file(save_project(project.with_attachments({project.tracings[0].file: b"cut"}))[0], "cut.zip")
    app.expect_message("The traced plan (ground storey) is damaged")
    app.open_file(content, "traced.zip")
    reopened = FloorPlan(app)
    expect(reopened.root.locator(".picture")).to_be_visible()
    expect(reopened.root.locator(".door")).to_have_count(1)
    # On screen, the rooms stand on the picture where they were drawn.
    sheet = reopened.root.locator(".picture").bounding_box()
    west, _, east, north = shapely.union_all(
        [shapely.Polygon(zone.polygon_m) for zone in project.zones]
    ).bounds
    assert reopened.pixel((west, north)) == pytest.approx(
        [sheet[axis] + sheet["width"] * MARGIN_M / SHEET_M for axis in "xy"], abs=3
    )
    assert east - west == pytest.approx(10, rel=0.01)
