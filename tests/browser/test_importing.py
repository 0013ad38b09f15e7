import pytest
from playwright.sync_api import expect

from tests.browser.floor_plan import FloorPlan

ROOMS = {"West": (0, 6), "Middle": (6, 10), "East": (10, 18)}
DEPTH_M, HEIGHT_M = 5, 3


def model() -> bytes:
    """Three offices in a row."""
    objects = ["Version,24.2", "Building,Three offices", "Material,Brick,Rough,0.2,0.5,1800,840"]
    objects += ["Construction,Solid,Brick"]
    names = list(ROOMS)
    for index, (name, (west, east)) in enumerate(ROOMS.items()):
        ring = [(west, 0), (east, 0), (east, DEPTH_M), (west, DEPTH_M)]
        faces = [("Floor", "Ground,", [(*at, 0) for at in ring[::-1]])]
        faces += [("Roof", "Outdoors,", [(*at, HEIGHT_M) for at in ring])]
        for side, (start, end) in enumerate(zip(ring, ring[1:] + ring[:1], strict=True)):
            if side != 3 or index == 0:
                beyond = f"Zone,{names[index + 1]}" if side == 1 and name != names[-1] else "Outdoors,"
                faces += [("Wall", beyond, [(*start, HEIGHT_M), (*start, 0), (*end, 0), (*end, HEIGHT_M)])]
        objects += [f"Zone,{name}"] + [
            f"BuildingSurface:Detailed,{name} {number},{kind},Solid,{name},,{beyond},,,,4,"
            + ",".join(str(value) for corner in corners for value in corner)
            for number, (kind, beyond, corners) in enumerate(faces)
        ]
    return ";\n".join([*objects, ""]).encode()


def test_from_a_model_to_a_ranked_pilot(app):
    app.visit("building")
    before = app.stored_project()
    app.click(app.page.get_by_role("button", name="Import a model"))
    dialog = app.page.get_by_role("dialog")
    app.upload("A model", "broken.idf", model().replace(b"Zone,East;", b""))
    expect(dialog.get_by_test_id("stAlert")).to_contain_text("East")
    assert app.stored_project() == before

    app.upload("A model", "offices.idf", model())
    expect(dialog).to_contain_text("90.0 m²")
    expect(dialog).to_contain_text("Assumed")
    app.click(dialog.get_by_role("button", name="Import 3 zones"))
    plan = FloorPlan(app)
    expect(plan.zones).to_have_count(3)
    plan.drag((3, 2), (3, 4))
    plan.press("Controlled")
    plan.click((8, 2))
    plan.settle()
    expect(app.page.locator(".cz-line")).to_contain_text("Perceived savings")
    app.open_tab("3-D")
    app.click(app.page.get_by_text("Who pays"))
    expect(app.page.locator(".legend").filter(has_text="Pays more")).to_be_visible()

    project = app.stored_project()
    assert project.controlled_names == ["Middle"]
    assert min(y for _, y in project.zones[0].polygon_m) == pytest.approx(0)
    # The largest room at an end has the least shared wall for its outer wall.
    app.go_to("Plan a pilot")
    expect(app.page.locator(".cz-answer").first).to_contain_text("East")
