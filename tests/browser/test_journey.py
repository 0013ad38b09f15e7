"""Through it all: import a model, plan a pilot, upload its logs and meter, and download the report."""

from datetime import date

import pandas as pd
import pytest
from playwright.sync_api import expect

from core import simulate
from core.project import edited, open_project
from core.project.files import saved_logs
from tests.browser.test_correct import button, downloaded_report, shown_headline, upload
from tests.readers.models.three_offices import model
from tests.report.invented_year import year_csv

OFF_DAYS = [date(2023, 1, day) for day in (*range(2, 7), *range(14, 18))]


def run_pilot(project):
    """Its true savings and its files. The real rooms leak more than the model says."""
    changes = {
        "period": {"start": OFF_DAYS[0], "days": 16},
        "weather": {"file": "w.csv"},
        "control": {"strategy": "setback", "setback_k": 3, "first_day": 6, "last_day": 12},
        "fitted": {"exterior_u": 1.3},
    }
    real = simulate(edited(project, changes, {"w.csv": year_csv(20)}))
    (zone,) = project.controlled_names
    used = real.experiment.input_kw[zone].resample("h", label="right").mean().rename_axis("hour ending")
    files = {
        "rooms.csv": real.temperature_log().iloc[:, :4].round(2),
        "meter.csv": pd.DataFrame({f"{zone} meter (kWh)": used.round(3)}),
    }
    return real.true_savings, {name: table.to_csv().encode() for name, table in files.items()}


def test_from_a_model_to_a_report(app, new_visitor):
    app.visit()
    app.open_menu().get_by_role("button", name="Import a model").click()
    app.upload("A model", "offices.idf", model())
    app.click(button(app, "Import 3 zones"))
    app.go_to("Plan a pilot")
    button(app, "Simulate this pilot").click()
    expect(app.page).to_have_title("Simulation · Crosszone")
    app.settle()
    truth, files = run_pilot(app.stored_project())

    app.go_to("Correct savings")
    upload(app, files)
    app.open_tab("3. Review")
    app.click(button(app, "Mark these days"))
    app.open_tab("5. Result")
    shown = shown_headline(app)
    app.expect_message("Electricity price (0.12 to 0.16 USD/kWh)")

    app.open_tab("The fit")
    app.click(button(app, "Use the fitted building"))
    assert app.stored_project().fitted.exterior_u > 1.05
    app.refresh()
    app.undo("the change of calibration")
    assert app.stored_project().fitted is None

    app.open_tab("5. Result")
    app.open_tab("Breakdown")
    expect(app.page.get_by_role("cell", name="Comfort given up").first).to_be_visible()
    app.open_tab("Over time")
    app.open_tab("Year and rollout")
    app.upload("A typical year", "january.csv", year_csv(31))
    app.expect_message("covers only 31 days")
    app.upload("A typical year", "year.csv", year_csv())
    expect(app.page.get_by_text("In a typical year the pilot would save")).to_be_visible()
    app.click(app.page.get_by_role("radio", name="%"))
    app.fill("Claimed savings (%)", 20)
    report = downloaded_report(app)
    assert report.text_of("headline") == shown
    assert float(shown.split("$")[1].split()[0]) == pytest.approx(truth, rel=0.1)
    expected = (
        "The claim of 20%",
        "A year in all 3 zones",
        "CV(RMSE)",
        "imported with their surfaces",
        "Solid",
    )
    assert [words for words in expected if words not in report.text] == []

    app.refresh()
    saved = app.save()
    assert {log.name: log.content for log in saved_logs(saved)} == files
    assert open_project(saved).attachments == {"year.csv": year_csv()}
    colleague = new_visitor()
    colleague.visit("correct")
    colleague.open_file(saved, "pilot.zip")
    colleague.open_tab("5. Result")
    assert shown_headline(colleague) == shown
