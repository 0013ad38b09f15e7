"""From uploaded logs to a downloaded report."""

import io
import re
from datetime import date

import pandas as pd
import pytest
from playwright.sync_api import Locator, expect

from core import correct
from core.correction.measurements import read_logs
from core.correction.sample import metered_sample, sample_pilot
from core.project import edited, example, open_project
from core.report.findings import headline
from tests import pilot_files
from tests.browser.dashboard import Dashboard
from tests.correction.calibration import metered
from tests.pages.test_instalments import SERIES, export
from tests.pilot_files import OTHER, OWN, SENSOR
from tests.report.reading import Report
from tests.shared_data import PUBLIC, needs_public

_CENTRE = (
    "cell => (({ x, y, width, height }) => [x + width / 2, y + height / 2])(cell.getBoundingClientRect())"
)


def button(app: Dashboard, name: str) -> Locator:
    return app.page.get_by_role("button", name=name)


def upload(app: Dashboard, files: dict[str, bytes]) -> None:
    payloads = [{"name": name, "mimeType": "", "buffer": content} for name, content in files.items()]
    app.page.get_by_test_id("stFileUploader").locator("input[type=file]").set_input_files(payloads)
    expect(app.page.get_by_text("How it is read").nth(len(files) - 1)).to_be_visible()
    app.settle()


def shown_headline(app: Dashboard) -> str:
    expect(button(app, "Download the report")).to_be_visible()
    app.settle()
    return app.page.locator(".cz-answer").inner_text()


def downloaded_report(app: Dashboard) -> Report:
    return Report(app.download(button(app, "Download the report")).decode())


def engines_result(report: Report, files: dict[str, bytes]):
    project = open_project(report.project[1])
    return correct(project, read_logs(project, files))


@needs_public
def test_two_ecobee_files_across_a_clock_change(app):
    files = {path.name: path.read_bytes() for path in sorted((PUBLIC / "logs").glob("ecobee_*.csv"))}
    app.visit("correct", example("two_storey_house"))
    app.expect_message("still those of the example")
    upload(app, files)
    app.click(button(app, "Next: match"))
    expect(app.page.get_by_text("Zones with a temperature: 2 of 3")).to_be_visible()
    app.click(button(app, "Confirm the matches"))
    app.expect_message("Gaps of up to 6 hours were filled")
    app.click(button(app, "Next: the baseline"))
    button(app, "Next: the result").click()
    shown, report = shown_headline(app), downloaded_report(app)

    result = engines_result(report, files)
    assert shown == report.text_of("headline") == headline(result)
    assert result.project.correction.columns["Upstairs"] == "ecobee_upstairs_spring_dst.csv: Current Temp (F)"
    # The stamps span 50 h 55 min, of which the clock skipped one hour.
    assert result.hours_claimed == pytest.approx(49 + 55 / 60)
    assert "example_building" in report.text and "loose_match" not in report.text


