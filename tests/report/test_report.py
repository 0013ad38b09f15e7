import hashlib
import io
import json
import re
from dataclasses import replace

import pandas as pd
import pytest

from core import correct
from core.cli import main
from core.correction.exports import results_table, series_table
from core.correction.measurements import read_logs
from core.correction.sample import sample_pilot
from core.correction.uncertainty import BASIS
from core.messages import Voice
from core.messages.spreadsheet import safe_csv
from core.messages.units import IP
from core.project import edited, example, open_project
from core.report import findings
from core.report.document import report_html
from core.report.project_tables import schedule_text, thermostats_table
from tests import pilot_files
from tests.pilot_files import OTHER, OWN, SENSOR
from tests.report.reading import Report


def corrected(changes=None, setback_k=2.0):
    mapping = {"correction.columns": {OWN: f"{SENSOR} (°C)"}}
    project = edited(open_project(pilot_files.PROJECT.encode()), mapping | (changes or {}))
    logs = read_logs(project, {"<i>log.csv": pilot_files.log(setback_k)})
    return correct(project, logs), logs


@pytest.fixture(scope="module")
def pilot():
    return corrected({"correction.claimed_savings": 50, "tariff.emissions_kg_per_kwh": 0.4})


def test_it_holds_what_a_reviewer_needs(pilot):
    result, logs = pilot
    report = Report(report_html(result, logs))
    expected = (
        f"saved the whole building €{result.true_savings:.2f}",
        f"(90% interval: €{result.interval.low:.2f} to €{result.interval.high:.2f})",
        f"{result.true_savings_energy_kwh:.1f} kWh",
        f"{result.true_savings_kg_co2:.1f} kg CO₂",
        f"The paper's formula gives €{result.paper_formula_savings:.2f}",
        "The claim of €50.00",
        "do not support it",
        "no compliance with IPMVP or ASHRAE Guideline 14",
        "0.3 €/kWh",
        hashlib.sha256(pilot_files.log()).hexdigest(),
        hashlib.sha256(report.project[1]).hexdigest(),
        *map(Voice("page").say, result.assumptions),
        *map(Voice("page").say, BASIS.values()),
        *logs[0].inferred.values(),
        *(warning.id for warning in result.warnings),
    )
    assert [words for words in expected if words not in report.text] == []


def test_users_text_stays_text_and_nothing_is_fetched(pilot):
    html = report_html(*pilot)
    report = Report(html)
    assert not report.tags & {"b", "i", "img", "script", "iframe"}
    assert all(
        words in report.text for words in (OWN, OTHER, SENSOR, "<i>log.csv", "<script>alert(1)</script>")
    )
    links = [value for _, found in report.elements for key, value in found.items() if key in ("href", "src")]
    assert all(link.startswith("data:") for link in links)
    assert "url(" not in html and len(html) < 100_000


def test_no_cell_of_a_csv_is_a_formula(pilot):
    for table in (results_table(pilot[0].to_dict()), series_table(pilot[0])):
        cells = pd.read_csv(io.BytesIO(safe_csv(table)), header=None, dtype=str).stack().dropna()
        assert cells.str.contains(OTHER, regex=False).any() and not cells.str.startswith("=").any()


def test_ip_units_leave_no_si_temperatures(pilot):
    text = Report(report_html(*pilot, IP)).text
    assert all(words in text for words in ("69.8 °F", "±0.36 °F", "323 ft²", "Btu/h·ft²·°F", "lb CO₂"))
    assert "21 °C" not in text and "0.2 K" not in text and "W/m²·K" not in text


def test_savings_that_may_be_zero_are_called_so_and_get_no_ratio():
    result, logs = corrected({"uncertainty.sensor_bias_k": 1}, setback_k=0.4)
    report = Report(report_html(result, logs))
    assert report.text_of("headline").startswith("The savings cannot be told from zero")
    assert "overstates" not in report.text and "Set by the user. The default is ±0.1 K" in report.text


def test_a_loss_is_not_called_a_saving():
    result, _ = corrected(setback_k=-2)
    assert f"raised the whole building's cost by €{-result.true_savings:.2f}" in findings.headline(result)
    assert "appear to lose" in findings.perception(result)


