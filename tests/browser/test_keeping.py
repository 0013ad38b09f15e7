"""No work is lost: one history, the shelf, other tabs, outages, samples and earlier versions."""

import base64
import hashlib
import json
import zlib

from playwright.sync_api import expect

from core.project import edited, example, open_project, save_project
from core.project.edits.tracings import add_tracing
from core.project.files import LogFile, saved_logs
from core.project.links import pack
from tests.browser.floor_plan import FloorPlan
from tests.browser.serving import FORGETS_AFTER_S
from tests.plans.samples import picture, saved
from tests.report.invented_year import year_csv

PAPER = example("paper")
_KEEP_SOCKETS = """
window.WebSocket = class extends WebSocket {
  constructor(...address) { super(...address); window.socket = this; }
};"""


def test_two_tabs_keep_both_versions_and_only_the_user_deletes(app):
    app.visit("building")
    app.start_from("New empty building")
    plan = FloorPlan(app)
    plan.drag((0, 0), (5, 4))
    plan.settle()
    other = app.new_tab()
    other.visit("building")
    plan.drag((5, 0), (9, 4))
    plan.drag((0, 4), (9, 7))
    plan.settle()
    app.start_from("A two-storey house")
    app.page.close()

    other.refresh()
    other.fill("Storey height (m)", 4)
    entries = other.shelf()
    expect(entries).to_have_count(2)
    expect(entries.first).to_contain_text("1 zoneLast: the change of storey height")
    other.click(entries.filter(has_text="3 zones"))
    assert len(other.stored_project().zones) == 3

    entries = other.shelf()
    other.page.get_by_role("button", name="Delete New building").click()
    other.page.get_by_role("button", name="Delete", exact=True).click()
    expect(entries).to_have_count(1)
    expect(entries).to_contain_text("(open)")


def test_one_history_across_pages_and_a_refresh(app):
    app.visit("conditions")
    app.upload("Or upload weather", "year.csv", year_csv())
    app.click(app.page.get_by_role("button", name="Move the period"))
    uploaded = app.saved_project()
    app.choose("Weather", "A temperature schedule, without sun")
    app.choose("Weather", "File: year.csv")
    assert app.saved_project() == uploaded

    app.go_to("Building")
    plan = FloorPlan(app)
    plan.click((2, 7))
    plan.rename("zone 2")
    expect(plan.root.get_by_role("alert")).to_contain_text("Not applied")
    plan.rename("Studio")
    plan.settle()
    app.fill("Storey height (m)", 4)
    plan.press("Undo")
    plan.settle()
    assert app.stored_project().zone_names == ["Studio", "Zone 2"]

    app.refresh()
    for change in ('renaming "Zone 1" to "Studio"', "the change of weather", "the change of weather"):
        app.undo(change)
    assert app.saved_project() == uploaded


def test_rooms_drawn_in_an_outage_outlive_the_servers_memory(app):
    app.page.add_init_script(_KEEP_SOCKETS)
    app.visit("building")
    app.start_from("New empty building")
    plan = FloorPlan(app)
    plan.drag((0, 0), (5, 4))
    plan.settle()
    plan.root.evaluate("root => root.classList.add('before')")

    app.page.context.set_offline(True)
    app.page.evaluate("socket.close()")
    expect(app.page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    plan.drag((5, 0), (9, 4))
    plan.drag((0, 4), (9, 7))
    expect(plan.root.get_by_role("status").filter(has_text="Offline")).to_be_visible()
    app.page.wait_for_timeout(2000 * FORGETS_AFTER_S)
    app.page.context.set_offline(False)

    expect(app.page.locator(".editor.before")).to_have_count(0)  # The server has started afresh.
    plan.settle()
    assert len(app.stored_project().zones) == 3
    app.undo('adding "Zone 3"')
    expect(plan.zones).to_have_count(2)


def test_a_picture_removed_in_one_tab_stays_in_another(app):
    traced = edited(PAPER, *add_tracing(PAPER, 0, saved(picture()), 12))
    app.visit("building")
    app.open_file(save_project(traced)[0], "traced.zip")
    app.wait_until_stored()
    other = app.new_tab()
    other.visit("building")
    plan = FloorPlan(app)
    plan.press("Scale or move plan")
    plan.press("Remove")
    plan.settle()
    assert not app.stored_project().tracings
    other.refresh()
    assert other.saved_project() == traced


def test_a_sample_leaves_the_project_and_its_logs_alone(app):
    mine, logs = edited(PAPER, {"name": "Mine"}), [LogFile("mine.csv", b"1", "measured")]
    app.visit("correct")
    app.open_file(save_project(mine, logs)[0], "mine.zip")
    app.page.get_by_role("button", name="Try sample data").click()
    expect(app.page.get_by_text("Synthetic sample")).to_be_visible()
    app.go_to("Building")
    app.fill("Storey height (m)", 4)
    content = app.save()
    assert (open_project(content), saved_logs(content)) == (mine, logs)
    app.refresh()

    menu = app.open_menu()
    menu.get_by_label("Project name").fill("Just typed")
    with app.page.expect_download() as download:
        menu.get_by_role("button", name="Save project").click()
    assert download.value.suggested_filename == "just-typed.zip"
    content = download.value.path().read_bytes()
    assert (open_project(content), saved_logs(content)) == (edited(mine, {"name": "Just typed"}), logs)


def test_what_the_released_version_stored_goes_on_the_shelf(app):
    def work(*projects, logs=()):
        records = [{"packed": pack(project), "files": {}} for project in projects]
        return json.dumps({"units": "IP", "projects": records, "logs": logs})

    latest, earlier, displaced = (
        edited(PAPER, {"name": name}) for name in ("Latest", "Earlier", "Displaced")
    )
    digest = hashlib.sha256(b"1").hexdigest()
    log = {"name": "a.csv", "role": "measured", "digest": digest}
    stored = {
        "crosszone.work": work(latest, example("vav_office"), earlier, logs=[log]),
        "crosszone.displaced": work(displaced),
        f"crosszone.file.{digest}": base64.b64encode(zlib.compress(b"1")).decode(),
    }
    app.page.goto(f"{app.address}/_stcore/health")
    app.page.evaluate("stored => Object.assign(localStorage, stored)", stored)
    app.visit("building")
    expect(app.page.get_by_label("Storey height (ft)", exact=True)).to_be_visible()
    app.wait_until_stored()
    other = app.new_tab()
    other.visit()
    assert saved_logs(other.save()) == [LogFile("a.csv", b"1", "measured")]
    names = other.shelf().locator("bdi")
    assert sorted(names.all_inner_texts()) == ["Displaced", "Earlier", "Latest"]
