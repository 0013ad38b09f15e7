"""Journeys through cases, heat flows, claims and cities, each of at most ten actions."""

import pytest
from playwright.sync_api import expect

from core import edited, example, simulate
from core.figures.claim import claim_in_words
from core.figures.verdict import money
from core.planning.claim import check_claim
from core.planning.typical_room import TypicalRoom
from core.planning.year_ahead import year_ahead

PAPER = edited(example("paper"), {"zones.1.name": "<i>Hall</i>"})


def button(app, name):
    return app.page.get_by_role("button", name=name)


def test_three_partitions_are_compared_and_outlive_a_refresh(app):
    app.visit("simulation")
    for name in ("<b>Glass", "Studs"):
        app.fill("Name of the case", name)
        app.page.get_by_role("slider", name="Shared wall U").press("PageDown")
        app.settle(500)
    app.open_tab("Compare")
    results = [simulate(edited(PAPER, {"envelope.interior_wall.u_w_per_m2k": u})) for u in (3, 2.5, 2)]
    amounts = [money(result.perceived_savings, "USD") for result in results]
    rows = app.page.locator(".cz-table tr")
    expect(rows.nth(0).locator("th")).to_have_text(["Case", "<b>Glass", "Studs", "Now"])
    expect(rows.nth(1).locator("td")).to_have_text(["Perceived savings", *amounts])
    expect(rows.nth(4).locator("td")).to_have_text(["Interior wall U-value (W/m²·K)", "3", "2.5", "2"])
    expect(app.page.locator(".cz-card strong").first).to_have_attribute("data-was", amounts[1])

    app.page.locator(".cz-chart").hover()
    assert amounts[0] in app.download(app.page.get_by_label("Download plot as an SVG")).decode()
    app.click(button(app, "Remove").first)
    app.undo("removing the case")
    app.go_to("Error surface")
    app.refresh()
    expect(app.page.locator(".textpoint").filter(has_text="<b>Glass")).to_be_visible()


def test_the_flows_at_six_on_day_two_and_a_year_in_chicago(app):
    app.visit("simulation", PAPER)
    app.open_tab("Heat flow")
    player = app.page.locator(".cz-playback")
    player.get_by_label("Day", exact=True).select_option(index=1)
    player.get_by_label("Time of day").select_option("18:00")
    result, step = simulate(PAPER), 4 * (24 + 18)
    watts = float(f"{-1000 * result.extra_flows_kw()[step, 0]:.2g}")
    expect(player.locator(".flows span")).to_have_text(["<i>Hall</i> → Zone 1", f"{watts:g} W"])
    so_far = result.cumulative_savings()["true"].iloc[step + 1]
    expect(player.locator(".true strong")).to_have_text(money(so_far, "USD"))

    app.open_tab("A year")
    app.choose("Typical year", "Chicago, Illinois (typical year)")
    year = year_ahead(edited(PAPER, {"correction.typical_year": {"file": "chicago"}})).annual
    expect(app.page.locator(".cz-card strong").nth(3)).to_have_text(money(year.true_savings, "USD"))

    app.open_tab("Heat flow")
    expect(player.get_by_label("Time of day")).to_have_value("18:00")
    button(app, "Play").click()
    expect(player.get_by_label("Moment in the period")).not_to_have_value(str(step))


def test_a_claim_is_checked_from_a_cold_start_and_opens_as_a_project(app):
    app.visit()
    app.click(app.page.get_by_role("link", name="Check a claim"))
    app.fill("Claimed savings (%)", 30)
    app.choose("Door", "Open")
    project = TypicalRoom(door="open").project()
    answer = claim_in_words(check_claim(project, 30), "that room")
    expect(app.page.locator(".cz-answer")).to_have_text(answer)
    app.refresh()
    expect(app.page.locator(".cz-answer")).to_have_text(answer)
    app.go_to("Overview")
    app.click(app.page.get_by_role("link", name="Plan a pilot").last)
    expect(app.page.locator(".cz-answer")).not_to_have_text(answer)
    app.click(app.page.get_by_text("Check a claim"))
    app.click(button(app, "Open as a project").first)
    expect(app.page.locator(".cz-answer")).to_contain_text("appears to save")
    opened = app.stored_project()
    assert (opened.zones, opened.correction.claimed_percent) == (project.zones, pytest.approx(30))
