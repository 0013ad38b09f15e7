"""Each mishap is named, withholds the figure, and is mended by its remedy."""

from datetime import date, timedelta

import numpy as np
import pytest

from core import InputError, correct, simulate
from core.messages import Notice, merged
from core.messages.catalogue import as_markdown
from core.project import edited
from tests.correction.calibration.metered import METER, OFF_DAYS, drawn, pilot, pilot_log
from tests.shared_data import ROOT


def unmetered():
    return pilot_log().drop(columns=METER)


def mended(project, log, warning):
    result = correct(project, log)
    (notice,) = result.blocking
    assert (notice.id, result.to_dict()["usable"]) == (warning, False)
    result = correct(edited(project, notice.remedies[0].changes), log)
    assert result.usable
    return result


def test_a_holiday_is_left_out():
    log = unmetered()
    log.loc["2023-01-15 00:15":"2023-01-17 00:00", log.columns[1:3]] -= 8
    result = mended(drawn(), log, "unusual_days")
    assert result.project.correction.excluded_days == (date(2023, 1, 15), date(2023, 1, 16))
    assert result.true_savings == pytest.approx(correct(drawn(), unmetered()).true_savings * 5 / 7, rel=0.15)


def test_swapped_loggers_are_swapped_back():
    log = unmetered()
    swapped = log.rename(columns=dict(zip(log.columns[1:3], log.columns[2:0:-1], strict=True)))
    result = mended(drawn(), swapped, "pilot_elsewhere")
    assert result.true_savings == pytest.approx(correct(drawn(), log).true_savings)


def test_misdated_off_days_are_shifted():
    early = drawn(**{"correction.off_days": [day - timedelta(1) for day in OFF_DAYS]})
    assert set(mended(early, unmetered(), "off_days_doubtful").project.correction.off_days) == set(OFF_DAYS)


def test_a_plan_in_feet_is_rescaled():
    in_feet = {
        f"zones.{n}.polygon_m": (np.array(zone.polygon_m) / 0.3048).tolist()
        for n, zone in enumerate(drawn().zones)
    }
    result = mended(drawn(**in_feet), pilot()[1], "plan_scale_doubtful")
    assert result.true_savings == pytest.approx(pilot()[0].true_savings, rel=0.05)


def test_a_logger_that_moves_widens_the_interval():
    log = unmetered()
    log.loc["2023-01-14":, log.columns[1]] -= 0.8
    result, clean = correct(drawn(), log), correct(drawn(), unmetered())
    assert result.usable and "logger_shifted" in {notice.id for notice in result.warnings}
    assert result.interval.low < clean.true_savings < result.interval.high


def test_the_figure_follows_meters_that_contradict_the_model():
    """The pilot also switches off a 0.5 kW fan that nobody described."""
    run, log = pilot()
    on = ~np.isin((log.index - log.index.freq).date, OFF_DAYS)
    log = log.assign(**{METER: log[METER] + 0.5 * ~on})
    result = correct(drawn(), log)
    assert "estimates_disagree" in {notice.id for notice in result.warnings}
    assert result.true_savings == pytest.approx(run.true_savings + 0.1 * 0.5 * 7 * 24, rel=0.1)
    assert result.savings.sum().sum() == pytest.approx(result.true_savings)


def test_leaving_out_every_day_is_refused():
    days = sorted(set(unmetered().index.date))
    with pytest.raises(InputError, match="Remove some"):
        correct(drawn(**{"correction.excluded_days": days}), unmetered())


def test_like_warnings_merge_and_the_gravest_comes_first():
    notices = merged(
        [*(Notice("meter_gaps", f"Gap {n}.") for n in range(5)), Notice("unusual_days", "Holiday.")]
    )
    assert [(one.level, one.message) for one in notices] == [
        ("blocking", "Holiday."),
        ("note", "Gap 0. Gap 1. Gap 2. There are 2 more like these."),
    ]


def test_the_manual_lists_the_catalogue():
    assert as_markdown() in (ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")


def test_a_neighbour_short_of_capacity_in_a_cold_spell_is_no_holiday():
    project = drawn(**{"zones.1.heating_capacity_kw": 1.0})
    run = simulate(project)
    assert np.ptp(run.experiment.temperature_c["Next"].resample("D").mean()) > 4
    assert correct(project, run.temperature_log()).usable
