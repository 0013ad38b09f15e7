"""Journeys through the pages that show results."""

import io
import json

import pandas as pd
import pytest
from playwright.sync_api import expect

from core.figures.verdict import error_text, money, ratio_text
from core.lesson import experiments
from core.planning.planner import plan
from core.project import edited, example, open_project, save_project, with_controlled
from core.simulation.experiment import simulate
from tests.browser.floor_plan import FloorPlan


def expect_savings_of(app, project):
    result = simulate(project)
    numbers = [money(result.perceived_savings, "USD"), money(result.true_savings, "USD"), error_text(result)]
    expect(app.page.locator(".cz-card strong")).to_have_text(numbers)
    return result


def nudge(app, label, key="ArrowRight"):
    app.page.get_by_role("slider", name=label).press(key)
    app.settle(500)


def button(app, name):
    return app.page.get_by_role("button", name=name)


def test_draw_simulate_refresh_and_save(app):
    app.visit("building")
    app.start_from("New empty building")
    editor = FloorPlan(app)
    editor.drag((0, 0), (5, 4))
    editor.drag((5, 0), (9, 4))
    editor.drag((0, 4), (9, 7))
    editor.press("Controlled")
    editor.click((2, 2))
    editor.settle()
    app.fill("Interior wall U-value (W/m²·K)", 2.5)
    app.go_to("Simulation")
    nudge(app, "Peak price")
    expect(app.page.get_by_role("slider", name="Peak price")).to_have_value("0.17")

    saved = app.save()
    project = open_project(saved)
    assert [zone.role for zone in project.zones] == ["controlled", "default", "default"]
    assert project.envelope.interior_wall.u_w_per_m2k == 2.5
    assert project.tariff.price_per_kwh["14:00"] == 0.17
    result = expect_savings_of(app, project)
    assert 0 < result.true_savings < result.perceived_savings

    app.refresh()
    expect_savings_of(app, project)
    app.click(button(app, "Save the results"))
    results = json.loads(app.download(button(app, "Results (JSON)")))
    assert results["true_savings"] == pytest.approx(result.true_savings)
    log = pd.read_csv(io.BytesIO(app.download(button(app, "Temperature log"))))
    assert log["Zone 1 (°C)"].tolist() == pytest.approx(result.experiment.temperature_c["Zone 1"].tolist())


def test_from_the_office_to_a_chosen_pilot_and_its_simulation(app):
    office = example("five_zone_office")
    best = plan(office).best_sets[1]
    app.visit("plan", office)
    nudge(app, "Zones in the pilot")
    expect(app.page.locator(".cz-card strong").first).to_have_text(ratio_text(best.relative_error))
    expect(app.page.get_by_text("Exact: every set")).to_be_visible()
    expect(app.page.get_by_role("row").filter(has_text="Core").first).to_contain_text("Needed")
    app.click(app.page.get_by_text("Trial calendar"))
    expect(app.page.locator(".cz-answer").last).to_contain_text("2 weeks are enough")
    assert app.download(button(app, "Calendar (ICS)")).startswith(b"BEGIN:VCALENDAR\r\n")
    days = pd.read_csv(io.BytesIO(app.download(button(app, "Days (CSV)"))))
    app.click(button(app, "Use this calendar"))
    off_days = [str(day) for day in app.stored_project().correction.off_days]
    assert off_days == days["date"][days["pilot"] == "off"].tolist()
    app.go_to("Building")
    app.go_to("Plan a pilot")
    expect(button(app, "Use this calendar")).to_be_disabled()
    button(app, "Simulate this pilot").click()
    expect(app.page).to_have_title("Simulation · Crosszone")
    expect_savings_of(app, with_controlled(office, best.zones))
    app.open_tab("Three controllers")
    expect(app.page.get_by_role("row").filter(has_text="All zones")).to_contain_text("0%")


def test_a_long_job_shows_progress_and_gives_way_to_the_next(app):
    slow = edited(example("five_zone_office"), {"period.days": 300, "control.horizon_hours": 48})
    app.visit("simulation")
    app.open_menu().locator("input[type=file]").set_input_files(
        {"name": "slow.toml", "mimeType": "", "buffer": save_project(slow)[0]}
    )
    # Reading the file has a bar of its own, above the page.
    expect(app.page.locator(".st-key-results-and-controls").get_by_test_id("stProgress")).to_be_visible()
    app.page.get_by_role("radio", name="Setback schedule").click()
    expect_savings_of(app, edited(slow, {"control.strategy": "setback"}))
    expect(app.page.get_by_text("Days to plot")).to_be_visible()


def test_the_lesson_asks_before_it_tells_and_spares_the_project(app):
    app.visit("lesson?step=2")
    answer = app.page.locator(".cz-answer")
    expect(answer).to_have_text("What mostly made up for that heat?")
    expect(app.page.locator(".katex")).to_have_count(0)
    app.click(button(app, "Less was lost outdoors"))
    app.expect_message("Heat came from next door")
    nudge(app, "Shared wall U-value")
    expect(answer).to_contain_text(
        f"{experiments.with_shared_u(3.25).result.heat_from_neighbours_kwh:.1f} kWh"
    )
    app.switch_units("IP")
    for step, guess in enumerate(
        ("It doubles", "None of it", "Below βγ", "What the building saved"), start=3
    ):
        app.click(button(app, "Next step"))
        expect(app.page).to_have_url(f"{app.address}/lesson?step={step}")
        app.click(button(app, guess))
        app.expect_message("as you guessed")
        expect(app.page.locator(".katex-display").first).to_be_visible()
        expect(app.page.locator(".katex-error")).to_have_count(0)
        if step == 4:
            nudge(app, "Where the pilot is", "Home")
            expect(app.page.get_by_test_id("stAlert")).to_contain_text("Corner: ")
            expect(app.page.get_by_test_id("stAlert")).not_to_contain_text("None of it")
    assert app.stored_project() == example("paper")


def test_zone_names_stay_text(app):
    names = {"zones.4.name": "<b>x</b>", "zones.1.name": "=1+1", "zones.3.name": "$a$ *b*"}
    app.visit("simulation", edited(example("interior_zone"), names))
    chart, drawing = app.page.locator(".cz-chart"), app.page.locator(".cz-picture")
    expect(chart).to_contain_text("<b>x</b>: saves $")
    app.choose("Other zone to plot", "$a$ *b*")
    expect(chart).to_contain_text("$a$ *b*: pays $")
    app.open_tab("Who pays")
    for name in names.values():
        expect(drawing.locator("text", has_text=name)).to_be_visible()
        expect(app.page.get_by_role("cell", name=name)).to_be_visible()
    expect(chart.locator(".xtick", has_text="=1+1")).to_be_visible()
    expect(chart.locator(".xtick", has_text="$a$ *b*")).to_be_visible()
    app.click(button(app, "Save the results"))
    assert b"\n'=1+1," in app.download(button(app, "Cost table"))
    app.go_to("Plan a pilot")
    expect(drawing.locator("text", has_text="<b>x</b>")).to_be_visible()
    expect(app.page.get_by_role("cell", name="=1+1").first).to_be_visible()