def test_own_files_with_a_question_a_manual_match_and_names_that_stay_text(app):
    files = {"pilot.csv": pilot_files.log()}
    app.visit("correct")
    app.open_file(pilot_files.PROJECT.encode())
    assert f"'{OTHER} (°C)" in app.download(button(app, "Empty log")).decode()

    upload(app, {"notes.txt": b"Nothing was logged."})
    app.expect_message("notes.txt")
    app.click(button(app, "Remove"))
    upload(app, {"day.csv": pilot_files.ambiguous_log()})
    app.expect_message("01/02/2024")
    app.choose("Date order", "Day, month, year")
    expect(app.page.get_by_text("2024-02-01 00:00 to 2024-02-01 23:00")).to_be_visible()
    app.click(button(app, "Remove"))
    upload(app, files)

    app.open_tab("5. Result")
    app.expect_message(f'No temperature was found for the controlled zone "{OWN}"')
    app.click(button(app, "Back to the matches"))
    app.page.get_by_role("combobox", name=re.compile(r"x.*\(controlled\)")).click()
    app.click(app.page.get_by_role("option", name=f"{SENSOR} (°C)"))
    app.click(button(app, "Confirm the matches"))
    expect(app.page.locator(".annotation-text").first).to_have_text(f"{OWN} (°C)")
    expect(app.page.get_by_role("cell", name=OWN, exact=True)).to_be_visible()

    app.go_to("Building")
    app.go_to("Correct savings")
    app.open_tab("5. Result")
    app.fill("Claimed savings (€)", 50)
    app.fill("Emission factor (kg CO₂/kWh)", 0.4)
    expect(app.page.get_by_text("do not support it")).to_be_visible()
    app.click(app.page.get_by_text("Uncertainty ranges and their basis"))
    app.fill("COP, ± (%)", 30)
    app.switch_units("IP")
    shown, report = shown_headline(app), downloaded_report(app)
    result = engines_result(report, files)
    assert shown == report.text_of("headline") == headline(result)
    assert (result.claimed_savings, result.project.uncertainty.cop_percent) == (50, 30)
    assert OWN in report.text and "lb CO₂" in report.text and not report.tags & {"b", "img", "script"}
    assert not app.page.get_by_test_id("stMain").locator("b, img[src=x]").count()
    series = pd.read_csv(io.BytesIO(app.download(button(app, "Time series"))))
    assert series[f"'{OTHER} savings (EUR)"].sum() == pytest.approx(result.zone_savings[OTHER])

    app.open_tab("4. Baseline")
    app.click(app.page.get_by_text("Typical day", exact=True))
    app.click(button(app, "Mark them on the plot"))
    app.click(app.page.get_by_text("Choose them from a list"))
    app.choose("Days when the pilot was off", "Thu 2024-02-01")
    app.page.keyboard.press("Escape")
    app.open_tab("5. Result")
    shown_headline(app)
    assert "Off days 2024-02-01" in downloaded_report(app).text

    app.open_tab("4. Baseline")
    app.click(app.page.get_by_text("Log of the same times", exact=True))
    upload(app, {"twin.csv": pilot_files.log(0).replace(SENSOR.encode(), b"T9")})
    app.expect_message("No temperature was found")
    app.page.get_by_role("combobox", name=re.compile(r"x.*\(controlled\)")).click()
    app.click(app.page.get_by_role("option", name="T9 (°C)"))
    assert "T9" in app.download(button(app, "Table (CSV)")).decode()

    app.refresh()
    expect(app.page.get_by_text("pilot.csv", exact=True)).to_be_visible()
    saved = app.saved_project().correction
    assert (saved.columns, saved.baseline_columns) == ({OWN: f"{SENSOR} (°C)"}, {OWN: "T9 (°C)"})


def drag_across(app: Dashboard, first: int, last: int) -> None:
    """From one cell of the strip of days to another, a little below it."""
    start, end = (app.page.locator(".barlayer .point").nth(day).bounding_box() for day in (first, last))
    app.page.mouse.move(start["x"] + 3, start["y"] + 110)
    app.page.mouse.down()
    app.page.mouse.move(end["x"] + end["width"] - 3, end["y"] + 112, steps=4)
    app.page.mouse.up()
    app.settle(600)


