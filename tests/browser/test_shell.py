import random

from playwright.sync_api import expect

from core.project import edited, example, open_project, project_text, save_project
from core.project.files import LogFile
from core.project.links import share_link

HEIGHT = "Storey height (m)"


def expect_height(app, metres):
    # During a rerun, the field that is being replaced stands after the new one.
    expect(app.page.get_by_label(HEIGHT, exact=True).first).to_have_value(str(metres))


def test_save_reopen_and_refusals_keep_the_last_good_project(app):
    app.visit("building")
    app.fill(HEIGHT, 4)
    app.fill(HEIGHT, -1)
    app.expect_message("at least 0.5 m")
    expect_height(app, -1)
    saved = app.save()
    assert open_project(saved) == edited(example("paper"), {"envelope.storey_height_m": 4})

    app.start_from("A two-storey house")
    app.open_file(saved.replace(b"storey_height_m", b"storey_hieght_m"))
    app.expect_message("storey_hieght_m: unknown key")
    expect_height(app, 2.7)
    app.open_file(saved)
    expect_height(app, 4)


def test_unit_switch_changes_only_what_is_shown(app):
    app.visit("building")
    before = app.stored_project()
    app.switch_units("IP")
    expect(app.page.get_by_label("Storey height (ft)", exact=True)).to_have_value("9.84")
    app.go_to("Conditions")
    app.open_tab("Zones")
    setpoint = "Heating setpoint value (°F)"
    expect(app.page.get_by_label(setpoint)).to_have_value("70")
    app.go_to("Simulation")
    for key in ("ArrowRight", "ArrowLeft"):
        app.page.get_by_role("slider", name="Shared wall U").press(key)
        app.settle(500)
        assert (app.stored_project() == before) == (key == "ArrowLeft")
    app.go_to("Conditions")
    assert app.stored_project() == before
    app.fill(setpoint, 68)
    assert [zone.heating_setpoint_c for zone in app.stored_project().zones] == [20, 20]
    app.fill(setpoint, 69)
    app.switch_units("SI")
    expect(app.page.get_by_label("Heating setpoint value (°C)")).to_have_value("20.56")


def test_share_link_opens_once_and_leaves_a_way_back(new_visitor):
    teacher, student = new_visitor(), new_visitor()
    teacher.visit("building")
    teacher.fill(HEIGHT, 5)
    link = teacher.share_link()

    student.visit("building")
    expect_height(student, 3)
    student.fill(HEIGHT, 4)
    student.page.goto("about:blank")
    student.page.goto(link)
    student.settle()
    expect_height(student, 5)
    student.fill(HEIGHT, 6)
    student.refresh()
    expect_height(student, 6)
    student.shelf().nth(1).click()
    expect_height(student, 4)


def test_damaged_link_then_a_pasted_one_in_two_tabs(app):
    house = share_link(example("two_storey_house"), "building")
    app.visit(house[:-20])
    app.expect_message("link is damaged")
    app.fill(HEIGHT, 4)
    other = app.new_tab()
    other.visit("building")
    expect_height(other, 4)
    other.visit(house)
    expect_height(other, 2.7)
    app.refresh()
    expect_height(app, 4)


def test_names_stay_text(app):
    name = "<b>x</b> **y** $z$ :smile: :red[r] www.a.org [l](m)"
    app.visit("conditions")
    changes = {
        "name": name,
        "zones.0.name": name,
        "zones.0.heating_setpoint_c": 20,
        "tariff.currency": "<i>$",
    }
    app.open_file(project_text(edited(example("paper"), changes)).encode())
    app.open_tab("Zones")
    app.choose("Cooling setpoint", "Constant")
    app.fill("Cooling setpoint value (°C)", 10)
    for shown in (".st-key-project-bar", "[data-testid=stAlert]", "[data-testid=stCaptionContainer]"):
        element = app.page.locator(shown).first
        assert name in element.text_content().replace("\u2060", "")
        expect(element.locator("b, strong, a, .katex")).to_have_count(0)
    expect(app.page.locator(".annotation-text", has_text="band, <b>x</b> **y** $z$")).to_be_visible()
    expect(app.page.locator(".annotation-text", has_text="Electricity price (<i>$/kWh)")).to_be_visible()


def test_a_large_data_file_outlives_a_refresh(app):
    files = {"prices.csv": random.Random(0).randbytes(6_000_000)}
    changes = {"tariff.price_per_kwh": None, "tariff.price_series": {"file": "prices.csv"}}
    app.visit("plan")
    app.open_file(save_project(edited(example("paper"), changes, files))[0], "project.zip")
    app.wait_until_stored()
    app.refresh()
    assert app.saved_project().attachments == files


def test_a_browser_that_cannot_store_logs_says_so_and_offers_the_way_back(new_visitor):
    app = new_visitor(timezone_id="Europe/Oslo")
    app.page.add_init_script("indexedDB.open = () => { throw new Error('blocked'); };")
    app.visit()
    app.open_file(save_project(example("paper"), [LogFile("pilot.csv", b"1", "measured")])[0], "project.zip")
    app.expect_message("cannot store pilot.csv")

    app.start_from("New empty building")
    new = app.stored_project()
    assert (new.timezone, new.envelope.physics, new.control.settled) == ("Europe/Oslo", "surfaces", True)
    expect(app.open_menu().get_by_role("button", name="could not store")).to_be_visible()
