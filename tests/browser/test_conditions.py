import json
from datetime import datetime

from playwright.sync_api import expect

from core.project import edited, example, save_project

WEATHER = "time,outdoor temperature (°C)\n" + "".join(
    f"2023-02-{day:02} {hour:02}:00,{hour - 10}\n" for day in (1, 2, 3) for hour in range(24)
)
PRICES = "time,price\n" + "".join(
    f"2022-12-{day} {hour:02}:00,{10 * hour - 20}\n" for day in range(22, 28) for hour in range(24)
)
URDB = {
    "name": "Flat",
    "energyratestructure": [[{"rate": 0.2}]],
    "energyweekdayschedule": [[0] * 24] * 12,
    "energyweekendschedule": [[0] * 24] * 12,
    "fixedchargefirstmeter": 10,
}


def test_weather_file_waits_until_it_covers_the_period_and_survives_a_refresh(app):
    app.visit("conditions")
    app.upload("upload weather", "site.csv", WEATHER.encode())
    app.expect_message("covers 2023-02-01")
    assert app.stored_project() == example("paper")
    app.click(app.page.get_by_role("button", name="Move the period"))
    app.fill("Days", 30)
    app.expect_message("Not applied. site.csv")

    app.refresh()
    project = app.saved_project()
    assert project.attachments == {"site.csv": WEATHER.encode()}
    assert (project.period.start, project.period.days) == (datetime(2023, 2, 1), 2)
    assert b",-10," in app.download(app.page.get_by_role("button", name="Download data"))

    app.open_file(save_project(edited(project, {"period.days": 9}))[0], "project.zip")
    app.expect_message("Not opened. site.csv")


def test_prices_typed_uploaded_and_from_a_utility_rate(app):
    app.visit("conditions")
    app.open_tab("Tariff")
    app.edit_cell(2, 1, "-0.05")
    app.choose("Electricity price", "Constant")
    app.choose("Electricity price", "Daily")
    typed = example("paper").tariff.price_per_kwh | {"14:00": -0.05}
    assert app.stored_project().tariff.price_per_kwh == typed

    app.page.get_by_text("Prices from a file").click()
    app.upload("Price series", "spot.csv", PRICES.encode())
    app.expect_message("is not stated")
    app.choose("Prices are in", "Money per MWh")
    assert app.stored_project().tariff.price_series.price_unit == "per_mwh"

    app.upload("Utility rate", "rate.json", json.dumps(URDB).encode())
    app.expect_message("fixedchargefirstmeter")
    expect(app.page.get_by_text("Electricity prices come from rate.json")).to_be_visible()
    app.click(app.page.get_by_role("button", name="Type prices instead"))
    assert app.stored_project().tariff.price_per_kwh == typed


def test_emitters_are_chosen_for_the_building_and_by_zone(app):
    app.visit("conditions")
    app.open_tab("Equipment")
    app.choose("Heat emitter", "Radiator")
    app.page.get_by_text("Thermostat band and emitter details").click()
    app.fill("Radiant output (%)", 50)
    assert {(zone.emitter, zone.emitter_radiant_share) for zone in app.stored_project().zones} == {
        ("radiator", 0.5)
    }
    app.choose("Apply to", example("paper").zone_names[0])
    app.choose("Heat emitter", "Heated floor")
    assert [zone.emitter for zone in app.stored_project().zones] == ["floor", "radiator"]


def test_a_system_is_chosen_from_the_list_and_its_zones_are_clicked(app):
    app.visit("conditions", example("five_zone_office"))
    app.open_tab("Systems")
    app.choose("Add a system", "VAV with reheat")
    app.click(app.page.locator('[data-zone="Core"]'))
    expect(app.page.locator('[data-zone="East"]')).to_have_css("fill-opacity", "0.45")
    app.fill("Minimum flow (%)", 20)
    (system,) = app.stored_project().systems
    assert (system.zones, system.minimum_flow_share) == (("South", "East", "North", "West"), 0.2)

    app.go_to("Simulation")
    app.open_tab("Who pays")
    expect(app.page.get_by_role("cell", name="Fans")).to_be_visible()
