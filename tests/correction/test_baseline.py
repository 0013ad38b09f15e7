"""Offset loggers, wrongly stated baselines and off days, against the degree-hours of two plain rooms."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from core import InputError, correct
from core.correction.sensors import sensor_noise_k
from tests.two_rooms import OUTSIDE_KW_PER_K, pair, steady_log

OFF_DAYS = [date(2023, 1, day) for day in (9, 10, 14)]
TRUTH = 0.1 * 2 * 72 * OUTSIDE_KW_PER_K


def trial(offset_k=0.0, setpoints=False, noise_k=0.0, setback_k=2.0):
    """Six days at 21 °C, of which the third to the fifth are set back."""
    log = steady_log(days=6, pilot=21.0)
    log.loc["2023-01-11 00:15":"2023-01-14 00:00", "Pilot"] -= setback_k
    if setpoints:
        log["Pilot setpoint"] = log["Pilot"]
    log["Pilot"] += offset_k + np.random.default_rng(0).normal(0, noise_k, len(log))
    return log


def said(result, warning):
    return " ".join(notice.message for notice in result.warnings if notice.id == warning)


def holds(result, truth=TRUTH):
    return result.interval.low <= truth <= result.interval.high


@pytest.mark.parametrize("noise_k", [0, 0.1])
@pytest.mark.parametrize("offset_k", [-2.5, -1.1, 0.3, 1.1, 2])
@pytest.mark.parametrize("tie", ["setpoints", "off days"])
def test_a_tied_logger_may_read_far_off(tie, offset_k, noise_k):
    project = pair(correction__off_days=OFF_DAYS * (tie == "off days"))
    result = correct(project, trial(offset_k, tie == "setpoints", noise_k))
    assert result.true_savings == pytest.approx(TRUTH, rel=0.02)
    assert result.logger_offsets_k["Pilot"] == pytest.approx(offset_k, abs=0.02)
    assert not said(result, "logger_untied")


@pytest.mark.parametrize("offset_k", [-1.6, -0.8, 0.4, 0.8, 1.6])
def test_an_untied_logger_widens_the_interval_and_the_off_days_are_suggested(offset_k):
    result = correct(pair(), trial(offset_k, noise_k=0.1))
    assert holds(result)
    assert result.logger_offsets_k["Pilot"] is None
    assert list(result.suggested_off_days) == OFF_DAYS
    assert "2023-01-09..2023-01-10 2023-01-14" in said(result, "logger_untied")
    assert result.narrowest.remedy == "mark the days of normal control"


def test_a_day_held_at_the_stated_setpoint_ties_the_logger():
    assert correct(pair(), trial(noise_k=0.1)).logger_offsets_k["Pilot"] == pytest.approx(0, abs=0.05)


@pytest.mark.parametrize("stated_c", [20, 22, 26])
@pytest.mark.parametrize("setpoints", [True, False])
def test_off_days_overrule_a_wrong_baseline(stated_c, setpoints):
    project = pair(zones__0__heating_setpoint_c=stated_c, correction__off_days=OFF_DAYS)
    result = correct(project, trial(0.4, setpoints))
    assert result.true_savings == pytest.approx(TRUTH, rel=0.02)
    assert "Pilot" in said(result, "setpoint_offset") or said(result, "baseline_differs")
    assert bool(said(result, "baseline_differs")) == (setpoints or stated_c == 26)


@pytest.mark.parametrize("stated_c", [20, 22])
def test_logged_setpoints_expose_a_wrong_baseline(stated_c):
    result = correct(pair(zones__0__heating_setpoint_c=stated_c), trial(setpoints=True))
    assert f"1.0 K {'above' if stated_c == 20 else 'below'}" in said(result, "baseline_differs")
    assert holds(result)


def test_off_days_overrule_a_schedule_that_they_contradict():
    changes = {"zones__0__heating_setpoint_c": {"06:00": 21, "22:00": 23}, "correction__off_days": OFF_DAYS}
    result = correct(pair(**changes), trial())
    assert result.true_savings == pytest.approx(TRUTH, rel=0.02)
    assert said(result, "baseline_differs")


@pytest.mark.parametrize("method", ["replay", "profile"])
def test_the_placebo_test_fails_where_earlier_off_days_do_not_predict_later_ones(method):
    project = pair(correction__off_days=[*OFF_DAYS, date(2023, 1, 15)], correction__baseline=method)
    log = pd.concat([trial(), steady_log(days=1, start="2023-01-15", pilot=21.0)[1:]])
    assert correct(project, log).off_day_test.savings == pytest.approx(0, abs=0.01)
    log.loc["2023-01-14 00:15":, "Pilot"] -= 0.5
    result = correct(project, log)
    by_hand = 0.1 * 0.5 * 48 * OUTSIDE_KW_PER_K
    assert (result.off_day_test.days, result.off_day_test.savings) == (2, pytest.approx(by_hand, rel=0.05))
    assert said(result, "off_day_test_failed")


def test_unmarked_off_days_give_a_second_figure():
    result = correct(pair(), trial(0.8, noise_k=0.1))
    assert result.savings_under_suggested_off_days == pytest.approx(TRUTH, rel=0.03)
    assert abs(result.true_savings / TRUTH - 1) > 0.5


@pytest.mark.parametrize("step_k", [-1.5, 0.4, 1.5])
def test_a_neighbour_whose_dial_or_logger_steps_goes_on_paying(step_k):
    log = trial(noise_k=0.1)
    log.loc["2023-01-12 06:00":, "Next"] += step_k
    assert correct(pair(correction__off_days=OFF_DAYS), log).true_savings == pytest.approx(TRUTH, rel=0.05)


def test_off_days_that_hold_the_pilot_do_not_pass_quietly():
    result = correct(pair(correction__off_days=[date(2023, 1, day) for day in (9, 10, 11)]), trial())
    assert said(result, "baseline_differs")
    assert holds(result)


def test_off_days_outside_the_log_are_refused():
    with pytest.raises(InputError, match="2023-01-09 to 2023-01-14"):
        correct(pair(correction__off_days=[date(2022, 1, 9)]), trial())


def test_a_rebound_is_not_heating_against_a_logged_setpoint():
    log = steady_log(pilot=22.0, neighbour=22.0).assign(**{"Pilot heating setpoint": 15.0})
    log.loc[log.index.hour >= 22, "Pilot"] = 25.0
    project = pair(zones__0__heating_setpoint_c=15, zones__1__heating_setpoint_c=15)
    assert correct(project, log).true_savings == pytest.approx(0, abs=1e-6)


def test_periods_add_up_to_the_whole_log():
    def savings(**period):
        project = pair(
            envelope__physics="surfaces", envelope__mass="heavy", correction__period=period or None
        )
        return correct(project, trial(setpoints=True)).true_savings

    early, late = savings(last=date(2023, 1, 11)), savings(first=date(2023, 1, 12))
    assert early > late
    assert early + late == pytest.approx(savings())


@pytest.mark.parametrize("range_k", [0, 5, 12, 25])
@pytest.mark.parametrize("rounding_k", [0.1, 0.2 / 1.8])
def test_a_rounding_logger_is_not_taken_for_an_exact_one_however_far_its_room_roams(range_k, rounding_k):
    days = np.arange(96 * 28) / 96
    room = 21 + range_k * (np.sin(2 * np.pi * days).clip(0) * days / 28) ** 2
    noisy = room + np.random.default_rng(0).normal(0, 0.1, len(room))
    assert sensor_noise_k((noisy / rounding_k).round() * rounding_k) == pytest.approx(0.1, rel=0.2)
