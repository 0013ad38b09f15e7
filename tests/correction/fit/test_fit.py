"""The fit recovers a building that differs from its drawing, and says how sure it is."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core import correct, simulate
from core.conditions.steps import conditions_for
from core.correction.evidence import conditions_during, examine
from core.correction.fit.noise import DRIFT_HOURS, Noise
from core.correction.fit.record import Record
from core.correction.replay.loads import with_outdoor_log
from core.correction.replay.status import UNKNOWN, judge
from core.project import edited, load_project, project_text
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.regimes import Regime
from tests.correction.fit.metered import METER, drawn, pilot, pilot_log
from tests.shared_data import needs, shared
from validation.cases import SITES, metered_site


@cache
def fitted():
    return correct(drawn(), pilot_log())


def width(result):
    return result.interval.high - result.interval.low


def test_the_heat_balance_gives_back_a_simulations_loads():
    run, _ = pilot()
    record = Record(conditions_for(run.project), run.experiment.temperature_c.to_numpy())
    loads, found = record.hours.means(run.experiment.load_kw.to_numpy()), record.parts_kw["all"]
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
    half_widths = []
    for site in sorted(SITES.iterdir()):
        project, logs, truths = metered_site(site)
        result = correct(project, logs)
        assert result.true_savings == pytest.approx(truths["true_savings"], rel=0.06)
        assert result.perceived_savings == pytest.approx(truths["perceived_savings"], rel=0.1)
        assert result.fit.trusted
        by_meter = result.meter_check.interval
        assert by_meter.low < truths["perceived_savings"] < by_meter.high
        assert result.interval.low < truths["true_savings"] < result.interval.high
        half_widths.append(width(result) / 2 / result.true_savings)
    assert len(half_widths) == 6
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
    """The meter's hours also cover some rest. That must not pass for an error which hides all heating."""
    conditions = conditions_during(drawn(), measured := fitted().measurements)
    evidence = examine(conditions, measured)
    status = judge(evidence.logs, evidence.ties, evidence.off)
    regime = np.where(evidence.off[:, None], Regime.IDLE, UNKNOWN) * np.ones_like(status.regime)
    metered_kw = np.outer(conditions.timeline.clock[1:].hour < 3, [0.3, 0.3])
    dynamics = Dynamics(modes_of(conditions.network()), 0.25)
    found = with_outdoor_log(conditions, dynamics, replace(status, regime=regime), metered_kw, 1.0)
    on = ~evidence.off[1:]
    assert np.array_equal(found.status.regime[1:][on] == Regime.HEATING, metered_kw[on] > 0)
