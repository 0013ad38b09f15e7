"""The fit recovers a building that differs from its drawing, and says how sure it is."""

import json
from functools import cache

import numpy as np
import pytest

from core import correct, simulate
from core.conditions.steps import conditions_for
from core.correction.calibration.hourly import HourlyLog
from core.correction.calibration.noise import Noise
from core.correction.measurements import gather, read_logs
from core.correction.operation import Model, estimate_operation
from core.correction.pilot_log import PilotLog, conditions_during
from core.correction.settings import DRIFT_HOURS
from core.project import edited, load_project, project_text
from core.thermal.regimes import Regime
from tests.correction.calibration.metered import METER, drawn, pilot, pilot_log
from tests.shared_data import needs, shared
from validation.cases import SITES, metered_site


@cache
def fitted():
    return correct(drawn(), pilot_log())


def width(result):
    return result.interval.high - result.interval.low


def test_the_heat_balance_gives_back_a_simulations_loads():
    run, _ = pilot()
    conditions = conditions_for(run.project)
    measured = gather(
        run.project, read_logs(run.project, {"log.csv": run.temperature_log().to_csv().encode()})
    )
    log = PilotLog.of(run.project, measured)
    unmetered = Model(conditions, np.full(run.experiment.load_kw.shape, np.nan))
    hourly = HourlyLog(conditions, log, estimate_operation(unmetered, log))
    loads, found = hourly.hours.means(run.experiment.load_kw.to_numpy()), hourly.parts_kw["all"]
    assert found.sum(axis=0) == pytest.approx(loads.sum(axis=0), rel=0.005)
    assert np.std(found - loads) < 0.02 * loads.mean()


def test_whitening_undoes_the_covariance_of_drift_and_noise():
    hours, variance = np.array([0.0, 8, 16, 48, 56]), np.array([1.0, 2, 0.5, 3, 1])
    covariance = 4 * np.exp(-np.abs(hours - hours[:, None]) / DRIFT_HOURS) + np.diag(variance)
    white = Noise(hours, 4.0, variance).whitened(np.eye(5))
    assert white @ covariance @ white.T == pytest.approx(np.eye(5), abs=1e-9)


def test_a_meter_corrects_a_wrong_drawing():
    truth, result = pilot()[0], fitted()
    assert result.before_meters.true_savings < 0.85 * truth.true_savings
    assert result.true_savings == pytest.approx(truth.true_savings, rel=0.04)
    assert result.perceived_savings == pytest.approx(truth.perceived_savings, rel=0.04)
    assert result.interval.low < truth.true_savings < result.interval.high
    assert result.fit.trusted and width(result) < 0.6 * width(result.before_meters)
    (meter,) = result.fit.meters
    assert meter.passes and meter.cv_rmse < meter.stated_cv_rmse / 3
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_meter_alone_finds_the_perceived_savings():
    check, truth = fitted().meter_check, pilot()[0].perceived_savings
    assert check.perceived_savings == pytest.approx(truth, rel=0.1)
    assert check.interval.low < truth < check.interval.high


def test_an_open_door_is_found():
    result = correct(drawn(), pilot_log(door_w_per_k=120))
    (door,) = result.fit.doors
    assert door.conductance_w_per_k == pytest.approx(120, rel=0.3)
    assert result.perceived_savings == pytest.approx(pilot(door_w_per_k=120)[0].perceived_savings, rel=0.05)


def test_what_the_data_cannot_identify_stays_as_stated():
    sealed = {"zones.1.cooling_setpoint_c": 30}
    factors = {factor.key: factor for factor in correct(drawn(**sealed), pilot_log()).fit.factors}
    assert (factors["cooling_cop"].identified, factors["cooling_cop"].value) == (False, 1)
    assert factors["exterior_u"].identified


def test_a_saved_fit_simulates_as_built_and_is_not_counted_twice(tmp_path):
    (tmp_path / "year.csv").write_bytes(drawn().attachment("year.csv"))
    (tmp_path / "fitted.toml").write_text(project_text(fitted().project), encoding="utf-8")
    saved = load_project(tmp_path / "fitted.toml")
    assert simulate(saved).true_savings == pytest.approx(pilot()[0].true_savings, rel=0.04)
    again = correct(saved, pilot_log())
    assert (again.true_savings, width(again)) == pytest.approx((fitted().true_savings, width(fitted())))


def test_rounding_does_not_move_the_fit():
    log = pilot_log()
    nudged = correct(drawn(), log + np.random.default_rng(0).normal(0, 1e-9, log.shape))
    assert nudged.true_savings == pytest.approx(fitted().true_savings, rel=1e-4)


def test_without_meters_nothing_is_fitted():
    left_out = correct(edited(drawn(), {"correction.use_meters": False}), pilot_log())
    assert left_out.fit is None and left_out.before_meters is None
    assert left_out.interval == correct(drawn(), pilot_log().drop(columns=METER)).interval


def test_daily_readings_are_enough():
    log = pilot_log()
    daily = log[[METER]].resample("D", closed="right", label="right").mean() * 24
    result = correct(
        drawn(),
        [log.drop(columns=METER), daily.set_axis(["Pilot meter (kWh)"], axis=1).rename_axis("day ending")],
    )
    assert result.fit.meters[0].interval_hours == 24
    assert result.true_savings == pytest.approx(pilot()[0].true_savings, rel=0.08)


def test_sites_simulated_in_energyplus():
    errors, half_widths = [], []
    for site in sorted(SITES.iterdir()):
        project, logs, truths = metered_site(site)
        result = correct(project, logs)
        errors.append(abs(result.true_savings / truths["true_savings"] - 1))
        assert result.perceived_savings == pytest.approx(truths["perceived_savings"], rel=0.1)
        assert result.fit.trusted and result.fit.converged
        by_meter = result.meter_check.interval
        assert by_meter.low < truths["perceived_savings"] < by_meter.high
        assert result.interval.low < truths["true_savings"] < result.interval.high
        half_widths.append(width(result) / 2 / result.true_savings)
    assert len(half_widths) == 6
    assert np.median(errors) <= 0.03 and max(errors) <= 0.12
    assert np.median(half_widths) <= 0.2


@needs("twin-house")
def test_a_real_house():
    project, logs, truths = metered_site(shared("twin-house") / "pulses")
    assert correct(project, logs).true_savings == pytest.approx(truths["true_savings"], rel=0.15)


def test_a_factor_that_is_stated_as_certain_is_not_fitted():
    certain = {"uncertainty.exterior_u_percent": 0, "uncertainty.infiltration_percent": 0}
    factors = correct(drawn(**certain), pilot_log()).project.fitted
    assert (factors.exterior_u, factors.infiltration) == (1, 1) and factors.heating_cop < 1


def test_a_meter_shows_when_equipment_ran_however_seldom():
    conditions = conditions_during(drawn(), measured := fitted().measurements)
    log = PilotLog.of(drawn(), measured)
    metered_kw = np.outer(conditions.timeline.clock[:-1].hour < 3, [0.3, np.nan])
    found, on = estimate_operation(Model(conditions, metered_kw), log), ~log.off[1:]
    assert np.array_equal(found.regime[1:][on, 0] == Regime.HEATING, metered_kw[on, 0] > 0)


def test_no_reading_in_the_first_hour_of_any_day():
    log = pilot_log()
    result = correct(drawn(), log.assign(**{METER: log[METER].mask(log.index.hour < 2)}))
    assert result.fit.converged
    assert result.true_savings == pytest.approx(pilot()[0].true_savings, rel=0.05)