@pytest.mark.parametrize(
    ("perceived", "overestimation", "words"),
    [
        (3, 2, "save €3.00, but the other zones pay €2.00 more"),
        (3, -2, "save €3.00, and the other zones pay €2.00 less"),
        (-3, 2, "lose €3.00, and the other zones pay €2.00 more"),
        (-3, -2, "lose €3.00, but the other zones pay €2.00 less"),
    ],
)
def test_but_joins_only_changes_that_oppose(pilot, perceived, overestimation, words):
    result = replace(pilot[0], perceived_savings=perceived, overestimation=overestimation)
    assert words in findings.perception(result)


def test_a_large_claim_in_kwh_is_written_out(pilot):
    claim = edited(
        pilot[0].project, {"correction.claimed_savings": None, "correction.claimed_kwh": 1_250_000}
    )
    assert "The claim of 1,250,000 kWh" in findings.claim_check(pilot[0].with_claim(claim.correction))


def test_stated_reader_options_keep_their_names(pilot):
    result, logs = pilot
    options = {"sheet": "Bob's", "date_order": "dmy", "separator": "\t", "units": {"AHU_1_SAT": "F"}}
    project = edited(result.project, {"correction.files": {logs[0].name: options}})
    text = Report(report_html(replace(result, project=project), logs)).text
    expected = ("sheet: Bob's", "date order: dmy", r"separator: \t", "AHU_1_SAT: F")
    assert [words for words in expected if words not in text] == []


def test_the_command_repeats_a_result_that_needed_flags_and_data_files(tmp_path, capsys):
    hours = pd.date_range("2024-01-31", periods=24 * 6, freq="h", name="time")
    prices = pd.DataFrame({"price (EUR/kWh)": 0.2 + hours.hour / 100}, hours).to_csv().encode()
    logs = {"-it's $1 log.csv": pilot_files.log(), "the day before.csv": pilot_files.ambiguous_log()}
    project = pilot_files.PROJECT.replace("price_per_kwh = 0.3", 'price_series.file = "prices.csv"').encode()
    for name, content in {**logs, "prices.csv": prices, "mine.toml": project}.items():
        (tmp_path / name).write_bytes(content)
    measured, baseline = (tmp_path / name for name in logs)
    words = ["correct", tmp_path / "mine.toml", "--measured", measured, "--baseline", baseline]
    words += ["--map", f"{OWN}={SENSOR} (°C)", "--date-order", "dmy", "--timezone", "UTC", "--physics", "air"]
    words += ["--claimed-savings", 1, "--json", "--report", tmp_path / "report.html"]
    assert main([str(word) for word in words]) == 0
    first = json.loads(capsys.readouterr().out)

    report = Report((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert all(hashlib.sha256(content).hexdigest() in report.text for content in (prices, project))
    assert first["true_savings"] > 0
    assert report.repeated(tmp_path / "reviewer", logs) == first


def test_an_example_building_is_pointed_out_until_it_is_changed():
    house = edited(example("two_storey_house"), {"name": "Mine", "correction.claimed_savings": 1})
    assert [notice.id for notice in findings.example_notices(house)] == ["example_building"]
    assert not findings.example_notices(edited(house, {"envelope.roof.u_w_per_m2k": 0.31}))


def test_an_air_handler_is_described_and_its_savings_split_by_use():
    sample = sample_pilot(edited(example("vav_office"), {"period.days": 2}))
    logs = read_logs(sample.project, sample.files)
    result = correct(sample.project, logs)
    text = Report(report_html(result, logs)).text
    expected = ("VAV with reheat", "the air handler and the other zones", "Air handler", "Fans $")
    assert [words for words in expected if words not in text] == []
    assert not re.search(r"\d,\d{3}(\.\d)?%", text)


def test_schedules_in_words():
    schedule = {"weekday": {"06:00": 21.0, "22:00": 17.0}, "weekend": 17.0}
    assert schedule_text(schedule, "{:g}".format) == "weekday: 21 from 06:00, 17 from 22:00; weekend: 17"


def test_each_emitter_is_stated_with_what_it_assumes():
    shop, flats = thermostats_table(example("heated_flats"), IP).rows
    assert "Radiator: 35% radiant, 10 min lag, 3.6 °F band" in shop[1] and "sized to the zone" in shop
    assert flats[0] == "Lower flat, Upper flat" and "Heated floor" in flats[1]