def test_from_logs_and_a_meter_file_to_a_report_with_the_fit(app):
    sample = metered_sample()
    meters = sample.meters.replace(b"Upstairs heat pump", b"<b>M7</b>")
    files = {"rooms.csv": sample.content, "meters.csv": meters}
    app.visit("correct", edited(sample.project, {"correction": None}))
    upload(app, {"rooms.csv": sample.content})

    app.open_tab("3. Review")
    drag_across(app, 0, 4)
    assert app.stored_project().correction.off_days == sample.project.correction.off_days[:5]
    drag_across(app, 0, 4)
    assert not app.stored_project().correction.off_days
    app.page.mouse.click(*app.page.locator(".barlayer .point").nth(3).evaluate(_CENTRE))
    expect(app.page.get_by_text("Off days: 15 Dec 2022.")).to_be_visible()
    app.click(button(app, "Mark these days"))
    app.click(app.page.get_by_text("Period that counts"))
    drag_across(app, 1, 20)
    assert app.stored_project().correction.period.first == date(2022, 12, 13)

    app.open_tab("Meters (optional)")
    upload(app, {"meters.csv": meters})
    app.expect_message("<b>M7</b> (kWh)")
    app.choose("It covers", "The HVAC of some zones")
    expect(
        app.page.get_by_role("row", name="<b>M7</b> (kWh) Upstairs electricity 1 h 100.0%")
    ).to_be_visible()
    button(app, "Next: the result").click()
    shown, report = shown_headline(app), downloaded_report(app)

    result = engines_result(report, files)
    assert shown == report.text_of("headline") == headline(result)
    assert result.interval.low < sample.true_savings < result.interval.high
    assert "CV(RMSE)" in report.text and "<b>M7</b>" in report.text and "b" not in report.tags


def test_the_sample_shows_its_truth_and_gives_the_visitors_project_back(app, new_visitor):
    app.visit("correct")
    app.open_file(pilot_files.PROJECT.encode())
    expect(button(app, "Simulate logs for my building").first).to_be_disabled()
    button(app, "Try sample data").click()
    assert shown_headline(app).startswith("The pilot saved")
    truth = sample_pilot(example("two_storey_house")).true_savings
    expect(app.page.locator(".cz-card", has_text="True, known")).to_contain_text(f"${truth:.2f}")
    assert "Synthetic sample" in downloaded_report(app).text

    other = new_visitor()
    other.visit("correct")
    other.open_tab("5. Result")
    other.expect_message("Upload the pilot's logs first")

    app.click(button(app, "Leave the sample"))
    assert app.saved_project() == open_project(pilot_files.PROJECT.encode())


def test_a_later_export_is_asked_about_and_a_nameless_series_is_chosen(app):
    app.visit("correct", example("two_storey_house"))
    upload(
        app,
        {
            "1.csv": export(0, 0),
            "2.csv": export(1, 0),
            "out.csv": export(25, 0).replace(SERIES.encode(), b"AI-7"),
        },
    )
    app.open_tab("2. Match")
    app.choose("Upstairs (controlled)", f"{SERIES} · 1.csv")
    app.choose("Downstairs", f"{SERIES} · 1.csv")
    app.expect_message('is matched to "Downstairs" and "Upstairs"')
    app.undo("the change of matches")
    app.choose("Outdoors", "AI-7, read as °C")
    app.expect_message('Nothing in "2.csv" is used')

    app.open_tab("1. Logs")
    upload(app, {"3.csv": export(0, 1)})
    app.expect_message("looks like a later export")
    app.choose("Earlier export", "Continues 1.csv")
    app.open_tab("3. Review")
    expect(app.page.get_by_role("row").filter(has_text="Upstairs")).to_contain_text("672")
    expect(app.page.get_by_role("row").filter(has_text="AI-7")).to_contain_text("−6.0 to −4.0")


def test_a_shutdown_withholds_the_figure_until_its_days_are_left_out(app):
    log = metered.pilot_log().drop(columns=metered.METER)
    log.loc["2023-01-15 00:15":"2023-01-17 00:00", log.columns[1:3]] -= 8
    files = {"rooms.csv": log.to_csv().encode()}
    app.visit("correct", edited(metered.drawn(), {"weather": {"preset": "cold_snap"}}))
    upload(app, files)
    for step in ("Next: match", "Confirm the matches", "Next: the baseline", "Next: the result"):
        app.click(button(app, step))
    assert re.match("No savings figure can be trusted yet. On 2023-01-15 to 2023-01-16", shown_headline(app))
    assert "for diagnosis only" in downloaded_report(app).text
    app.click(button(app, "Leave these days out"))
    expect(app.page.get_by_text("How far to trust it.")).to_be_visible()
    result = engines_result(downloaded_report(app), files)
    assert result.usable and shown_headline(app) == headline(result)
