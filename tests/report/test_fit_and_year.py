"""The report and the console on a result that has everything: meters, off days, a claim and a year."""

from dataclasses import replace

import pytest

from core import correct
from core.correction.exports import results_table
from core.correction.measurements import read_logs
from core.correction.sample import metered_sample
from core.figures.verdict import money
from core.messages.units import IP, SI
from core.project import edited
from core.report.document import report_html
from core.report.outline import console_blocks, owners_figures
from tests.report.invented_year import year_csv
from tests.report.reading import Report


@pytest.fixture(scope="module")
def pilot():
    sample = metered_sample()
    changes = {"correction.typical_year": {"file": "year.csv"}, "correction.claimed_percent": 25}
    project = edited(sample.project, changes, {"year.csv": year_csv()})
    logs = read_logs(project, sample.files)
    return correct(project, logs), logs, sample.files


def test_the_owners_page_has_the_claim_the_truth_the_year_and_the_rollout(pilot):
    result, logs, _ = pilot
    html = report_html(result, logs)
    page = Report(html[: html.index("</section>")]).text
    amounts = [result.claimed_savings, result.outlook.rollout.scaled_claim]
    for one in (result, result.outlook.annual, result.outlook.rollout):
        amounts += [one.true_savings, one.interval.low, one.interval.high]
    expected = [*(money(amount, "USD") for amount in amounts), "The claim of 25%", "Heating COP (1.8 to 3.3)"]
    assert [words for words in expected if words not in page] == []


def test_a_rollout_to_one_zone_is_not_called_all_1_zones(pilot):
    outlook = pilot[0].outlook
    alone = replace(outlook, rollout=replace(outlook.rollout, zones=outlook.rollout.zones[:1]))
    assert owners_figures(replace(pilot[0], outlook=alone))[-1].name == "A year in every zone"


def test_the_report_and_the_console_have_the_fit_and_its_checks(pilot):
    result, logs, _ = pilot
    meter, fitted = result.fit.meters[0], next(one for one in result.fit.factors if one.identified)
    expected = (
        f"{meter.cv_rmse:.0%} (30%)",
        f"×{fitted.value:.2f}",
        money(result.before_meters.interval.high, "USD"),
        money(result.meter_check.perceived_savings, "USD"),
        f"On the last {result.off_day_test.days} off days",
        f"{result.terms.comfort_k_hours:,.0f} K·h",
        *(one.label for one in result.fit.factors),
    )
    for text in (Report(report_html(result, logs)).text, str(console_blocks(result, SI))):
        assert [words for words in expected if words not in text] == []
    assert "K·h" not in Report(report_html(result, logs, IP)).text
    fields = results_table(result.to_dict()).set_index("field")["value"]
    assert fields.index.is_unique and fields["rollout.true_savings"] == result.outlook.rollout.true_savings


def test_the_command_repeats_the_fit_and_the_year(pilot, tmp_path):
    result, logs, files = pilot
    again = Report(report_html(result, logs)).repeated(tmp_path / "reviewer", files)
    first, second = (dict(results_table(fields).to_numpy().tolist()) for fields in (result.to_dict(), again))
    assert second == {
        field: pytest.approx(value, rel=1e-4, abs=1e-6) if isinstance(value, float) else value
        for field, value in first.items()
    }


def test_a_poor_fit_is_shown_and_not_called_good(pilot):
    result, logs, _ = pilot
    noisy = replace(result.fit.meters[0], nmbe=0.01, cv_rmse=0.45, daily_cv_rmse=0.05)
    poor = replace(result.fit.meters[1], nmbe=0.01, cv_rmse=0.61, daily_cv_rmse=0.4)
    fit = replace(result.fit, meters=(noisy, poor)).set_aside(result.project)
    text = Report(report_html(replace(result, fit=fit, before_meters=None), logs)).text
    expected = (
        "none of the 2 meters",
        f'for months on "{noisy.name}".',
        "61% (30%)",
        "failed, and is set aside",
    )
    assert [words for words in expected if words not in text] == []


def test_factors_from_an_earlier_fit_are_stated(pilot):
    result, logs, _ = pilot
    earlier = edited(result.project, {"fitted": {"infiltration": 1.37}, "correction.typical_year": None})
    text = Report(report_html(correct(earlier, logs[:1]), logs[:1])).text
    assert "Infiltration ×1.37" in text and "No meter calibrates it" in text
