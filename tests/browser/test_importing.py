import pytest
from playwright.sync_api import expect

from tests.browser.floor_plan import FloorPlan
from tests.readers.models.three_offices import model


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
    expect(app.page.locator(".cz-answer").first).to_contain_text('A pilot of "Middle"')
    app.click(app.page.get_by_role("button", name="Take the best set"))
    expect(app.page.locator(".cz-answer").first).to_contain_text("East")
